import type { Bounds, Rings } from '../../../geometry/index.js';
import { type Reals, SIDES } from '../../../native/index.js';
import type { Split } from '../../../ranks/index.js';
import {
  cellAt,
  centreX,
  centreY,
  describeCell,
  describeGrid,
  type Grid,
  type Run,
  runsInCircle,
  runsInPolygon,
} from '../../../raster/index.js';
import type { Precision } from '../../../stepping/index.js';
import { OUTWARDS, type Side } from '../face.js';
import { type Books, Site } from '../site.js';

/** The cells of a raster: where they lie, and which are valid. Its arrays hold those of `grid`, and lists name those of `whole`. */
export abstract class Squares extends Site {
  readonly kind = 'raster';
  readonly grid: Grid;
  readonly whole: Grid;
  #walls: number[][] | undefined;

  constructor(split: Split, precision: Precision, datum: number, books?: Books, mapGrid?: Grid, bed?: Reals) {
    const grid = split.gridOf(split.held);
    super({ mapGrid: mapGrid ?? grid, cells: grid.nx * grid.ny, split, precision, datum, books, bed });
    this.grid = grid;
    this.whole = split.whole;
  }

  get extent(): string {
    return `the terrain has ${describeGrid(this.whole)}`;
  }

  cellAt(x: number, y: number): number {
    return cellAt(this.whole, x, y);
  }

  runsIn(rings: Rings): Run[] {
    return runsInPolygon(this.whole, rings);
  }

  runsAround(x: number, y: number, radius: number): Run[] {
    return runsInCircle(this.whole, x, y, radius);
  }

  centreOf(cell: number): [number, number] {
    const { whole } = this;
    return [centreX(whole, cell % whole.nx), centreY(whole, Math.floor(cell / whole.nx))];
  }

  boundsOf(cell: number): Bounds {
    const [[x, y], { dx, dy }] = [this.centreOf(cell), this.grid];
    return { xMin: x - dx / 2, yMin: y - dy / 2, xMax: x + dx / 2, yMax: y + dy / 2 };
  }

  areaOf(): number {
    return this.grid.dx * this.grid.dy;
  }

  sizeOf(): number {
    return Math.min(this.grid.dx, this.grid.dy);
  }

  spanOf(): number {
    return Math.max(this.grid.dx, this.grid.dy);
  }

  describe(cell: number): string {
    return describeCell(this.whole, cell);
  }

  /** The valid cell at (i, j), or -1. */
  validCell(i: number, j: number): number {
    const { nx, ny } = this.whole;
    return i >= 0 && i < nx && j >= 0 && j < ny && this.isValid(i + j * nx) ? i + j * nx : -1;
  }

  /** The valid cell that lies a number of cells from another towards a side, or -1. */
  cellTowards(cell: number, side: Side, cells = 1): number {
    const { nx } = this.whole;
    return this.validCell(
      (cell % nx) + cells * OUTWARDS[side][0],
      Math.floor(cell / nx) + cells * OUTWARDS[side][1],
    );
  }

  neighboursOf(cell: number): number[] {
    return SIDES.map((side) => this.cellTowards(cell, side));
  }

  /** For each row of the whole grid, the columns at which runs of missing cells start and end, by turns. */
  missingRuns(): number[][] {
    const { nx } = this.grid;
    const bed = this.split.ownPart(this.bed);
    const rows: number[][] = [];
    for (let start = 0; start < bed.length; start += nx) {
      const edges: number[] = [];
      for (let i = 0; i < nx; i++)
        if (Number.isNaN(bed[start + i]) !== (edges.length % 2 === 1)) edges.push(i);
      rows.push(edges.length % 2 === 1 ? [...edges, nx] : edges);
    }
    return this.split.gather(rows).flat();
  }

  /** Tells every rank where the walls are, once they are final. */
  shareWalls(): void {
    if (this.split.ranks) this.#walls = this.missingRuns();
  }

  override isValid(cell: number): boolean {
    if (!this.#walls) return !Number.isNaN(this.bed[cell] ?? Number.NaN);
    const { nx } = this.whole;
    const edges: number[] | undefined = this.#walls[Math.floor(cell / nx)];
    return edges !== undefined && edges.findLastIndex((edge) => edge <= cell % nx) % 2 !== 0;
  }
}
