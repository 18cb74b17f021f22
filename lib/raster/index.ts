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
} from './element-types.js';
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
export { MultiBlockRaster } from './multi-block.js';
export { PointCloud, type PointColumns } from './point-cloud.js';
export { Raster, type RasterOptions } from './raster.js';
export { rasterSchema } from './schema.js';
