import * as z from 'zod';
import { describeDate, FreshetError, oneOf, optionsObject, parseOptions } from '../../core/index.js';
import { locateGround, openGround } from '../../formats/index.js';
import { loadRecipes } from '../../interop/index.js';
import { RiverResults } from '../../results/index.js';
import { riverSteadySchema } from '../../river/index.js';
import { underKey } from '../../stepping/index.js';
import { Calendar } from '../calendar.js';
import { locate, readNamedFiles, surveySeries } from '../files.js';
import { type LoadSimulation, planOf, planShape, type Simulation } from '../kind.js';
import { readStart } from '../start.js';
import { landmarksSchema, placeLandmarks } from './landmarks.js';
import { simulationOf } from './simulation.js';

const ownShape = {
  ...planShape,
  duration: planShape.duration.optional(),
  steady: oneOf('true or { tolerance, maxSteps }', [z.boolean(), riverSteadySchema.omit({ signal: true })])
    .optional()
    .describe('Start from the steady flow; without a duration, that is the result'),
  landmarks: landmarksSchema,
  threads: z.int().min(1).optional().describe('The most threads to use; a river takes one'),
};

export const schemaOf = async (): Promise<z.ZodObject> =>
  optionsObject({ ...(await loadRecipes()).riverRecipeSchema.shape, ...ownShape });

interface Reading {
  ofFlood?: Calendar;
  isAsReleased?: boolean;
  edition?: number;
}

/** The river of a scenario, and the keys that say how it is to run. A coupled one has the calendar of its flood. */
export async function loadRiver(
  given: Record<string, unknown>,
  folder: string,
  { ofFlood, isAsReleased, edition }: Reading = {},
) {
  const { riverRecipeSchema, followRecipe } = await loadRecipes();
  const schema = optionsObject({ ...riverRecipeSchema.shape, ...ownShape });
  const warnings: string[] = [];
  const onWarning = (message: string): number => warnings.push(message);
  const calendar = ofFlood ?? new Calendar(given, onWarning, isAsReleased);
  if (!ofFlood) {
    await surveySeries(schema, given, folder, calendar);
    calendar.settle();
  }
  const terrain = riverRecipeSchema.shape.terrain.safeParse(given.terrain).data;
  const ground =
    terrain &&
    (await underKey('terrain', () => openGround(locateGround(terrain, (name) => locate(folder, name)))));
  const loaded = await readNamedFiles(schema, given, {
    folder,
    crs: ground ? ground.frame.grid.crs : undefined,
    onWarning,
    calendar,
    ...(ofFlood && { under: 'rivers' }),
  });
  loaded.initial = await readStart(loaded.initial, folder, RiverResults, (results, index) =>
    Promise.all(
      results.reaches.map(async (reach) => ({ reach, profile: await results.profile(reach, index) })),
    ),
  );
  const {
    start: _,
    duration,
    steps,
    output,
    steady,
    landmarks,
    threads,
    ...options
  } = parseOptions(schema, loaded, 'scenario');
  const { river, unsupported, run } = await followRecipe(options, (name) => locate(folder, name), edition);
  river.model.layout.warnings.push(...warnings);
  const revisions = ofFlood ? [] : calendar.revisions;
  river.model.layout.revisions.push(...revisions);
  if (steady && calendar.hasMisreadSeries && !ofFlood)
    river.model.layout.revisions.push({ ...revisions[0], part: 'initial water' });
  const isPlaced = ofFlood !== undefined || given.start !== undefined;
  if (isPlaced && run?.start && calendar.start && !calendar.start.startsWith(run.start))
    river.model.layout.warnings.push(
      `hecRas: its plan starts at ${describeDate(run.start)}, which is laid on time 0 of the run, ${describeDate(calendar.start)}.`,
    );
  return {
    river,
    calendar,
    unsupported,
    landmarks,
    steps,
    terrain: options.terrain && locateGround(options.terrain, (name) => locate(folder, name)),
    // An unsteady plan brings its own, unless the scenario asks for the steady flow alone.
    duration: duration ?? (steady ? undefined : run?.duration),
    steady: steady ?? (run?.start !== undefined && !options.initial),
    output: output ?? (run?.every && duration === undefined && !steady ? { every: run.every } : undefined),
    startOfPlan: isPlaced ? undefined : run?.start,
  };
}

async function loadAs(given: Record<string, unknown>, folder: string, reading: Reading): Promise<Simulation> {
  const { river, calendar, unsupported, duration, steps, output, steady, landmarks, terrain, startOfPlan } =
    await loadRiver(given, folder, reading);
  // A plan's own start is known only now, and dated series beside it must count from that.
  if (startOfPlan && calendar.hasDatedSeries)
    return loadAs({ ...given, start: startOfPlan }, folder, reading);
  if (duration === undefined && (!steady || steps !== undefined)) {
    throw new FreshetError(
      'INVALID_ARGUMENT',
      'duration: expected the seconds to simulate, or "steady: true" alone for the steady flow',
    );
  }
  const simulation = simulationOf(river, planOf({ duration: duration ?? 0, steps, output }), {
    steady: steady === true ? {} : steady || undefined,
    landmarks: placeLandmarks(river, landmarks),
    unsupported,
    terrain,
  });
  return { ...simulation, start: startOfPlan ?? calendar.start, notes: calendar.notes };
}

export const load: LoadSimulation = async (given, folder, _ranks, isAsReleased) => ({
  ...(await loadAs(given, folder, { isAsReleased })),
  ...('hecRas' in given && { asReadBy: (edition: number) => loadAs(given, folder, { edition }) }),
});
