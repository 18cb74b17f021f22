export { readPointCloud, writePointCloud } from './cloud-files.js';
export { type CrsDescription, crsToWkt, describeCrs, nameOfCrs, sameCrs } from './crs/index.js';
export { contentOf, contentOfName } from './file-kinds.js';
export { type NpyHeader, parseNpyHeader } from './npy-header.js';
export type { Quantity } from './quantities.js';
export {
  type ReadRasterOptions,
  readMultiBlockRaster,
  readRaster,
  readRasterHeader,
  readRasterSchema,
  writeRaster,
} from './raster-files.js';
export type { RasterHeader } from './raster-format.js';
export { holdsBlocks } from './raster-registry.js';
export { type ReadSeriesOptions, readSeries } from './series.js';
export {
  type DatedColumns,
  type DatedTable,
  dateColumns,
  factorOf,
  isMissing,
  isNumber,
  namedColumn,
  parseHeading,
  parseStart,
  type Row,
  readDatedTable,
  readRows,
  readTable,
  readTimes,
  scaled,
  Table,
  timeColumns,
  wordsOf,
} from './table/index.js';
export { readText } from './text.js';
export {
  type NamedPoint,
  type ReadPointsOptions,
  type ReadVectorsOptions,
  readPoints,
  readVectors,
  type Vectors,
  type WriteVectorsOptions,
  writeVectors,
} from './vector-files.js';
export { positionsOf, type Shape } from './vector-format.js';
export { hasCoordinates } from './vertex-list.js';
export { type TableCell, writeTable } from './write-table.js';
