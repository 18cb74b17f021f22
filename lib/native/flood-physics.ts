// The optional physics of the 2D solver, as native/binding/flood/ reads it.

import type { Series } from '../core/index.js';
import { Struct } from './struct.js';

type Reals = Float32Array | Float64Array;

export const BED_FRICTION_LAWS = [
  'manning',
  'chezy',
  'colebrook',
  'barr',
  'bathurst',
  'bathurst-colebrook',
] as const;
export const TURBULENCE_MODELS = ['constant', 'fischer', 'smagorinsky', 'k-epsilon'] as const;
export const BED_LOAD_LAWS = ['meyer-peter-muller', 'rickenmann', 'grass'] as const;

/** See native/hydraulics/resistance.h and native/flood/features/fluid.h. */
export interface FluidSetup {
  yieldStress?: number;
  viscosity?: number;
  coulomb?: number;
  porePressure?: number;
  consolidationTime?: number;
}

export interface ForcesSetup {
  coriolis?: number;
  wind?: { speed: Series; direction: Series; drag?: number; density: number };
  bodyForce?: { x: number | Reals; y: number | Reals };
}

export interface PuddleSetup {
  every: number;
  depth: number;
  maxVolume: number;
  anchors: Uint32Array;
  account: Float64Array;
}

export interface TurbulenceSetup {
  /** Index into TURBULENCE_MODELS. */
  model: number;
  coefficient: number;
  maxViscosity?: number;
  wallsHold: boolean;
  viscosity: Reals;
  energy?: Reals;
  dissipation?: Reals;
}

export interface SedimentSetup {
  /** Index into BED_LOAD_LAWS. */
  law: number;
  coefficient: number;
  exponent?: number;
  diameter?: number;
  relativeDensity?: number;
  criticalShields?: number;
  friction?: number;
  porosity: number;
  wetSlope: number;
  drySlope: number;
  floor?: Reals;
  remainder: Reals;
  /** One for each open boundary. */
  boundaries: { cells: Uint32Array; sides: Uint32Array; supply?: Series; rise?: Series }[];
  account: Float64Array;
}

/** See native/flood/features/boundaries/wave.h. */
export interface IncomingWaveSetup {
  rise: Series;
  amplitude: number;
  frequency: number;
}

/** See native/flood/features/waves/non_hydrostatic.h. */
export const WAVE_RECORD = new Struct(['usualStep', 'squares', 'byDepth', 'byCell', 'mostRounds']);

export type NonHydrostaticSetup = Record<
  'pressure' | 'earlier' | 'pushX' | 'pushY' | 'owedX' | 'owedY' | 'broken',
  Reals
> & {
  record: Float64Array;
};

/** See native/flood/features/steep_bed.h. */
export const SUCTION = new Struct(['head', 'cell']);

/** For the rest, see native/flood/features/moving/. */
export type PathSetup = Record<'x' | 'y' | 'turn' | 'fastest', Series>;

export const OUTLINE_RECORD = new Struct(['isPlaced', 'isAground', 'agroundTime', 'agroundCell']);

export interface OutlineSetup {
  path: PathSetup;
  rings: Record<'x' | 'y', Float64Array>[];
  draught: number;
  top: number;
}

export interface MovingOutlinesSetup {
  outlines: OutlineSetup[];
  ground: Reals;
  record: Float64Array;
}

export type PatchRasterSetup = Record<'nx' | 'ny' | 'dx' | 'dy' | 'x0' | 'y0', number> & {
  values: Float64Array;
};

export interface MovingPatchSetup
  extends Partial<Record<'pressure' | 'stressX' | 'stressY', PatchRasterSetup>> {
  path: PathSetup;
  strength: Series;
}
