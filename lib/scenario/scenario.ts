import { basename, dirname, resolve } from 'node:path';
import { z } from 'zod';
import { optionsObject, parseOptions } from '../core/index.js';
import { Flood, floodOptionsSchema, type RunOptions, steadySchema } from '../flood/index.js';
import { Raster } from '../raster/index.js';
import { readDocument, within } from './document.js';
import { readNamedFiles } from './files.js';
import { injectorsSchema, makeInjectors } from './injectors.js';
import { readStart } from './start.js';
import { readStorm } from './storm.js';
import { readWolfgpuScenario, wolfgpuFolderOf } from './wolfgpu.js';

const MOST_RECORDS = 1e7;

export const scenarioSchema = optionsObject({
  ...floodOptionsSchema.shape,
  plugins: z.array(z.string().min(1)).default([]).describe('Folders that supply injectors'),
  injectors: injectorsSchema.default([]),
  duration: z.number().positive().describe('Seconds to simulate, at most'),
  steps: z.int().min(1).optional().describe('Stop after this many steps'),
  steady: steadySchema.optional().describe('Stop when the flow no longer changes'),
  output: optionsObject({
    every: z.number().positive().optional().describe('Seconds between records; by default about 100 in all'),
    everySteps: z.int().min(1).optional().describe('Steps between records'),
    exact: z.boolean().optional().describe('Keep every bit of every record'),
    lastOnly: z.boolean().optional().describe('Store only the last record'),
  }).optional(),
}).refine(
  ({ duration, output, gaugeInterval }) =>
    duration / Math.min(output?.every ?? duration, gaugeInterval ?? duration) <= MOST_RECORDS,
  `output.every or gaugeInterval asks for more than ${MOST_RECORDS} records`,
);

/** A model that is ready to run, and when it is to record and stop. */
export interface Scenario {
  flood: Flood;
  schedule: Pick<RunOptions, 'steps' | 'steady' | 'every' | 'everySteps'> & { until: number };
  keeping: { lastOnly?: boolean; exact?: boolean };
  /** The keys of the file, as they were written. */
  settings: Record<string, unknown>;
}

const ROUND_SECONDS = [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 10_800, 21_600, 43_200, 86_400];

/** A round interval that gives a hundred records, or some more. */
function usualInterval(duration: number): number {
  const most = duration / 100;
  const decade = Math.floor(Math.log10(most));
  const decimal = [1, 2, 5].map((digit) => Number(`${digit}e${decade}`));
  return (most < ROUND_SECONDS[0] ? decimal : ROUND_SECONDS).findLast((seconds) => seconds <= most) ?? most;
}

async function build(
  loaded: Record<string, unknown>,
  folder: string,
  settings: Scenario['settings'],
): Promise<Scenario> {
  const {
    duration,
    steps,
    steady,
    output = {},
    plugins,
    ...options
  } = parseOptions(scenarioSchema, loaded, 'scenario');
  const { everySteps, every = everySteps ? undefined : usualInterval(duration), ...keeping } = output;
  const flood = new Flood({
    maps: 'all',
    ...options,
    injectors: await makeInjectors(options.injectors, plugins, folder),
  });
  return { flood, schedule: { until: duration, steps, steady, every, everySteps }, keeping, settings };
}

/**
 * Reads a scenario file and all that it names, or a wolfgpu folder, and builds its model. `overrides` replace
 * keys of the file.
 */
export async function loadScenario(path: string, overrides: Record<string, unknown> = {}): Promise<Scenario> {
  const wolfgpu = wolfgpuFolderOf(path);
  if (wolfgpu) {
    const { options, warnings } = await readWolfgpuScenario(wolfgpu);
    const scenario = await build({ ...options, ...overrides }, wolfgpu, {
      wolfgpu: basename(resolve(wolfgpu)),
      ...overrides,
    });
    scenario.flood.model.site.warnings.push(...warnings);
    return scenario;
  }
  const document = await readDocument(path);
  return within(document, async () => {
    const given = { ...document.content, ...overrides };
    const folder = dirname(path);
    const { terrain } = await readNamedFiles(scenarioSchema, { terrain: given.terrain }, { folder });
    const crs =
      typeof given.crs === 'string' ? given.crs : terrain instanceof Raster ? terrain.grid.crs : undefined;
    const { rain, warnings } = await readStorm(given.rain, folder, given.duration);
    const onWarning = (message: string): number => warnings.push(message);
    const loaded = await readNamedFiles(
      scenarioSchema,
      { ...given, terrain, rain },
      { folder, crs, onWarning },
    );
    loaded.initial = await readStart(loaded.initial, folder);
    const scenario = await build(loaded, folder, given);
    scenario.flood.model.site.warnings.push(...warnings);
    return scenario;
  });
}
