// The 1D solver, as native/binding/river_setup.cpp reads it. Everything is SI.

import type { Series } from '../core/index.js';
import type { BasinSetup, PlaceSetup, RiverLinkSetup, StructureSetup, WorksSetup } from './river-works.js';
import type { Outcome, Solver } from './solver.js';
import { Struct } from './struct.js';

/** A layer of a cross-section: `Layer` in native/hydraulics/layer.h. */
export const LAYER = new Struct([
  'depth',
  'area',
  'width',
  'widening',
  'perimeter',
  'lengthening',
  'manning',
  'roughening',
  'fastest',
]);

/** What is linear in a layer of a compound section. */
export const SHARES = ['carrying', 'left', 'right', 'response', 'sway', 'speed', 'hull'] as const;

/** `Spread` in native/river/table.h. */
export const SPREAD = new Struct([
  ...SHARES.flatMap((share) => [`${share}.base`, `${share}.gain`] as const),
  'calm',
]);

export const FRICTION_MEANS = ['conveyance', 'arithmetic', 'geometric', 'harmonic'] as const;

export const JUNCTION_BALANCES = ['level', 'energy', 'momentum'] as const;

export const END_LAWS = [
  'wall',
  'level',
  'depth',
  'discharge',
  'froude',
  'normal-depth',
  'rating',
  'free',
  'mobile-dam',
] as const;

export const STRUCTURE_LAWS = ['weir', 'gate', 'box-culvert', 'pipe-culvert'] as const;

export interface EndSetup {
  /** Twice the number of the channel, plus one at its downstream end. */
  end: number;
  /** Index into END_LAWS. */
  law: number;
  value: Series;
  depth: Series;
  dam?: StructureSetup;
  account: Float64Array;
  /** On which an inflow with no depth comes at normal depth, where that is supercritical. */
  slope?: number;
  /** That it opens into, and whose level it has. */
  basin?: PlaceSetup;
}

/** See native/river/junction.h. */
export interface JunctionSetup {
  branches: Record<'end' | 'length' | 'cosine' | 'contraction' | 'expansion' | 'share', number>[];
  /** Index into JUNCTION_BALANCES. */
  balance: number;
  trunk: number;
}

export interface InlineSetup extends StructureSetup {
  /** The one above it. */
  channel: number;
  sill: Series;
  height: Series;
  discharge: Float64Array;
  /** In place of its one law. */
  crossing?: WorksSetup;
  /** A level above it that it holds, in place of any law. */
  pool?: number;
}

export interface LateralSetup {
  cells: Uint32Array;
  shares: Float64Array;
  discharge: Series;
  account: Float64Array;
  /** In the gap behind its cell, at the river's own speed. */
  joins?: boolean;
}

/** One value per cell. */
export type RiverWater = Record<'area' | 'discharge' | 'depth' | 'passing' | 'maxDepth', Float64Array>;

export interface RiverSetup extends RiverWater {
  layers: Float64Array;
  /** Of the first layers, which are those of compound sections. */
  spreads?: Float64Array;
  /** Index into FRICTION_MEANS. */
  frictionMean?: number;
  cells: Record<'firstLayer' | 'endLayer', Uint32Array> &
    Record<'bed' | 'behind' | 'ahead' | 'grain' | 'contraction' | 'expansion', Float64Array> &
    Partial<Record<'longerLeft' | 'longerRight', Float64Array>>;
  /** The count of cells up to the end of each channel. */
  channelEnds: Uint32Array;
  clock: Float64Array;
  simd: string;
  /** An advance by no steps then moves the water towards a steady flow, from a guess the first time. */
  seeksSteadyFlow?: boolean;
  /** The time at which its structures and links then stand. */
  heldAt?: number;
  basins?: BasinSetup[];
  links?: RiverLinkSetup[];
  boundaries: EndSetup[];
  junctions: JunctionSetup[];
  structures: InlineSetup[];
  inflows: LateralSetup[];
}

export interface RiverSolver extends Solver {
  /** One step on the calling thread. A `dt` of 0 leaves its length to the flow. */
  step(dt: number): number | Pick<Outcome, 'ending' | 'cell' | 'dt'>;
}

export interface RiverExports {
  RiverSolver: new (setup: RiverSetup) => RiverSolver;
}
