// The two kinds of cells on subgrid terrain. Features find their places on the pixels, and their fields on these.

import type { Mesh } from '../../../mesh/index.js';
import type { CellsSetup } from '../../../native/index.js';
import { Split } from '../../../ranks/index.js';
import { boundsOfGrids } from '../../../raster/index.js';
import { MeshSite } from '../mesh/mesh-site.js';
import { RasterSite } from '../raster/raster-site.js';
import type { Site } from '../site.js';
import { holdersOf } from './holders.js';
import { cellsOver } from './sizes.js';
import { Subgrid, type Underlay } from './subgrid.js';

export class SubgridSquares extends RasterSite {
  override readonly subgrid: Subgrid<Site>;

  constructor(factor: number, under: Underlay<Site>) {
    const { mapGrid, precision, datum, books } = under.pixels;
    super(new Split(cellsOver(mapGrid, factor)), precision, datum, books, mapGrid);
    this.subgrid = new Subgrid(this, { factor }, under);
  }

  override get setup(): CellsSetup {
    return { ...super.setup, subgrid: this.subgrid.setup };
  }

  override get identity(): Record<string, unknown> {
    return { ...this.pixels.identity, cellSize: this.subgrid.setup.factor };
  }
}

export class SubgridPolygons extends MeshSite {
  override readonly subgrid: Subgrid<Site>;

  /** `faces` has the face of each cell. Squares have `sizes`, by face, which those at the edge may miss. */
  constructor(
    mesh: Mesh,
    faces: Uint32Array,
    under: Underlay<Site>,
    readonly sizes?: readonly number[],
  ) {
    const { mapGrid, precision, datum, books, bed } = under.pixels;
    super(mesh, faces, boundsOfGrids([mapGrid]), { mapGrid, precision, datum, books });
    const holders = holdersOf(mapGrid, mesh, faces);
    this.bed.fill(Number.NaN);
    for (let pixel = 0; pixel < bed.length; pixel++)
      if (!Number.isNaN(bed[pixel])) this.bed[holders[pixel]] = 0;
    const { topology } = this;
    const boxes = new Int32Array(4 * this.cells);
    this.subgrid = new Subgrid(this, { polygons: { mesh: topology, holders, boxes } }, under);
  }

  override get setup(): CellsSetup {
    return { ...super.setup, subgrid: this.subgrid.setup };
  }

  override get identity(): Record<string, unknown> {
    return { ...this.pixels.identity, mesh: this.topology };
  }

  override sizeOf(cell: number): number {
    return this.sizes?.[this.faces[cell]] ?? super.sizeOf(cell);
  }

  override get isOfSquares(): boolean {
    return this.sizes !== undefined;
  }
}
