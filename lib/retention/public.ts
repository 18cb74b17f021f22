// What `freshet/retention` exports.

export { type BasinOptions, type DrainedArea, type LandUse, RUNOFF_COEFFICIENTS } from './options.js';
export type { Measure } from './quantities.js';
export { basinReport } from './report.js';
export { type RetentionBasin, sizeRetentionBasin } from './size.js';
export { type BasinSweep, sweepRetentionBasin } from './sweep.js';
