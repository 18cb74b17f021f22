export type { ComponentChoice, ComponentOptions, Components } from './components.js';
export type { ContourLevels, Contours } from './contours.js';
export { firstCentreFrom, mergeRuns, type Run, runsInCircle, runsInPolygon } from './cover.js';
export {
  ARRAY_CLASSES,
  allocate,
  canHold,
  isFloatType,
  RASTER_TYPES,
  type RasterArrays,
  type RasterData,
  type RasterType,
  typeOfArray,
} from './element-types.js';
export {
  boundsOfGrids,
  boundsOfRows,
  cut,
  gridOver,
  refuseSwollen,
  type Window,
  windowOver,
} from './extent.js';
export type { FillOptions } from './fill-shapes.js';
export {
  cellAt,
  centreX,
  centreY,
  checkGrid,
  describeCell,
  describeGrid,
  describePoint,
  type Grid,
  intervalAt,
  sameCells,
} from './grid.js';
export type { HillshadeOptions } from './hillshade.js';
export { floatCopy, realsOf } from './layer.js';
export { type BlockOptions, MultiBlockRaster } from './multi-block.js';
export type { NearestOptions, Neighbours, SearchOptions } from './neighbours.js';
export { PointCloud, type PointColumns } from './point-cloud.js';
export { Raster, type RasterOptions, rasterOf } from './raster.js';
export { gridIn, middleOf, movedBounds, onGrid, type ReprojectRasterOptions } from './reproject.js';
export type { MosaicOptions, ResampleOptions } from './resample.js';
export { inRows, type RasterRows, reusedRoom } from './rows.js';
export type { Profile, SampleOptions } from './sample.js';
export type { ScatterOptions } from './scatter.js';
export { rasterSchema } from './schema.js';
export type { CellCondition } from './select.js';
export type { RasterStatistics } from './statistics.js';
export type { Surface } from './surface.js';
export { threadsSchema } from './threads.js';
export { WARP_METHODS, type WarpMethod, warp } from './warp.js';
