export * from './public.js';
export { formatMinutes } from './rating.js';
export { minimise, WORKSHEETS } from './smoothing.js';
export { curveOf, oneRainSource, type RainCurve, rainSourceShape, readRainSource } from './source.js';
export { designStormSchema } from './storm.js';
