// The 2D solver, as native/binding/flood/ reads it. Everything is SI, and heights are above a datum.

import type { Series } from '../core/index.js';
import type { CoupledDrainageSetup } from './drainage.js';
import type {
  FluidSetup,
  ForcesSetup,
  IncomingWaveSetup,
  MovingOutlinesSetup,
  MovingPatchSetup,
  NonHydrostaticSetup,
  PuddleSetup,
  SedimentSetup,
  TurbulenceSetup,
} from './flood-physics.js';
import type { FloodStructuresSetup } from './flood-structures.js';
import type { RiverSetup } from './river.js';
import type { Outcome, Solver } from './solver.js';
import { Struct } from './struct.js';
import type { SubgridSetup } from './subgrid.js';

export type Reals = Float32Array | Float64Array;

/** Water no deeper than this, in metres, stays where it is. */
export const DRY_DEPTH = 1e-6;

/** What a rank blames for a failure whose cell lies beyond its rows. */
export const ELSEWHERE = 2 ** 32 - 1;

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
  'wave',
] as const;

export interface BoundarySetup {
  /** Index into BOUNDARY_LAWS. */
  law: number;
  cells: Uint32Array;
  /** Indices into SIDES, or the numbers of the sides of polygons. */
  sides: Uint32Array;
  cosines: Float64Array;
  skews: Float64Array;
  value: Series;
  depth: Series;
  account: Float64Array;
  wave?: IncomingWaveSetup;
  isNonHydrostatic?: boolean;
}

export interface InflowSetup {
  cells: Uint32Array;
  discharge: Series;
  account: Float64Array;
}

export interface RainSetup {
  rate: Series;
  frames?: Reals[];
  /** Without it there is a frame for each knot. */
  frameOfKnot?: Uint32Array;
  columnOffsets?: Uint32Array;
  rowOffsets?: Uint32Array;
}

/** See native/flood/scheme/soil/soil.h. */
export type SoilParameter =
  | 'conductivity'
  | 'storage'
  | 'excess'
  | 'decay'
  | 'initialLoss'
  | 'abstraction'
  | 'retention'
  | 'capacity'
  | 'sealed';

export interface SoilSetup extends Partial<Record<SoilParameter, number | Reals>> {
  soaked?: Float64Array;
  spent?: Float64Array;
}

export interface GainSetup {
  rain?: RainSetup;
  /** The solver pauses short of this time, for the frames to be refilled. */
  rainUntil?: number;
  soil?: SoilSetup;
  /** The area that drains onto each cell, over its own. */
  roofs?: Reals;
  account: Float64Array;
}

/** What has crossed a section or a structure: native/flood/loop/gauges.h. Its volume is the sum of two parts. */
export const CROSSING = new Struct(['volume', 'dropped', 'discharge', 'peak', 'timeOfPeak']);

export interface SectionSetup {
  cells: Uint32Array;
  sides: Uint32Array;
  signs: Float64Array;
  crossing: Float64Array;
  isOneWay: boolean;
}

/** See native/flood/cells/nest/layout.h. */
export interface NestingSetup {
  plans: { factor: number; order: number; friction: number; froudeCap?: number }[];
  owners: Uint8Array;
  column: number;
  row: number;
}

export const TILE_CELLS = 64;
export const MOST_SIDES = 16;
export const NO_TWIN = 2 ** 32 - 1;

/** See native/flood/cells/mesh/topology.h. */
export type MeshSetup = Record<'firstSides' | 'twins', Uint32Array> &
  Record<'centreX' | 'centreY' | 'areas' | 'cornerX' | 'cornerY', Float64Array>;

/** For these three, see native/coupling/river_partner.h. */
export type BankSetup = Record<'cells' | 'behind' | 'ahead', Uint32Array> &
  Record<'shares' | 'lengths' | 'crests' | 'crossing', Float64Array> & {
    coefficient: number;
    isSharp?: boolean;
  };

export interface RiverEndSetup {
  boundary: number;
  cells: Uint32Array;
  outwardX: number;
  outwardY: number;
  crossing: Float64Array;
}

export interface CoupledRiverSetup {
  /** The time until which what spills over its banks is no peak. */
  settlesAt?: Float64Array;
  name: string;
  datum: number;
  river: RiverSetup;
  account: Float64Array;
  banks: BankSetup[];
  ends: RiverEndSetup[];
  /** Outfalls of a pipe network, each with a `DRAIN_PORT`. */
  mouths?: { section: number; port: Float64Array }[];
}

/** See native/flood/scheme/hazards.h. */
export type HazardArray =
  'arrival' | 'wetSeconds' | 'timeOfMax' | 'speedSquared' | 'dischargeSquared' | 'level' | 'head' | 'rating';

export interface HazardSetup extends Partial<Record<HazardArray, Reals>> {
  wetDepth: number;
  lastWet: Reals;
}

/** The arrays of one value per cell. They share one element type. */
export interface CellArrays {
  bed: Reals;
  roughness: number | Reals;
  depth: Reals;
  remainder: Reals;
  qx: Reals;
  qy: Reals;
  maxDepth: Reals;
}

/** Which cells there are: the squares of a lattice, perhaps in blocks or split over ranks, or the polygons of a mesh. */
export interface CellsSetup {
  lattice?: { nx: number; ny: number; dx: number; dy: number };
  nesting?: NestingSetup;
  /** The rows that this rank steps, among those that it holds from the flood's `firstRow` on. */
  split?: { table: object; rank: number; size: number; firstRow: number; from: number; to: number };
  mesh?: MeshSetup;
  /** With it, the roughness, the soil and the roofs are by pixel. Lists name pixels, but for sections and gauges. */
  subgrid?: SubgridSetup;
}

export interface NumericsSetup {
  order: number;
  limiter: number;
  courant: number;
  fixedStep?: number;
  /** On a mesh. */
  localSteps?: boolean;
  /** Index into BED_FRICTION_LAWS. */
  friction: number;
  slopeCorrection?: boolean;
  froudeCap?: number;
}

/** One key for each entry of `kFloodFeatures` in native/binding/flood/features.h. Lists name cells of the whole flood. */
export interface FeaturesSetup {
  inflows?: InflowSetup[];
  structures?: FloodStructuresSetup;
  rivers?: CoupledRiverSetup[];
  drainage?: CoupledDrainageSetup;
  boundaries?: BoundarySetup[];
  sections?: SectionSetup[];
  hazards?: HazardSetup;
  /** Each of the further `values` is one number in a partner's memory. */
  gauges?: {
    cells: Uint32Array;
    pixels?: Uint32Array;
    crossings: Float64Array[];
    values: Float64Array[];
    interval?: number;
  };
  fluid?: FluidSetup;
  forces?: ForcesSetup;
  gain?: GainSetup;
  roughnessByDepth?: Record<'shallow' | 'deep' | 'shallowUpTo' | 'perMetre', Reals>;
  wallRoughness?: number;
  puddles?: PuddleSetup;
  movingOutlines?: MovingOutlinesSetup;
  movingPatches?: MovingPatchSetup[];
  secondaryFlow?: { viscosity?: number; profileX: Reals; profileY: Reals };
  sediment?: SedimentSetup;
  turbulence?: TurbulenceSetup;
  steepBed?: { pressure: Reals; suction: Float64Array };
  nonHydrostatic?: NonHydrostaticSetup;
}

export interface FloodSetup extends CellArrays, CellsSetup, NumericsSetup, FeaturesSetup {
  clock: Float64Array;
  threads: number;
  simd: string;
}

/** The length of a step, or why it was not taken. */
export type Step = number | Pick<Outcome, 'ending' | 'cell' | 'dt'>;

export interface FloodSolver extends Solver {
  /** One step on the calling thread. A `dt` of 0 leaves its length to the flow. */
  step(dt: number): Step;
  /** Takes up new inflows, boundaries' values or puddles' anchors, and the ground if `bed` is among them. */
  change(parts: Partial<FloodSetup>): void;
  /** Blocks step arrays of their own. This brings the set-up's up to date, and lets what is then written count. */
  show(): void;
  /** A reading as of now, without its time. */
  readGauges(): Float64Array;
}

export interface FloodExports {
  /** Tells the system how a new field will be used, before it is first touched. */
  adviseField(field: Reals): void;
  /** A reading is the time, then depth, qx, qy and bed of every gauge, then discharge and volume of every crossing, then the further values. */
  FloodSolver: new (
    setup: FloodSetup,
  ) => FloodSolver;
}
