export { Flood } from './flood.js';
export type { Gauge } from './gauges.js';
export type { Balance, Exchange } from './ledger.js';
export { type FloodOptions, floodOptionsSchema } from './options.js';
export type { Progress, RunOptions, RunResult } from './run.js';
export { steadySchema } from './steady.js';
export { warningsOf } from './warnings.js';
