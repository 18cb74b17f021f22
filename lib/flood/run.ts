import { z } from 'zod';
import { FreshetError, invalidArgument, optionsObject, parseOptions, valueThat } from '../core/index.js';
import type { Model } from './model.js';
import { SteadyWatch, steadySchema } from './steady.js';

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

const runSchema = optionsObject({
  until: z.number().optional().describe('The time to stop at (s)'),
  steps: z.int().min(0).optional().describe('The most steps that this call may take'),
  steady: steadySchema.optional().describe('Stop when the flow no longer changes'),
  every: z.number().positive().optional().describe('Seconds between records, counted from time 0'),
  onRecord: callback<(record: { time: number; steps: number }) => unknown>().optional(),
  onProgress: callback<(progress: Progress) => unknown>().optional(),
  signal: valueThat<AbortSignal>('an AbortSignal', (value) => 'aborted' in Object(value)).optional(),
}).refine(
  ({ until, steps, steady }) => until !== undefined || steps !== undefined || steady,
  'expected until, steps or steady, to say when to stop',
);

/** When a run stops, at whichever of `until`, `steps` and `steady` comes first, and who hears of it. */
export type RunOptions = z.input<typeof runSchema>;

const PROGRESS_MILLISECONDS = 100;

/** The first multiple of `every` after a time. One within rounding of `until` is `until`. */
function nextRecord(time: number, every: number | undefined, until: number): number {
  if (every === undefined) return until;
  const next = Number(((Math.floor((time / every) * (1 + 1e-12)) + 1) * every).toPrecision(15));
  return next < until * (1 - 1e-12) ? next : until;
}

/** Takes a model from record to record. */
export async function runModel(model: Model, options: RunOptions): Promise<RunResult> {
  const parsed = parseOptions(runSchema, options, 'options');
  const { until = Infinity, steps = Infinity, steady, every, onRecord, onProgress, signal } = parsed;
  if (until < model.time) throw invalidArgument('until', `a time from ${model.time} s on`, until);
  const start = { time: model.time, steps: model.steps };
  const lastStep = start.steps + steps;
  const watch = steady ? new SteadyWatch(model, steady) : undefined;

  const failures: unknown[] = [];
  const stop = (failure: unknown): void => {
    failures.push(failure);
    model.stop();
  };
  const abort = (): void => model.stop();
  const report = (fraction: number): void => {
    try {
      onProgress?.({ time: model.time, steps: model.steps, fraction });
    } catch (error) {
      stop(error);
    }
  };
  const fractionDone = (): number =>
    until === Infinity && steps === Infinity
      ? Number.NaN
      : Math.max(
          (model.time - start.time) / (until - start.time) || 0,
          (model.steps - start.steps) / steps || 0,
        );
  const requireGoingOn = (): void => {
    if (failures.length > 0) throw failures[0];
    if (!signal?.aborted) return;
    throw new FreshetError('ABORTED', `the run was stopped at t = ${model.time} s`, { cause: signal.reason });
  };
  const record = async (): Promise<void> => {
    model.record();
    await onRecord?.({ time: model.time, steps: model.steps });
  };

  signal?.addEventListener('abort', abort);
  const timer = onProgress && setInterval(() => report(fractionDone()), PROGRESS_MILLISECONDS);
  try {
    requireGoingOn();
    if (model.steps === 0) await record();
    let reason: RunResult['reason'] | undefined =
      model.time === until ? 'time' : steps === 0 ? 'steps' : undefined;
    while (!reason) {
      requireGoingOn();
      const recordTime = nextRecord(model.time, every, until);
      await model.advance(Math.min(recordTime, watch?.due ?? Infinity), lastStep);
      if (watch?.due === model.time && watch.isSteady()) reason = 'steady';
      else if (model.time === until) reason = 'time';
      else if (model.steps === lastStep) reason = 'steps';
      if (reason || model.time === recordTime) await record();
    }
    report(1);
    if (failures.length > 0) throw failures[0];
    return { reason, time: model.time, steps: model.steps };
  } finally {
    clearInterval(timer);
    signal?.removeEventListener('abort', abort);
  }
}
