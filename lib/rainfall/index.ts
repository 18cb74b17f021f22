export { patternsFor } from './patterns.js';
export * from './public.js';
export { readRainSchema } from './read.js';
export {
  curveOf,
  oneRainSource,
  pathFrom,
  type RainCurve,
  rainSourceShape,
  readRainSource,
  writtenSourceShape,
} from './source.js';
export { designStormShape } from './storm.js';
export { describeMisfit } from './table-depths.js';
export { alignColumns, formatMinutes } from './text.js';
