import { parseOptions } from '../core/index.js';
import type { InstructionSet } from '../native/index.js';
import { type Grid, Raster } from '../raster/index.js';
import type { HazardMapName } from '../results/index.js';
import type { Balance, Exchange, RunResult } from '../stepping/index.js';
import type { Gauge } from './gauges.js';
import type { Hydrograph } from './hydrographs.js';
import { Model } from './model.js';
import { type FloodOptions, floodOptionsSchema } from './options.js';
import { runModel } from './run.js';
import type { RunOptions } from './run-options.js';
import { warningsOf } from './warnings.js';

/**
 * A flood on a raster terrain, by the full 2D shallow-water equations.
 *
 * The model copies its inputs once. `depth`, `qx`, `qy` and `maxDepth` are the very memory that the solver
 * steps: they change during a run, and what you write to them between runs or at a record takes effect.
 * Cells outside the model hold NaN.
 */
export class Flood {
  readonly grid: Grid;
  /** Water depth, m. */
  readonly depth: Raster<Float32Array | Float64Array>;
  /** Unit discharge eastwards, m²/s. */
  readonly qx: Raster<Float32Array | Float64Array>;
  /** Unit discharge northwards, m²/s. */
  readonly qy: Raster<Float32Array | Float64Array>;
  /** The greatest depth of each cell at any step so far, m. */
  readonly maxDepth: Raster<Float32Array | Float64Array>;
  /** The instruction set in use. */
  readonly simd: InstructionSet;
  /** The most threads that it will use; a small flood takes fewer. */
  readonly threads: number;
  /** @internal */
  readonly model: Model;

  constructor(options: FloodOptions) {
    const model = new Model(parseOptions(floodOptionsSchema, options, 'options'));
    const { grid } = model.site;
    this.model = model;
    this.grid = grid;
    this.depth = new Raster(grid, model.setup.depth, { unit: 'm' });
    this.qx = new Raster(grid, model.setup.qx, { unit: 'm2/s' });
    this.qy = new Raster(grid, model.setup.qy, { unit: 'm2/s' });
    this.maxDepth = new Raster(grid, model.setup.maxDepth, { unit: 'm' });
    this.simd = model.simd;
    this.threads = model.setup.threads;
  }

  /**
   * Steps the flood on its own threads. It may be called again with a later time, also after an abort.
   * `onRecord` is awaited at time 0, at every multiple of `every` and at the end, while the solver stands still.
   */
  async run(options: RunOptions): Promise<RunResult> {
    return this.model.exclusively(() => runModel(this.model, options));
  }

  /** Simulated seconds. */
  get time(): number {
    return this.model.time;
  }

  get steps(): number {
    return this.model.steps;
  }

  /** Wall-clock seconds spent stepping. */
  get solverSeconds(): number {
    return this.model.solverSeconds;
  }

  /** The volume ledger. While the solver is at work, it is that of the last record. */
  get balance(): Balance {
    this.model.audit();
    return this.model.ledger.balance;
  }

  /** The volumes of each open boundary, then of each inflow. */
  get exchanges(): Exchange[] {
    return this.model.ledger.exchanges;
  }

  get gauges(): Gauge[] {
    return this.model.gauges.list(this.model.hazards);
  }

  get hydrographs(): Hydrograph[] {
    return this.model.hydrographs.list();
  }

  /** The names of the hazard maps that it tracks. */
  get maps(): HazardMapName[] {
    return [...this.model.hazards.names];
  }

  /** A copy of one of its hazard maps, over all steps so far. */
  map(name: HazardMapName): Raster<Float32Array | Float64Array> {
    return this.model.hazards.map(name, this.time);
  }

  /** Things about the input or the run so far that may not be what was meant. */
  get warnings(): string[] {
    return warningsOf(this.model, this.time);
  }

  /** A copy of the ground as the solver has it: edited, and NaN outside the domain. */
  copyTerrain(): Raster<Float32Array | Float64Array> {
    return this.model.site.copyTerrain();
  }
}
