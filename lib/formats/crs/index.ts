export { crsFromArcInfo } from './arcinfo.js';
export { definitionOfCode, geodeticCode, verticalUnitOfCode } from './catalogue.js';
export type { CrsDefinition, Geodetic } from './definition.js';
export {
  type CrsDescription,
  crsFromWkt,
  crsOfDefinition,
  crsToWkt,
  type DeclaredCrs,
  definitionOf,
  describeCrs,
  epsgCodes,
  nameOfCrs,
  sameCrs,
} from './identify.js';
export { isLength, type Projection, utm } from './projections.js';
export { type LengthUnit, METRE, unitNamed, unitOfCode, unitOfSize } from './units.js';
