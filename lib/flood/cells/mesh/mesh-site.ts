import { invalidArgument } from '../../../core/index.js';
import type { Numbers, Position } from '../../../geometry/index.js';
import type { CellsSetup, Reals } from '../../../native/index.js';
import { allocate, cellAt, centreX, centreY, Raster } from '../../../raster/index.js';
import type { Crossed, Face, OuterFace, Tread } from '../face.js';
import type { BoundaryPlace, ListedFace } from '../site.js';
import { edgesCrossing, treadsAlong } from './crossings.js';
import { edgesOfBoundary, faceOf, inwardsOf } from './edges.js';
import { groundUnder } from './face-levels.js';
import { meanReader } from './footprint.js';
import { outerEdgeOfMesh } from './outline.js';
import { Polygons } from './polygon-site.js';
import { outerSidesIn } from './polygons.js';

/** A site whose cells are the faces of a mesh. */
export class MeshSite extends Polygons {
  /** The cell under the centre of each cell of the maps, or -1. */
  #mapped: Int32Array | undefined;

  get setup(): CellsSetup {
    return { mesh: this.topology };
  }

  /** Stores have always known its cells as one row. */
  get identity(): Record<string, unknown> {
    const { cells, mapGrid, topology, datum, bed } = this;
    const row = { nx: cells, ny: 1, dx: 1, dy: 1, x0: 0, y0: 0, crs: mapGrid.crs };
    return { ranks: undefined, mesh: [topology, mapGrid], terrain: [row, datum, bed] };
  }

  facesOfBoundary(place: BoundaryPlace, name: string): Face[] {
    return edgesOfBoundary(this, place, name);
  }

  inwardsOf(face: Face, cells: number): { cell: number; distance: number } {
    return inwardsOf(this, face, cells);
  }

  listedFaces(): ListedFace[] {
    return outerSidesIn(this.topology).map((edge) => ({
      ...edge,
      ...faceOf(edge),
      i: this.faces[edge.cell],
      j: edge.slot,
    }));
  }

  protected findOuterEdge(): OuterFace[] {
    return outerEdgeOfMesh(this);
  }

  facesCrossing(lines: readonly Position[][]): Crossed[] {
    return edgesCrossing(this, lines);
  }

  treadsAlong(lines: readonly Position[][]): Tread[] {
    return treadsAlong(this, lines);
  }

  leastGap(from: Position, to: Position): number {
    const cell = this.cellAt((from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
    return cell < 0 ? 0 : this.spanOf(cell);
  }

  /** A raster of any grid will do. Each face takes the cell under its centre. */
  placesIn(values: Raster | Numbers, name: string): (cell: number) => number {
    if (values instanceof Raster) return (cell) => cellAt(values.grid, ...this.centreOf(cell));
    const { faceCount } = this.mesh;
    if (values.length !== faceCount)
      throw invalidArgument(name, `a value for each of ${faceCount} faces`, values.length);
    return (cell) => this.faces[cell];
  }

  override groundIn(terrain: Raster, levelAt: (cell: number) => number): (cell: number) => number {
    const meanAt = groundUnder(this, terrain);
    return (cell) => (Number.isNaN(levelAt(cell)) ? Number.NaN : meanAt(cell));
  }

  override meansIn(
    raster: Raster,
    part: string,
    missing: number | undefined,
    valueAt: (cell: number, inRaster?: number) => number,
  ): (cell: number) => number {
    return meanReader(this, raster, part, missing, valueAt);
  }

  #findMapped(): Int32Array {
    const { mapGrid } = this;
    const mapped = allocate('int32', mapGrid.nx * mapGrid.ny);
    for (let j = 0, at = 0; j < mapGrid.ny; j++)
      for (let i = 0; i < mapGrid.nx; i++)
        mapped[at++] = this.cellAt(centreX(mapGrid, i), centreY(mapGrid, j));
    return mapped;
  }

  protected mapOf(values: Reals, map = allocate(this.precision, this.mapGrid.nx * this.mapGrid.ny)): Reals {
    this.#mapped ??= this.#findMapped();
    const mapped = this.#mapped;
    for (let at = 0; at < mapped.length; at++) map[at] = mapped[at] < 0 ? Number.NaN : values[mapped[at]];
    return map;
  }

  /** A copy in the order of the mesh, with NaN for the faces that are left out. */
  toFaces(values: Reals): Reals {
    const byFace = allocate(this.precision, this.mesh.faceCount).fill(Number.NaN);
    for (const [cell, face] of this.faces.entries()) byFace[face] = values[cell];
    return byFace;
  }
}
