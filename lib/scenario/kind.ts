// What every kind of model gives to scenario files. To add one: a folder here with a `load` whose simulation
// implements this, and a line in KINDS in scenario.ts.

import * as z from 'zod';
import { FreshetError, optionsObject } from '../core/index.js';
import { startSchema } from '../formats/index.js';
import type { Ranks } from '../native/index.js';
import type { Raster } from '../raster/index.js';
import type { Display, ReportBody } from '../report/index.js';
import {
  type Keeping,
  keepingShape,
  type Revision,
  type RunResult,
  type Schedule,
} from '../stepping/index.js';
import type { Ending, ModelSummary } from './summary.js';

/** A model that has been built from a file. */
export interface Simulation {
  /** When it is to record and stop, and what its store keeps. */
  readonly plan: Plan;
  /** The date of time 0, if it has one. */
  readonly start?: string;
  /** How its results are to be shown. */
  readonly display?: Display;
  /** What was done to its input that needs no warning. */
  readonly notes?: readonly string[];
  /** The model as an earlier edition read its files, if that gave other cells, for a run which that stored. */
  asReadBy?(edition: number): Promise<Simulation>;
  /** Work before the clock starts, and before any result is touched. */
  prepare?(signal?: AbortSignal): Promise<void>;
  run(schedule: Schedule): Promise<RunResult>;
  /** All that the model was built from, files included, to tell it from another. Ask before it runs. */
  identity(): Record<string, unknown>;
  /** How the parts of that identity have come to be treated differently since the first release. */
  revisions(): readonly Revision[];
  /** What `freshet check` prints of it. */
  describe(): string[];
  /** Of a flood. */
  cellSizes?(): Raster;
  /** What is known before the run to be worth a warning, for a run up to a time. */
  warnings(until: number): string[];
  summarise(ended: Ending): ModelSummary;
  /** Writes its tables and maps. Their names belong in FILES, in outputs.ts. */
  write(folder: string, ended: Ending, start?: string): Promise<void>;
  /** What writing them has brought up. */
  lateWarnings?(): string[];
  /** Takes what its report will need of the record that has just been stored. */
  gather?(): Promise<void>;
  /** Loads its part of the report, which reads what the run has written. */
  report(): Promise<ReportBody>;
}

/** Builds a model from the keys of a file, but for `model`. Paths are relative to `folder`. */
export type LoadSimulation = (
  given: Record<string, unknown>,
  folder: string,
  ranks?: Ranks,
  isAsReleased?: boolean,
) => Promise<Simulation>;

export interface Plan {
  schedule: Pick<Schedule, 'steps' | 'every' | 'everySteps'> & { until: number };
  keeping: Keeping;
}

/** The keys that say how long any model runs, and what it records. */
export const planShape = {
  start: startSchema
    .optional()
    .describe('The date of time 0; by default the earliest first row of the dated series'),
  duration: z.number().positive().describe('Seconds to simulate, at most'),
  steps: z.int().min(1).optional().describe('Stop after this many steps'),
  output: optionsObject({
    every: z.number().positive().optional().describe('Seconds between records; by default about 100 in all'),
    everySteps: z.int().min(1).optional().describe('Steps between records'),
    ...keepingShape,
  }).optional(),
};

const MOST_RECORDS = 1e7;
const ROUND_SECONDS = [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 10_800, 21_600, 43_200, 86_400];

/** A round interval that gives a hundred records, or some more. */
function usualInterval(duration: number): number {
  const most = duration / 100;
  const decade = Math.floor(Math.log10(most));
  const decimal = [1, 2, 5].map((digit) => Number(`${digit}e${decade}`));
  return (most < ROUND_SECONDS[0] ? decimal : ROUND_SECONDS).findLast((seconds) => seconds <= most) ?? most;
}

export function planOf(
  { duration, steps, output = {} }: z.output<z.ZodObject<typeof planShape>>,
  gaugeInterval = Infinity,
): Plan {
  const {
    everySteps,
    every = everySteps || !duration ? undefined : usualInterval(duration),
    ...keeping
  } = output;
  if (duration / Math.min(every ?? Infinity, gaugeInterval) > MOST_RECORDS) {
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `scenario: output.every or gaugeInterval asks for more than ${MOST_RECORDS} records`,
    );
  }
  return { schedule: { until: duration, steps, every, everySteps }, keeping };
}
