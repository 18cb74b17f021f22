export {
  crsFromWkt,
  crsToWkt,
  describeCrs,
  epsgCodes,
  nameOfCrs,
  sameCrs,
} from '../crs/index.js';
export { mostUnpacked, unpacksTooLarge } from './archives.js';
export { readPointCloud, writePointCloud } from './cloud-files.js';
export { readDelftGrid, writeDelftGrid } from './delft-grid.js';
export { isRecord, readDocument, within } from './document.js';
export { contentOf, contentOfName, isFolder } from './file-kinds.js';
export const loadGeoTiffWriter = (): Promise<typeof import('./geotiff/write.js')> =>
  import('./geotiff/write.js');
export const loadWolfVectors = (): Promise<typeof import('./wolf/vec.js')> => import('./wolf/vec.js');
export type { Quantity } from '../core/index.js';
export { warningOption } from '../core/index.js';
export { fortranNumber } from './fortran-numbers.js';
export * from './intake/index.js';
export * from './netcdf/index.js';
export { parseNpyHeader } from './npy-header.js';
export const loadGeoPackageWriter = (): Promise<typeof import('./geopackage/write.js')> =>
  import('./geopackage/write.js');
export const loadRainGridReader = (): Promise<typeof import('./netcdf/rain.js')> =>
  import('./netcdf/rain.js');
export const loadPictureReader = (): Promise<typeof import('./picture.js')> => import('./picture.js');
export {
  nameOfRaster,
  type ReadRasterOptions,
  rasterPathSchema,
  readMultiBlockRaster,
  readRaster,
  readRasterHeader,
  readRasterSchema,
  writeMap,
  writeRaster,
} from './raster-files.js';
export type { RasterHeader } from './raster-format.js';
export { holdsBlocks } from './raster-registry.js';
export { checkPath, chooseLayer, endsIn, refuseLayer, unsupportedFile } from './refusals.js';
export { readFileSeries, readSeries } from './series.js';
export { type FileSeries, type ReadSeriesOptions, seriesShape } from './series-options.js';
export { readPrj, removeOutput } from './sidecars.js';
export { startSchema } from './start.js';
export * from './table/index.js';
export { readText } from './text.js';
export {
  type NamedPoint,
  type ReadPointsOptions,
  type ReadVectorsOptions,
  readPoints,
  readVectors,
  readVectorsInMetres,
  type Vectors,
  type WriteVectorsOptions,
  writeVectors,
} from './vector-files.js';
export { partsOf, positionsOf, type Shape, type SingleFeature } from './vector-format.js';
export { hasCoordinates } from './vertex-list.js';
export { type TableCell, writeTable } from './write-table.js';
