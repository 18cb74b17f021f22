import { FreshetError } from '../core/index.js';
import { allocate, checkGrid, type Grid, Raster, type Run } from '../raster/index.js';
import type { Site } from './site.js';

/** Some valid cells of a model, and the window of its grid around them. */
export class Zone {
  readonly grid: Grid;
  /** In rising order. */
  readonly cells: Uint32Array;
  readonly #nx: number;
  readonly #corner: number;

  constructor(site: Site, runs: readonly Run[] = [[0, site.cells]], name: string) {
    const { nx, dx, dy, x0, y0 } = site.grid;
    const cells = Uint32Array.from(site.validCellsIn(runs));
    if (cells.length === 0) throw new FreshetError('INVALID_ARGUMENT', `${name}: holds no valid cell`);
    const west = cells.reduce((least, cell) => Math.min(least, cell % nx), nx);
    const east = cells.reduce((most, cell) => Math.max(most, cell % nx), 0);
    const [south, north] = [cells[0], cells[cells.length - 1]].map((cell) => Math.floor(cell / nx));
    this.cells = cells;
    this.grid = checkGrid({
      ...site.grid,
      nx: east - west + 1,
      ny: north - south + 1,
      x0: x0 + west * dx,
      y0: y0 + south * dy,
    });
    this.#nx = nx;
    this.#corner = west + south * nx;
  }

  /** Where a cell of the zone is in the window's data. */
  indexOf(cell: number): number {
    const offset = cell - this.#corner;
    return (offset % this.#nx) + Math.floor(offset / this.#nx) * this.grid.nx;
  }

  holds(cell: number): boolean {
    let [low, high] = [0, this.cells.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.cells[middle] < cell) low = middle + 1;
      else high = middle;
    }
    return this.cells[low] === cell;
  }

  /** A raster of the whole window. */
  window(valueAt: (cell: number) => number): Raster<Float64Array> {
    const { nx, ny } = this.grid;
    const data = allocate('float64', nx * ny).map((_, at) =>
      valueAt(this.#corner + (at % nx) + Math.floor(at / nx) * this.#nx),
    );
    return new Raster(this.grid, data);
  }

  /** A raster of the window, with NaN outside the zone. */
  copy(valueAt: (cell: number) => number): Raster<Float64Array> {
    const data = allocate('float64', this.grid.nx * this.grid.ny).fill(Number.NaN);
    for (const cell of this.cells) data[this.indexOf(cell)] = valueAt(cell);
    return new Raster(this.grid, data);
  }
}
