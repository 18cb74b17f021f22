export type { DerivedField } from './derived.js';
export { DrainageResults, type NetworkMap, type NetworkRecord } from './drainage-results.js';
export { holdsMesh, MESH_ARRAYS, ON_A_MESH, readFaceRecord, readFaces } from './faces.js';
export {
  ARR_HAZARD,
  classifyHazard,
  type HazardTable,
  hazardClassNames,
  hazardTableSchema,
  UK_HAZARD,
} from './hazard-classes.js';
export type { CellHistory } from './history.js';
export type { LineHydrograph } from './hydrograph.js';
export { companionPath, editionIn, isStore, modelIn, STORE_NAME } from './open.js';
export type { ExportOptions, WetOptions } from './options.js';
export { type FloodOutline, outlineOf } from './outline.js';
export { PLANE_FIELDS, paintOf } from './planes.js';
export {
  describeQuantity,
  FLOOD_MAP_NAMES,
  FLOOD_MAPS,
  type FloodMapName,
  HAZARD_MAP_NAMES,
  HAZARD_MAPS,
  type HazardMapName,
  WET_THRESHOLD,
} from './quantities.js';
export type { RangeOptions } from './range.js';
export type { RegionOptions } from './region.js';
export { type ResultRecord, Results } from './results.js';
export {
  RIVER_FIELDS,
  type RiverFeatures,
  type RiverField,
  type RiverHistory,
  type RiverRecord,
  RiverResults,
  readCellRecords,
} from './river-results.js';
export { keyOf, placesOf, type Sampling } from './sampling.js';
export type { ResultEvent } from './source.js';
export { type Stair, staircaseAlong } from './staircase.js';
export { cellRow, removeStore, type StoreOptions } from './store/create.js';
export { Lock } from './store/lock.js';
export { type NewEvent, type NewRecord, ResultsWriter } from './store/writer.js';
export {
  type CellValues,
  StoreWriter,
  type StoreWriterOptions,
  type WrittenEvent,
  type WrittenRecord,
} from './store-writer.js';
