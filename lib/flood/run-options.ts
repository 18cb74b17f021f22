import { z } from 'zod';
import { oneOf, optionsObject, valueThat } from '../core/index.js';
import { steadySchema } from './steady.js';

/** How far a run has come. */
export interface Progress {
  time: number;
  steps: number;
  /** From 0 to 1; NaN for a run that only a steady state ends. */
  fraction: number;
}

/** How a run ended. */
export interface RunResult {
  reason: 'time' | 'steps' | 'steady';
  time: number;
  steps: number;
}

const callback = <Signature>(): z.ZodType<Signature, Signature> =>
  valueThat<Signature>('a function', (value) => typeof value === 'function');

const storeSchema = oneOf('a path or { path, ... }', [
  z.string().min(1),
  optionsObject({
    path: z.string().min(1),
    lastOnly: z.boolean().optional().describe('Keep only the record at the end'),
    resume: z.boolean().optional().describe('Go on from where the run in that store was stopped or killed'),
    overwrite: z.boolean().optional().describe('Replace a store that is there'),
  }).refine(({ resume, overwrite }) => !(resume && overwrite), 'expected resume or overwrite, not both'),
]);

export const runSchema = optionsObject({
  until: z.number().optional().describe('The time to stop at (s)'),
  steps: z.int().min(0).optional().describe('The most steps that this call may take'),
  steady: steadySchema.optional().describe('Stop when the flow no longer changes'),
  every: z.number().positive().optional().describe('Seconds between records, counted from time 0'),
  everySteps: z.int().min(1).optional().describe('Steps between records, counted from step 0'),
  store: storeSchema.optional().describe('The folder of a results store that takes the records'),
  onRecord: callback<(record: { time: number; steps: number }) => unknown>().optional(),
  onProgress: callback<(progress: Progress) => unknown>().optional(),
  signal: valueThat<AbortSignal>('an AbortSignal', (value) => 'aborted' in Object(value)).optional(),
}).refine(
  ({ until, steps, steady }) => until !== undefined || steps !== undefined || steady,
  'expected until, steps or steady, to say when to stop',
);

/** When a run stops, at whichever of `until`, `steps` and `steady` comes first, and who hears of it. */
export type RunOptions = z.input<typeof runSchema>;

export type CheckedRun = z.output<typeof runSchema>;
