// Crossings, links and basins of a river, as native/binding/river_works.cpp reads them. Everything is SI.

import type { Series } from '../core/index.js';
import { Struct } from './struct.js';

/** See native/hydraulics/structure.h. */
export interface StructureSetup {
  /** Index into STRUCTURE_LAWS. */
  law: number;
  width: number;
  coefficient: number;
  length: number;
  roughness: number;
  isSharp?: boolean;
}

/** `OpeningRow` in native/hydraulics/bridge.h. */
export const OPENING_ROW = new Struct(['level', 'area', 'carrying', 'conveyance', 'piers']);

/** `CrestPiece` in native/hydraulics/spillway.h. */
export const CREST_PIECE = new Struct(['from', 'to', 'left', 'right', 'coefficient']);

/** `Breach::State` in native/river/installation.h: when it started, or -1, and for how long its held level has been exceeded. */
export const BREACH_STATE = new Struct(['started', 'held']);

/** `Pump::State` there. Its speed goes from 0 to 1. */
export const PUMP_STATE = new Struct(['isOn', 'speed']);

/** `Basin::Water` in native/river/waters.h. */
export const BASIN_WATER = new Struct(['volume', 'maxVolume']);

/** Between two stores of water, which are numbered cells first, then basins. `share` is that of the second. */
export type PlaceSetup = Record<'behind' | 'ahead' | 'share', number>;

/** See native/hydraulics/bridge.h. */
export type BridgeSetup = Record<
  | 'length'
  | 'contraction'
  | 'expansion'
  | 'drag'
  | 'yarnell'
  | 'soffit'
  | 'meanHeight'
  | 'orifice'
  | 'sluice',
  number
> & { rows: Float64Array; byEnergy: boolean };

export interface BarrelDetails {
  /** Of a barrel that is no plain box or pipe: its LAYERs. */
  shape?: Float64Array;
  /** The constants of its inlet in HDS-5. */
  inlet?: Record<'form' | 'k' | 'm' | 'c' | 'y' | 'slope', number>;
}

/** See `Barrels` in native/hydraulics/works.h. */
export type BarrelsSetup = StructureSetup &
  BarrelDetails &
  Record<'sill' | 'height' | 'fall' | 'count' | 'flap', number>;

/** See native/hydraulics/spillway.h and native/river/installation.h. */
export interface GateSetup
  extends Record<
      'sill' | 'width' | 'height' | 'coefficient' | 'openingPower' | 'headPower' | 'orifice' | 'weir',
      number
    >,
    Record<'isSharp' | 'drops' | 'hasTop', boolean> {
  opening: Series;
  control?: Record<
    'opensAbove' | 'closesBelow' | 'openingSpeed' | 'closingSpeed' | 'least' | 'most',
    number
  > & {
    watched: PlaceSetup;
    less?: PlaceSetup;
    state: Float64Array;
  };
}

export interface RiverBreachSetup
  extends Record<'centre' | 'width' | 'bottom' | 'leftSlope' | 'rightSlope' | 'coefficient' | 'top', number>,
    Record<'duration' | 'time' | 'level' | 'heldLevel' | 'heldFor', number> {
  progress: Series;
  watched: PlaceSetup;
  isWatcher: boolean;
  /** A BREACH_STATE. */
  state: Float64Array;
}

export interface WorksSetup {
  crest?: Float64Array;
  isSharp: boolean;
  bridges: BridgeSetup[];
  culverts: BarrelsSetup[];
  gates: GateSetup[];
  rating?: Series;
  release: Series;
  sideSlope?: number;
  breach?: RiverBreachSetup;
}

export interface PumpSetup
  extends Record<'startsAt' | 'stopsAt' | 'startUp' | 'runDown' | 'leastOutlet', number> {
  curve: Series;
  watched: PlaceSetup;
  /** A PUMP_STATE. */
  state: Float64Array;
}

/** See native/river/link.h. It has works or a pump. */
export interface RiverLinkSetup {
  from: PlaceSetup;
  /** Without one, the water leaves the model. */
  to?: PlaceSetup;
  works?: WorksSetup;
  pump?: PumpSetup;
  byEnergy: boolean;
  discharge: Float64Array;
  account: Float64Array;
}

export interface BasinSetup {
  /** As those of a section, with volume for area and surface for width. */
  layers: Float64Array;
  bed: number;
  inflow: Series;
  account: Float64Array;
  /** A BASIN_WATER. */
  water: Float64Array;
  groundwater?: { level: Series; leakance: number; account: Float64Array };
}
