export { type Bounds, boundsOf } from './bounds.js';
export { linesOf, type Position, polygonsOf, type Rings, type Shapes, shapesSchema } from './shapes.js';
