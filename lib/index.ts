export { FreshetError, type FreshetErrorCode, type Interpolation, type TimeSeries } from './core/index.js';
export {
  type Balance,
  type BreachOptions,
  breachInjector,
  type Exchange,
  Flood,
  type FloodOptions,
  type GateOptions,
  type Gauge,
  gateInjector,
  type Hydrograph,
  type InflowChange,
  type Injection,
  type Injector,
  type NextCall,
  type Progress,
  type RunOptions,
  type RunResult,
} from './flood/index.js';
export { readPoints, readRaster, readSeries, readVectors, writeRaster } from './formats/index.js';
export type { Position, Shapes } from './geometry/index.js';
export type { InstructionSet } from './native/index.js';
export {
  type Grid,
  Raster,
  type RasterArrays,
  type RasterData,
  type RasterOptions,
  type RasterType,
} from './raster/index.js';
export {
  type CellHistory,
  type DerivedField,
  type ExportOptions,
  type FloodOutline,
  type HazardMapName,
  type RangeOptions,
  type RegionOptions,
  type ResultEvent,
  type ResultRecord,
  Results,
  type WetOptions,
} from './results/index.js';
