export { addon, type InstructionSet } from './addon.js';
export * from './flood.js';
export { chooseInstructionSet } from './simd.js';
export type { NativePointIndex } from './spatial.js';
