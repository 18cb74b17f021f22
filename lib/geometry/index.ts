export { type Bounds, boundsOf } from './bounds.js';
export {
  describePoint,
  type Numbers,
  newDoubles,
  shortNumber,
  toDoubles,
  toFiniteDoubles,
} from './numbers.js';
export { type LineProjection, Polyline } from './polyline.js';
export { between, checkPoint, leftOf, planDistance, ringsHold, shareAlong } from './segments.js';
export {
  linesOf,
  type Position,
  polygonsOf,
  type Rings,
  type Shapes,
  shapesSchema,
  writtenShapes,
} from './shapes.js';
