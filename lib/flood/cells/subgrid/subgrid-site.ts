import { invalidArgument } from '../../../core/index.js';
import type { Rings } from '../../../geometry/index.js';
import {
  addon,
  type CellArrays,
  type CellsSetup,
  type Reals,
  type SubgridSetup,
} from '../../../native/index.js';
import { Split } from '../../../ranks/index.js';
import { allocate, type Grid, mergeRuns, type Raster, type Run } from '../../../raster/index.js';
import { sharedReals } from '../../../stepping/index.js';
import { RasterSite } from '../raster/raster-site.js';
import { Drawing, type PlaneSource } from './drawing.js';

export type Water = Pick<CellArrays, 'depth' | 'qx' | 'qy' | 'maxDepth'>;

const MOST_PIXELS_TO_A_SIDE = 256;

/** 1 unless a size is a whole number of pixels. Those of real files are seldom round, so 0.1 % is near enough. */
export function pixelsToASide({ dx, dy }: Grid, cellSize = dx): number {
  const factor = Math.round(cellSize / dx);
  const isWhole = [dx, dy].every((size) => Math.abs((factor * size) / cellSize - 1) < 1e-3);
  if (isWhole && factor > MOST_PIXELS_TO_A_SIDE)
    throw invalidArgument('cellSize', `at most ${MOST_PIXELS_TO_A_SIDE} of the terrain's pixels`, cellSize);
  return isWhole ? factor : 1;
}

/** The last cell of a row or column takes up a remainder, or is itself at least half a cell. */
export const cellsOver = (grid: Grid, factor: number): Grid => ({
  ...grid,
  nx: Math.max(Math.round(grid.nx / factor), 1),
  ny: Math.max(Math.round(grid.ny / factor), 1),
  dx: grid.dx * factor,
  dy: grid.dy * factor,
});

/** Cells of many pixels each. Their bed is their lowest pixel, their depth a mean, and their `maxDepth` that over the bed. */
export class SubgridSite extends RasterSite {
  /** By cell, the lowest ground that it holds behind a ridge, or infinity. */
  readonly hidden: Reals;
  override readonly drawing: Drawing;
  readonly #pixels: RasterSite;
  readonly #ground: SubgridSetup;
  readonly #threads: number;

  constructor(pixels: RasterSite, factor: number, threads: number) {
    const { grid, precision, datum, books } = pixels;
    super(new Split(cellsOver(grid, factor)), precision, datum, books, grid);
    this.#pixels = pixels;
    this.#threads = threads;
    this.hidden = allocate(precision, this.cells);
    const tables = sharedReals(precision, addon().subgridTableSize(this.grid));
    const owners = new Uint8Array(new SharedArrayBuffer(pixels.cells));
    this.#ground = { pixels: grid, factor, pixelBed: pixels.bed, owners, bed: this.bed, tables };
    const source: PlaneSource = {
      listAnchors: (into) => addon().listAnchors(this.#ground, { ...into, threads }),
      listOwners: (rows) => addon().listOwners(this.#ground, { ...rows, threads }),
      fitPlanes: (given) => addon().fitPlanes(this.#ground, { ...given, threads }),
    };
    this.drawing = new Drawing(this, source);
  }

  override get pixels(): RasterSite {
    return this.#pixels;
  }

  override get setup(): CellsSetup {
    return { ...super.setup, subgrid: this.#ground };
  }

  override get identity(): Record<string, unknown> {
    return { ...this.#pixels.identity, cellSize: this.#ground.factor };
  }

  override get extent(): string {
    return this.#pixels.extent;
  }

  override takeShape(): void {
    addon().tabulateGround(this.#ground, { hidden: this.hidden, threads: this.#threads });
  }

  takeRoughness(roughness: number | Reals): void {
    addon().tabulateRoughness(this.#ground, { roughness, threads: this.#threads });
  }

  /** The cell that holds the water of a valid pixel. */
  ownerOf(pixel: number): number {
    const { pixels, factor, owners } = this.#ground;
    const i = Math.min(Math.floor((pixel % pixels.nx) / factor), this.grid.nx - 1);
    const j = Math.min(Math.floor(pixel / pixels.nx / factor), this.grid.ny - 1);
    return i + (owners[pixel] % 3) - 1 + (j + Math.floor(owners[pixel] / 3) - 1) * this.grid.nx;
  }

  override cellAt(x: number, y: number): number {
    const pixel = this.#pixels.cellAt(x, y);
    return this.#pixels.isValid(pixel) ? this.ownerOf(pixel) : -1;
  }

  override runsIn(rings: Rings): Run[] {
    return this.#mainOwnersOf(this.#pixels.runsIn(rings));
  }

  override runsAround(x: number, y: number, radius: number): Run[] {
    return this.#mainOwnersOf(this.#pixels.runsAround(x, y, radius));
  }

  /** The cells that have at least half as many of some pixels as the one with most. */
  #mainOwnersOf(runs: readonly Run[]): Run[] {
    const counts = new Map<number, number>();
    let most = 0;
    for (const pixel of this.#pixels.validCellsIn(runs)) {
      const cell = this.ownerOf(pixel);
      const count = (counts.get(cell) ?? 0) + 1;
      counts.set(cell, count);
      most = Math.max(most, count);
    }
    return mergeRuns(
      [...counts].flatMap(([cell, count]): Run[] => (2 * count >= most ? [[cell, cell + 1]] : [])),
    );
  }

  override copyTerrain(): Raster<Reals> {
    return this.#pixels.copyTerrain();
  }

  override toMap(values: Reals, drawn?: Reals): Reals {
    return this.drawing.spread(values, drawn);
  }

  takeWater({ depth, qx, qy }: Omit<Water, 'maxDepth'>, own: Water): void {
    const threads = this.#threads;
    addon().gatherWater(this.#ground, { onPixels: depth, means: own.depth, greatest: own.maxDepth, threads });
    addon().gatherValues(this.#ground, { values: qx, sums: own.qx, threads });
    addon().gatherValues(this.#ground, { values: qy, sums: own.qy, threads });
  }

  /** The area that drains onto each cell beyond its own, as a share of that; from the same by pixel. */
  catchments(byPixel?: Reals): Reals {
    const sums = this.newField();
    const values = byPixel?.map((share) => share + 1) ?? 1;
    addon().gatherValues(this.#ground, { values, sums, threads: this.#threads });
    sums.set(sums.map((sum) => sum && sum - 1));
    return sums;
  }
}
