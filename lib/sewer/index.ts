export * from './public.js';
export { sewerShapeSchema } from './shapes.js';
