import { z } from 'zod';
import { oneOf, optionsObject } from '../core/index.js';
import { runShape } from '../stepping/index.js';
import { steadySchema } from './steady.js';

const storeSchema = oneOf('a path or { path, ... }', [
  z.string().min(1),
  optionsObject({
    path: z.string().min(1),
    lastOnly: z.boolean().optional().describe('Keep only the record at the end'),
    exact: z.boolean().optional().describe('Keep every bit of every record'),
    resume: z.boolean().optional().describe('Go on from where the run in that store was stopped or killed'),
    overwrite: z.boolean().optional().describe('Replace a store that is there'),
  }).refine(({ resume, overwrite }) => !(resume && overwrite), 'expected resume or overwrite, not both'),
]);

export const runSchema = optionsObject({
  ...runShape,
  steady: steadySchema.optional().describe('Stop when the flow no longer changes'),
  store: storeSchema.optional().describe('The folder of a results store that takes the records'),
}).refine(
  ({ until, steps, steady }) => until !== undefined || steps !== undefined || steady,
  'expected until, steps or steady, to say when to stop',
);

/** When a run stops, at whichever of `until`, `steps` and `steady` comes first, and who hears of it. */
export type RunOptions = z.input<typeof runSchema>;
export type CheckedRun = z.output<typeof runSchema>;
