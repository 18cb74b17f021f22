import * as z from 'zod';
import {
  FreshetError,
  interpolationSchema,
  optionsObject,
  parseOptions,
  timeSeriesSchema,
} from '../../core/index.js';
import { Drainage } from '../../drainage/index.js';
import { Calendar } from '../calendar.js';
import { readNamedFiles, surveySeries } from '../files.js';
import { readStorm } from '../flood/storm.js';
import { type LoadSimulation, planOf, planShape } from '../kind.js';
import { networkShape, readNetwork, swmmIn } from './network.js';
import { simulationOf } from './simulation.js';

/** A record costs more than the steps between two. The peaks are of all steps anyway. */
const mostRecords = (every: number): number => (every < 300 ? 200 : 600);
const MULTIPLES = [1, 2, 5, 10, 15, 30, 60];

const names = z.array(z.string()).default([]);
const runShape = {
  ...planShape,
  duration: planShape.duration.optional(),
  rain: optionsObject({
    mmPerHour: timeSeriesSchema('rain-rate', z.number().min(0)),
    interpolation: interpolationSchema.default('linear'),
  })
    .optional()
    .describe('On all catchments, in place of their gauges; or { storm }, as for a flood'),
  gauges: names.describe('Nodes whose levels go into gauges.csv'),
  hydrographs: names.describe('Links whose discharges go into hydrographs.csv'),
  threads: z.int().min(1).optional().describe('The most threads to use; a network takes one'),
};
export const schema = optionsObject({ ...networkShape, ...runShape });

export const schemaOf = async (): Promise<z.ZodType> => schema;

export const load: LoadSimulation = async (given, folder) => {
  const keys = Object.fromEntries(Object.keys(schema.shape).map((key) => [key, z.unknown().optional()]));
  parseOptions(optionsObject(keys), given, 'scenario');
  const part = (shape: object) => Object.fromEntries(Object.entries(given).filter(([key]) => key in shape));
  const file = await swmmIn(given, folder);
  const timing = { start: given.start ?? file?.options.start, duration: given.duration ?? file?.duration };
  const storm = await readStorm(given.rain, folder, timing.duration);
  const warnings = [...storm.warnings];
  const onWarning = (message: string): number => warnings.push(message);
  const calendar = new Calendar(timing, onWarning);
  await surveySeries(schema, { ...given, rain: storm.rain }, folder, calendar);
  calendar.settle();
  const context = { folder, onWarning, calendar };
  const loaded = await readNamedFiles(schema, { ...part(runShape), rain: storm.rain }, context);
  const run = parseOptions(optionsObject(runShape), loaded, 'scenario');
  const drainage = new Drainage(await readNetwork(part(networkShape), file, context, run.rain));
  if (run.rain && drainage.catchments.length === 0)
    throw new FreshetError('INVALID_ARGUMENT', 'rain: the network has no catchments for it to fall on');
  drainage.model.warnings.push(...warnings);
  const { duration = file?.duration ?? 0, steps } = run;
  if (!(duration > 0))
    throw new FreshetError(
      'INVALID_ARGUMENT',
      file
        ? `${given.swmm}: its END_DATE and END_TIME are not after its start`
        : 'duration: expected the seconds to simulate',
    );
  const every = MULTIPLES.map((times) => times * (file?.every ?? 0)).find(
    (seconds) => duration / seconds <= mostRecords(seconds),
  );
  const plan = planOf({
    duration,
    steps,
    output: { ...(!run.output?.everySteps && { every }), ...run.output },
  });
  return {
    ...simulationOf(drainage, plan, { ...run, unsupported: file?.unsupported ?? [] }),
    start: calendar.start,
    notes: calendar.notes,
  };
};
