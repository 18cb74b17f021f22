import * as z from 'zod';
import {
  FreshetError,
  invalidArgument,
  oneOf,
  optionsObject,
  parseOptions,
  valueThat,
} from '../core/index.js';
import { numericsOf, numericsShape } from '../flood/index.js';
import { addon, CLOCK, chooseInstructionSet, type FloodSolver, type Reals } from '../native/index.js';
import { allocate, checkGrid, describeCell, type Grid, typeOfArray } from '../raster/index.js';
import { isReals, requireApart, requireReals } from './arrays.js';
import { checkStep, failureOf } from './step.js';

/** The arrays hold cell (i, j) at `i + j * nx`. They are all Float32Arrays, or all Float64Arrays. */
export interface ShallowWaterOptions {
  grid: Grid;
  /** m. NaN is a wall, as is the edge of the grid. In float32, keep it near zero: only its differences count. */
  bed: Float32Array | Float64Array;
  /** m. It is stepped in place, as are `qx` and `qy`. In a wall all three become NaN. */
  depth: Float32Array | Float64Array;
  /** Unit discharge eastwards, m²/s. */
  qx: Float32Array | Float64Array;
  /** Unit discharge northwards, m²/s. */
  qy: Float32Array | Float64Array;
  /** Manning's n: one for all cells, or one for each. 0 is frictionless. */
  roughness: number | Float32Array | Float64Array;
  /** 2 by default. */
  order?: 1 | 2;
  /** Of the slopes at second order; `'generalised-minmod'` by default. */
  limiter?: 'minmod' | 'generalised-minmod' | 'monotonised-central';
  /** The sum of the Courant numbers along x and y; 0.9 by default. */
  courant?: number;
}

const reals = valueThat<Reals>('a Float32Array or a Float64Array', isReals);
const { order, limiter, courant } = numericsShape;
const schema = optionsObject({
  grid: valueThat<Grid>('a grid', (value) => typeof value === 'object'),
  bed: reals,
  depth: reals,
  qx: reals,
  qy: reals,
  roughness: oneOf('a number or an array', [z.number().min(0), reals]),
  order,
  limiter,
  courant,
});

function requireFit(grid: Grid, arrays: Record<string, Reals>): void {
  const { bed, roughness } = arrays;
  for (const [name, array] of Object.entries(arrays)) {
    requireReals(name, array, grid.nx * grid.ny);
    if (typeOfArray(array) !== typeOfArray(bed))
      throw invalidArgument(name, `${typeOfArray(bed)}, as bed is`, array);
    if (name !== 'bed' && name !== 'roughness') requireApart(name, array, arrays);
  }
  const infinite = bed.findIndex((level) => Math.abs(level) === Infinity);
  if (infinite >= 0)
    throw invalidArgument('bed', `a level or NaN in ${describeCell(grid, infinite)}`, bed[infinite]);
  const bad = roughness?.findIndex((n, cell) => !(n >= 0 && n < Infinity) && !Number.isNaN(bed[cell])) ?? -1;
  if (bad >= 0) throw invalidArgument('roughness', `0 or more in ${describeCell(grid, bad)}`, roughness[bad]);
}

/**
 * The bare 2D solver of a `Flood`, on your own arrays: it copies nothing, and steps on the calling thread. You may change
 * the arrays between steps.
 */
export class ShallowWater {
  readonly #solver: FloodSolver;
  readonly #grid: Grid;
  readonly #arrays: Record<string, Reals>;
  readonly #clock = new Float64Array(CLOCK.length);

  constructor(options: ShallowWaterOptions) {
    const { grid, bed, depth, qx, qy, roughness, ...numerics } = parseOptions(schema, options, 'options');
    if (numerics.limiter && numerics.order === 1)
      throw new FreshetError('UNSUPPORTED', 'limiter: only the second order has one to choose');
    this.#grid = checkGrid(grid);
    this.#arrays = { bed, depth, qx, qy, ...(typeof roughness === 'object' && { roughness }) };
    requireFit(this.#grid, this.#arrays);
    const newField = (): Reals => allocate(bed.BYTES_PER_ELEMENT === 4 ? 'float32' : 'float64', bed.length);
    this.#solver = new (addon().FloodSolver)({
      lattice: this.#grid,
      friction: 0,
      ...numericsOf(numerics),
      bed,
      depth,
      qx,
      qy,
      roughness,
      remainder: newField(),
      maxDepth: newField(),
      clock: this.#clock,
      threads: 1,
      simd: chooseInstructionSet(),
    });
  }

  /** The sum of the steps so far, s. */
  get time(): number {
    return CLOCK.read(this.#clock, 'time');
  }

  get steps(): number {
    return CLOCK.read(this.#clock, 'steps');
  }

  /**
   * Takes one step, and returns its length in seconds. By default it is the longest that is stable (the CFL limit), and
   * at most twice the last. A `dt` beyond that limit is refused, and the water is left as it was.
   */
  step(dt?: number): number {
    checkStep(dt);
    const cells = this.#grid.nx * this.#grid.ny;
    for (const name in this.#arrays)
      if (this.#arrays[name].length !== cells) requireReals(name, this.#arrays[name], cells);
    const step = this.#solver.step(dt ?? 0);
    if (typeof step === 'object') throw failureOf(step, describeCell(this.#grid, step.cell), 'depth');
    return dt ?? step;
  }
}
