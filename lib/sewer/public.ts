export type { BoxProfile, StandardProfile } from './profiles.js';
export { type FlowConditions, type SewerFlow, SewerSection, type WettedSection } from './section.js';
export type { SewerShape } from './shapes.js';
export { readSwmmCurve, writeSwmmCurves } from './swmm-curves.js';
export type { SwmmShape } from './swmm-shapes.js';
export type { OutlinePart } from './trace.js';
