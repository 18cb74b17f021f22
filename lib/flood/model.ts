import { availableParallelism } from 'node:os';
import { FreshetError } from '../core/index.js';
import {
  addon,
  chooseInstructionSet,
  ENDINGS,
  type FloodSolver,
  type InstructionSet,
  type Outcome,
  type PatchArrays,
} from '../native/index.js';
import { describeCell } from '../raster/index.js';
import { layBoundaries } from './boundaries.js';
import { Gauges } from './gauges.js';
import { layInflows } from './inflows.js';
import { layWater } from './initial.js';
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
  readonly arrays: PatchArrays;
  readonly ledger = new Ledger();
  readonly gauges: Gauges;
  readonly simd: InstructionSet = chooseInstructionSet();
  readonly threads: number;
  readonly bytes: number;
  /** Seconds spent in the kernel. */
  solverSeconds = 0;
  /** Time, steps, last step, longest next step: `Clock` in native/flood. */
  readonly #clock = sharedReals('float64', 4);
  readonly #solver: FloodSolver;
  readonly #gaugeInterval: number | undefined;
  #advancing = false;

  constructor(options: CheckedOptions) {
    this.bytes = requireRoom(options);
    const site = layTerrain(options);
    const roughness = layRoughness(site, options.roughness);
    this.site = site;
    this.arrays = { bed: site.bed, roughness, ...layWater(site, options.initial) };
    this.gauges = new Gauges(site, this.arrays, options.gauges);
    this.threads = options.threads ?? availableParallelism();
    this.#gaugeInterval = options.gaugeInterval;
    this.#solver = new (addon().FloodSolver)({
      ...site.grid,
      ...this.arrays,
      clock: this.#clock,
      order: options.order,
      threads: this.threads,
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
    });
    const stored = this.#solver.storedVolume();
    if (Number.isNaN(stored))
      throw new FreshetError('INVALID_ARGUMENT', `initial: too large for ${site.precision}`);
    this.ledger.start(stored);
  }

  get time(): number {
    return this.#clock[0];
  }

  get steps(): number {
    return this.#clock[1];
  }

  /** Brings the ledger up to date with whatever the user wrote, unless the kernel is at work. */
  audit(): void {
    if (this.#advancing) return;
    const stored = this.#solver.storedVolume();
    if (Number.isNaN(stored)) return;
    this.ledger.noteWrites(stored);
    this.ledger.draw(stored);
  }

  /** Reads the gauges, unless they keep their own time. */
  record(): void {
    if (this.#gaugeInterval === undefined || this.steps === 0) this.gauges.read(this.time);
  }

  /** Steps to a time or to a count of steps, or until `stop` is called. */
  async advance(until: number, lastStep: number): Promise<void> {
    const started = performance.now();
    this.#advancing = true;
    const outcome = await this.#solver.advance(until, lastStep).finally(() => {
      this.#advancing = false;
      this.solverSeconds += (performance.now() - started) / 1000;
    });
    this.gauges.add(outcome.readings);
    if (ENDINGS[outcome.ending] !== 'unsound-start') {
      this.ledger.noteWrites(outcome.storedBefore);
      this.ledger.draw(outcome.storedAfter);
    }
    this.#requireSound(outcome);
  }

  stop(): void {
    this.#solver.stop();
  }

  #requireSound({ ending, cell, dt }: Outcome): void {
    const when = `at t = ${short(this.time)} s (step ${this.steps})`;
    const { depth, qx, qy } = this.arrays;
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
