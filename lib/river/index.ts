export type { RiverOptions } from './options.js';
export { River, type RiverGauge, type RiverProfile, type RiverRunOptions } from './river.js';
export type { SteadyOptions } from './steady.js';
