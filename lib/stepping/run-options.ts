import { z } from 'zod';
import { valueThat } from '../core/index.js';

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

/** The options of `run` that every model takes. */
export const runShape = {
  until: z.number().optional().describe('The time to stop at (s)'),
  steps: z.int().min(0).optional().describe('The most steps that this call may take'),
  every: z.number().positive().optional().describe('Seconds between records, counted from time 0'),
  everySteps: z.int().min(1).optional().describe('Steps between records, counted from step 0'),
  onRecord: callback<(record: { time: number; steps: number }) => unknown>().optional(),
  onProgress: callback<(progress: Progress) => unknown>().optional(),
  signal: valueThat<AbortSignal>('an AbortSignal', (value) => 'aborted' in Object(value)).optional(),
};

export type Schedule = z.output<z.ZodObject<typeof runShape>>;
