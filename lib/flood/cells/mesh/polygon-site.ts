import { type Bounds, boundsOf, type Rings, ringsHold } from '../../../geometry/index.js';
import type { Mesh } from '../../../mesh/index.js';
import { addon, type FaceIndex, type MeshSetup, NO_TWIN, TILE_CELLS } from '../../../native/index.js';
import { Split } from '../../../ranks/index.js';
import { describePoint, type Run } from '../../../raster/index.js';
import { Site, type SiteFrame } from '../site.js';
import { ownersOf, topologyOf } from './polygons.js';

/** The faces of a mesh as cells: where they lie, and what they border on. They have an order of their own, in whole tiles. */
export abstract class Polygons extends Site {
  readonly kind = 'mesh';
  readonly #locator: FaceIndex;
  #topology: MeshSetup | undefined;
  #owners: Int32Array | undefined;

  /** `faces` has the face of each cell. */
  constructor(
    readonly mesh: Mesh,
    readonly faces: Uint32Array,
    readonly box: Bounds,
    frame: Pick<SiteFrame, 'mapGrid' | 'precision' | 'datum' | 'books'>,
  ) {
    super({
      ...frame,
      cells: TILE_CELLS * Math.ceil(faces.length / TILE_CELLS),
      split: new Split(frame.mapGrid),
    });
    this.#locator = new (addon().FaceIndex)(mesh, faces);
  }

  /** Ask once the walls are final. */
  get topology(): MeshSetup {
    this.#topology ??= topologyOf(this.mesh, this.faces, (cell) => this.isValid(cell));
    return this.#topology;
  }

  get hasTopology(): boolean {
    return this.#topology !== undefined;
  }

  get extent(): string {
    const { xMin, yMin, xMax, yMax } = this.box;
    return `the mesh reaches from ${describePoint(xMin, yMin)} to ${describePoint(xMax, yMax)}`;
  }

  cellAt(x: number, y: number): number {
    return this.#locator.at(x, y);
  }

  #runsWhere(holds: (x: number, y: number) => boolean): Run[] {
    const { x, y } = this.mesh.faceCentres;
    const { faces } = this;
    const runs: Run[] = [];
    for (let cell = 0; cell < faces.length; cell++)
      if (holds(x[faces[cell]], y[faces[cell]])) runs.push([cell, cell + 1]);
    return runs;
  }

  runsIn(rings: Rings): Run[] {
    const { xMin, yMin, xMax, yMax } = boundsOf(rings[0]);
    return this.#runsWhere(
      (x, y) => x >= xMin && x <= xMax && y >= yMin && y <= yMax && ringsHold(rings, x, y),
    );
  }

  runsAround(x0: number, y0: number, radius: number): Run[] {
    return this.#runsWhere((x, y) => Math.abs(x - x0) <= radius && Math.hypot(x - x0, y - y0) <= radius);
  }

  centreOf(cell: number): [number, number] {
    const { x, y } = this.mesh.faceCentres;
    return [x[this.faces[cell]], y[this.faces[cell]]];
  }

  boundsOf(cell: number): Bounds {
    const { faceOffsets, faceNodes, x, y } = this.mesh;
    const nodes = faceNodes.subarray(faceOffsets[this.faces[cell]], faceOffsets[this.faces[cell] + 1]);
    return boundsOf(Array.from(nodes, (node) => [x[node], y[node]]));
  }

  areaOf(cell: number): number {
    return this.mesh.faceAreas[this.faces[cell]];
  }

  sizeOf(cell: number): number {
    return Math.sqrt(this.areaOf(cell));
  }

  spanOf(cell: number): number {
    const { xMin, yMin, xMax, yMax } = this.boundsOf(cell);
    return Math.max(xMax - xMin, yMax - yMin);
  }

  describe(cell: number): string {
    return `face ${this.faces[cell]} at ${describePoint(...this.centreOf(cell))}`;
  }

  /** The cell that a side of the topology belongs to, or -1 for no twin. */
  ownerOf(side: number): number {
    this.#owners ??= ownersOf(this.topology);
    return side === NO_TWIN ? -1 : this.#owners[side];
  }

  neighboursOf(cell: number): number[] {
    const { firstSides, twins } = this.topology;
    return Array.from(twins.subarray(firstSides[cell], firstSides[cell + 1]), (twin) => this.ownerOf(twin));
  }
}
