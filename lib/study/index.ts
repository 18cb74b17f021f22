export { type Comparison, compareRuns } from './compare.js';
export { writtenStudySchema } from './options.js';
export { type NetworkStudy, runStudy, type StudySummary } from './study.js';
