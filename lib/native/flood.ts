// The 2D solver, as native/binding/flood_setup.cpp reads it. Everything is SI, and heights are above a datum.

import type { Series } from '../core/index.js';
import type { Solver } from './solver.js';

export type Reals = Float32Array | Float64Array;

/** Water no deeper than this, in metres, stays where it is. */
export const DRY_DEPTH = 1e-6;

export const SIDES = ['west', 'east', 'south', 'north'] as const;

export const BOUNDARY_LAWS = [
  'level',
  'outflow-level',
  'depth',
  'discharge',
  'unit-discharge',
  'velocity',
  'froude',
  'normal-depth',
  'free',
] as const;

export interface BoundarySetup {
  /** Index into BOUNDARY_LAWS. */
  law: number;
  cells: Uint32Array;
  /** Indices into SIDES. */
  sides: Uint32Array;
  cosines: Float64Array;
  skews: Float64Array;
  value: Series;
  depth: Series;
  account: Float64Array;
}

export interface InflowSetup {
  cells: Uint32Array;
  discharge: Series;
  account: Float64Array;
}

export interface RainSetup {
  rate: Series;
  frames?: Reals[];
  columnOffsets?: Uint32Array;
  rowOffsets?: Uint32Array;
}

export interface SoilSetup {
  conductivity: number | Reals;
  storage?: number | Reals;
  soaked?: Float64Array;
}

export interface GainSetup {
  rain?: RainSetup;
  soil?: SoilSetup;
  scratch?: Reals;
  account: Float64Array;
}

export interface SectionSetup {
  cells: Uint32Array;
  sides: Uint32Array;
  signs: Float64Array;
  crossing: Float64Array;
}

/** See native/flood/hazards.h. */
export type HazardArray =
  'arrival' | 'wetSeconds' | 'timeOfMax' | 'speedSquared' | 'dischargeSquared' | 'level' | 'head';

export interface HazardSetup extends Partial<Record<HazardArray, Reals>> {
  wetDepth: number;
  lastWet: Reals;
}

/** The arrays of one value per cell. They share one element type. */
export interface PatchArrays {
  bed: Reals;
  roughness: number | Reals;
  depth: Reals;
  remainder: Reals;
  qx: Reals;
  qy: Reals;
  maxDepth: Reals;
}

export interface FloodSetup extends PatchArrays {
  nx: number;
  ny: number;
  dx: number;
  dy: number;
  clock: Float64Array;
  order: number;
  threads: number;
  simd: string;
  boundaries: BoundarySetup[];
  inflows: InflowSetup[];
  gain: GainSetup;
  gauges: { cells: Uint32Array; interval?: number };
  sections: SectionSetup[];
  hazards?: HazardSetup;
}

export interface FloodExports {
  /** Tells the system how a new field will be used, before it is first touched. */
  adviseField(field: Reals): void;
  /** A reading is the time, then depth, qx and qy of every gauge, then discharge and volume of every section. */
  FloodSolver: new (
    setup: FloodSetup,
  ) => Solver;
}
