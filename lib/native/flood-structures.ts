// The structures of the 2D solver, as native/binding/flood/structures.cpp reads them.

import type { Series } from '../core/index.js';
import type { BarrelDetails } from './river-works.js';

export const LINK_LAWS = ['opening', 'powers', 'pump', 'pump-curve'] as const;

/** See native/hydraulics/structure.h. */
export interface OpeningSetup extends BarrelDetails {
  /** Index into STRUCTURE_LAWS. */
  law: number;
  width: number;
  coefficient: number;
  sill?: number;
  height?: number;
  length?: number;
  roughness?: number;
  fall?: number;
  /** Of a weir, or of a gate's top. */
  isSharp?: boolean;
}

/** One side of each of some cells: on a raster the west or the south one. Each series adds to the values of every face. */
export interface ThinSetup {
  cells: Uint32Array;
  sides: Uint32Array;
  sills: Float64Array;
  heights: Float64Array;
  cosines: Float64Array;
  sines: Float64Array;
  opening: OpeningSetup;
  top?: number;
  topCoefficient: number;
  spansChannel: boolean;
  /** See `Piers` in native/hydraulics/piers.h. */
  piers?: Record<'blocked' | 'drag' | 'yarnell' | 'formLoss', number>;
  sill: Series;
  height: Series;
  /** On subgrid terrain it counts its own flow. The signs are those of water that leaves each pixel. */
  meter?: { signs: Float64Array; crossing: Float64Array };
}

/** See native/flood/features/structures/link.h. */
export interface LinkSetup {
  from: Uint32Array;
  to: Uint32Array;
  /** Index into LINK_LAWS. */
  law: number;
  opening?: OpeningSetup;
  count?: number;
  crest?: number;
  coefficients?: Float64Array;
  exponents?: Float64Array;
  pump?: Series;
  startLevel?: number;
  stopLevel?: number;
  isOneWay: boolean;
  carriesMomentum: boolean;
  jet?: { area: number; x: number; y: number };
  state: Float64Array;
  crossing: Float64Array;
  account?: Float64Array;
}

export interface BreachSetup {
  cells: Uint32Array;
  ground: Float64Array;
  /** Indices into the thin structures, and into the faces of each. */
  levees: Uint32Array;
  faces: Uint32Array;
  /** Nearest and farthest, for each cell and then for each face. */
  reaches: Float64Array;
  sill: number;
  duration: number;
  earliest: number;
  level: number;
  watched: Uint32Array;
  start: Float64Array;
}

export interface BuildingsSetup {
  buildings: { cells: Uint32Array; ground: Float64Array; around: Uint32Array }[];
  depth: number;
  speed: number;
  discharge: number;
  collapses: Float64Array;
}

export interface TerrainChangeSetup {
  cells: Uint32Array;
  offset: Series;
  frames: Float64Array[];
}

export interface FloodStructuresSetup {
  thin: ThinSetup[];
  links: LinkSetup[];
  breaches: BreachSetup[];
  buildings: BuildingsSetup[];
  terrainChanges: TerrainChangeSetup[];
}
