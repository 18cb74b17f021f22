import { availableParallelism } from 'node:os';
import { FreshetError } from '../core/index.js';
import {
  addon,
  chooseInstructionSet,
  ENDINGS,
  type FloodSetup,
  type FloodSolver,
  type InstructionSet,
  type Outcome,
} from '../native/index.js';
import { describeCell, type RasterData } from '../raster/index.js';
import { layBoundaries } from './boundaries.js';
import { Gauges } from './gauges.js';
import { Hazards } from './hazards.js';
import { Hydrographs } from './hydrographs.js';
import { layInflows } from './inflows.js';
import { layWater } from './initial.js';
import { Injectors, keepSteerable } from './injectors.js';
import { Ledger } from './ledger.js';
import { gainVaries, requireRoom } from './memory.js';
import type { CheckedOptions } from './options.js';
import { layRain } from './rain.js';
import { layRoughness } from './roughness.js';
import { type Site, sharedReals } from './site.js';
import { laySoil } from './soil.js';
import { layTerrain } from './terrain.js';

/** Far beyond rounding: a ledger this open means that the answer cannot be trusted. */
const OPEN_LEDGER = { float32: 1e-4, float64: 1e-9 };

const short = (value: number): number => Number(value.toPrecision(6));

/** The native solver, with the memory that it steps and the books that it keeps. */
export class Model {
  readonly site: Site;
  readonly setup: FloodSetup;
  readonly ledger: Ledger;
  readonly gauges: Gauges;
  readonly hydrographs: Hydrographs;
  readonly hazards: Hazards;
  readonly injectors: Injectors;
  readonly simd: InstructionSet = chooseInstructionSet();
  readonly bytes: number;
  /** Seconds spent in the kernel. */
  readonly #seconds: Float64Array;
  /** Whether the last advance left a solution that cannot be trusted. */
  hasFailed = false;
  #solver: FloodSolver;
  #advancing = false;

  constructor(options: CheckedOptions) {
    this.bytes = requireRoom(options);
    const site = layTerrain(options);
    const roughness = layRoughness(site, options.roughness);
    const arrays = { bed: site.bed, roughness, ...layWater(site, options.initial) };
    this.site = site;
    this.ledger = new Ledger(site.state);
    this.gauges = new Gauges(site, arrays, options.gauges);
    this.hydrographs = new Hydrographs(site, options.hydrographs);
    this.hazards = new Hazards(site, arrays, options);
    this.injectors = new Injectors(site, options.injectors);
    this.#seconds = site.state.keep('seconds', new Float64Array(1));
    this.setup = {
      ...site.grid,
      ...arrays,
      // Time, steps, last step, longest next step: `Clock` in native/flood.
      clock: site.state.keep('clock', sharedReals('float64', 4)),
      order: options.order,
      threads: options.threads ?? availableParallelism(),
      simd: this.simd,
      boundaries: layBoundaries(site, options.boundaries, roughness, this.ledger),
      inflows: layInflows(site, options.inflows, this.ledger),
      gain: {
        rain: options.rain && layRain(site, options.rain),
        soil: options.infiltration && laySoil(site, options.infiltration),
        scratch: gainVaries(options) ? site.newField() : undefined,
        account: this.ledger.gain,
      },
      gauges: { cells: this.gauges.cells, interval: options.gaugeInterval },
      sections: this.hydrographs.sections,
      hazards: this.hazards.setup,
    };
    if (options.injectors.length > 0) keepSteerable(site, this.setup);
    this.#solver = new (addon().FloodSolver)(this.setup);
    const stored = this.#solver.storedVolume();
    if (Number.isNaN(stored))
      throw new FreshetError('INVALID_ARGUMENT', `initial: too large for ${site.precision}`);
    this.ledger.start(stored);
  }

  get time(): number {
    return this.setup.clock[0];
  }

  get steps(): number {
    return this.setup.clock[1];
  }

  get lastStep(): number {
    return this.setup.clock[2];
  }

  get solverSeconds(): number {
    return this.#seconds[0];
  }

  /** The solver holds no state of its own, so a new one takes up any change to the set-up or the bed. */
  rebuild(): void {
    this.#solver = new (addon().FloodSolver)(this.setup);
  }

  restore(saved: Record<string, RasterData>): void {
    this.site.state.restore(saved);
    this.rebuild();
  }

  /** Brings the ledger up to date with whatever the user wrote, unless the kernel is at work. */
  audit(): void {
    if (this.#advancing) return;
    const stored = this.#solver.storedVolume();
    if (Number.isNaN(stored)) return;
    this.ledger.noteWrites(stored);
    this.ledger.draw(stored);
  }

  /** Reads the gauges and hydrographs, unless they keep their own time. */
  read(): void {
    if (this.setup.gauges.interval !== undefined && this.steps > 0) return;
    this.gauges.add(this.time, this.gauges.now());
    this.hydrographs.add(this.time, this.hydrographs.now());
  }

  /** Steps to a time or to a count of steps, or until `stop` is called. */
  async advance(until: number, lastStep: number): Promise<void> {
    const started = performance.now();
    this.#advancing = true;
    const outcome = await this.#solver.advance(until, lastStep).finally(() => {
      this.#advancing = false;
      this.#seconds[0] += (performance.now() - started) / 1000;
    });
    this.#keep(outcome.readings);
    if (ENDINGS[outcome.ending] !== 'unsound-start') {
      this.ledger.noteWrites(outcome.storedBefore);
      this.ledger.draw(outcome.storedAfter);
    }
    this.hasFailed = true;
    this.#requireSound(outcome);
    this.hasFailed = false;
  }

  stop(): void {
    this.#solver.stop();
  }

  #keep(readings: Float64Array): void {
    const ofGauges = 3 * this.gauges.cells.length;
    const width = 1 + ofGauges + 2 * this.hydrographs.sections.length;
    for (let at = 0; at < readings.length; at += width) {
      const [time, ...values] = readings.subarray(at, at + width);
      this.gauges.add(time, values.slice(0, ofGauges));
      this.hydrographs.add(time, values.slice(ofGauges));
    }
  }

  #requireSound({ ending, cell, dt }: Outcome): void {
    const when = `at t = ${short(this.time)} s (step ${this.steps})`;
    const { depth, qx, qy } = this.setup;
    const water = `depth ${short(depth[cell])} m, qx ${short(qx[cell])} and qy ${short(qy[cell])} m²/s`;
    const where = `${describeCell(this.site.grid, cell)}, which has ${water}`;
    switch (ENDINGS[ending]) {
      case 'unsound-start':
        throw new FreshetError('RUN_FAILED', `the water is negative or not finite ${when} in ${where}`);
      case 'non-finite':
        throw new FreshetError('RUN_FAILED', `the solution went non-finite ${when} in ${where}`);
      case 'collapsed':
        throw new FreshetError(
          'RUN_FAILED',
          `the time step collapsed to ${short(dt)} s ${when} in ${where}. Check the terrain and inflows there.`,
        );
    }
    const { error } = this.ledger.balance;
    if (!(Math.abs(error) <= OPEN_LEDGER[this.site.precision])) {
      throw new FreshetError(
        'RUN_FAILED',
        `the volume ledger is open by ${short(error)} of all water ${when}`,
      );
    }
  }
}
