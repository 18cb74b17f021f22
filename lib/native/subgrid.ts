import type { Fitted } from './planes.js';

type Reals = Float32Array | Float64Array;

interface Lattice {
  nx: number;
  ny: number;
  dx: number;
  dy: number;
  x0: number;
  y0: number;
}

/** The bits of a pixel's code that say that something stands on its west face, and on its south one. */
export const CUTS = [16, 32] as const;

/** The steps in which the ground of a cell is kept. */
export const SUBGRID_STEPS = 8;

/** Squares of `factor` × `factor` pixels, or else the faces of a mesh. */
interface Shapes {
  pixels: Lattice;
  factor?: number;
  /** See native/flood/cells/subgrid/polygons.h. */
  polygons?: { mesh: Record<'firstSides' | 'twins', Uint32Array>; holders: Uint32Array; boxes: Int32Array };
}

interface Pixels extends Shapes {
  pixelBed: Reals;
  /** By pixel: its `CUTS`, and which of the nine squares around it holds its water. */
  codes: Uint8Array;
}

/** `tabulateGround` shares out the pixels, and fills the three arrays. The solver adds friction to the tables. */
export interface SubgridSetup extends Pixels {
  /** The lowest pixel of each cell. */
  bed: Reals;
  /** A `Divide` of ground.h for each side of a polygon, or for two of each square. */
  divides: Float32Array;
  tables: Reals;
  /** Whether a new solver must tabulate the ground again. */
  mayHaveMoved: boolean;
}

type Call<Given> = (subgrid: SubgridSetup, given: Given & { threads: number }) => void;

/** native/flood/cells/subgrid says what each of them does. */
export interface SubgridExports {
  subgridTableSize(shapes: Shapes): number;
  findDivided(squares: Pixels & { areDivided: Uint8Array; threads: number }): void;
  tabulateGround: Call<{ hidden: Reals }>;
  findReaches: Call<{ places: Uint32Array; reaches: Float64Array }>;
  findOwners: Call<{ places: Uint32Array; owners: Uint32Array }>;
  listAnchors: Call<{ x: Reals; y: Reals }>;
  listOwners: Call<{ from: number; to: number; owners: Uint32Array }>;
  fitPlanes: Call<{ depths: Reals; areMeans: boolean; fitted: Fitted; only?: Uint32Array }>;
  gatherValues: Call<{ values: number | Reals; sums: Reals }>;
  gatherWater: Call<{ onPixels: Reals; means: Reals; greatest: Reals }>;
}
