import { availableParallelism } from 'node:os';
import {
  addon,
  chooseInstructionSet,
  type FloodSetup,
  type InstructionSet,
  type Solver,
} from '../native/index.js';
import { describeCell, type RasterData } from '../raster/index.js';
import { Kernel, short } from '../stepping/index.js';
import { layBoundaries } from './boundaries.js';
import { Gauges } from './gauges.js';
import { Hazards } from './hazards.js';
import { Hydrographs } from './hydrographs.js';
import { layInflows } from './inflows.js';
import { layWater } from './initial.js';
import { Injectors, keepSteerable } from './injectors.js';
import { gainVaries, requireRoom } from './memory.js';
import type { CheckedOptions } from './options.js';
import { layRain } from './rain.js';
import { layRoughness } from './roughness.js';
import type { Site } from './site.js';
import { laySoil } from './soil.js';
import { layTerrain } from './terrain.js';

/** Far beyond rounding: a ledger this open means that the answer cannot be trusted. */
const OPEN_LEDGER = { float32: 1e-4, float64: 1e-9 };

/** The native solver, with the memory that it steps and the books that it keeps. */
export class Model extends Kernel {
  readonly site: Site;
  readonly setup: FloodSetup;
  readonly gauges: Gauges;
  readonly hydrographs: Hydrographs;
  readonly hazards: Hazards;
  readonly injectors: Injectors;
  readonly simd: InstructionSet = chooseInstructionSet();
  readonly bytes: number;

  constructor(options: CheckedOptions) {
    const bytes = requireRoom(options);
    const site = layTerrain(options);
    super(site.state, OPEN_LEDGER[site.precision]);
    this.bytes = bytes;
    const roughness = layRoughness(site, options.roughness);
    const arrays = { bed: site.bed, roughness, ...layWater(site, options.initial) };
    this.site = site;
    this.gauges = new Gauges(site, arrays, options.gauges);
    this.hydrographs = new Hydrographs(site, options.hydrographs);
    this.hazards = new Hazards(site, arrays, options);
    this.injectors = new Injectors(site, options.injectors);
    this.setup = {
      ...site.grid,
      ...arrays,
      clock: this.clock,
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
    this.start();
  }

  protected newSolver(): Solver {
    return new (addon().FloodSolver)(this.setup);
  }

  protected describeCell(cell: number): string {
    const { depth, qx, qy } = this.setup;
    const water = `depth ${short(depth[cell])} m, qx ${short(qx[cell])} and qy ${short(qy[cell])} m²/s`;
    return `${describeCell(this.site.grid, cell)}, which has ${water}`;
  }

  restore(saved: Record<string, RasterData>): void {
    this.site.state.restore(saved);
    this.rebuild();
  }

  /** Reads the gauges and hydrographs, unless they keep their own time. */
  read(): void {
    if (this.setup.gauges.interval !== undefined && this.steps > 0) return;
    this.gauges.add(this.time, this.gauges.now());
    this.hydrographs.add(this.time, this.hydrographs.now());
  }

  protected override keep(readings: Float64Array): void {
    const ofGauges = 3 * this.gauges.cells.length;
    const width = 1 + ofGauges + 2 * this.hydrographs.sections.length;
    for (let at = 0; at < readings.length; at += width) {
      const [time, ...values] = readings.subarray(at, at + width);
      this.gauges.add(time, values.slice(0, ofGauges));
      this.hydrographs.add(time, values.slice(ofGauges));
    }
  }
}
