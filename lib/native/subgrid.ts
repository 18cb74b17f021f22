import type { Fitted } from './planes.js';

type Reals = Float32Array | Float64Array;

interface Lattice {
  nx: number;
  ny: number;
  dx: number;
  dy: number;
}

/** Cells of `factor` × `factor` pixels. `tabulateGround` fills the last three arrays. */
export interface SubgridSetup {
  pixels: Lattice;
  factor: number;
  pixelBed: Reals;
  /** By pixel: which of the nine cells around it holds its water. */
  owners: Uint8Array;
  /** The lowest pixel of each cell. */
  bed: Reals;
  tables: Reals;
}

type Call<Given> = (subgrid: SubgridSetup, given: Given & { threads: number }) => void;

/** native/flood/cells/subgrid says what each of them does. */
export interface SubgridExports {
  subgridTableSize(cells: Lattice): number;
  tabulateGround: Call<{ hidden: Reals }>;
  tabulateRoughness: Call<{ roughness: number | Reals }>;
  listAnchors: Call<{ x: Reals; y: Reals }>;
  listOwners: Call<{ from: number; to: number; owners: Uint32Array }>;
  fitPlanes: Call<{ depths: Reals; areMeans: boolean; fitted: Fitted; only?: Uint32Array }>;
  gatherValues: Call<{ values: number | Reals; sums: Reals }>;
  gatherWater: Call<{ onPixels: Reals; means: Reals; greatest: Reals }>;
}
