import * as z from 'zod';
import { FreshetError, optionsObject, parseOptions } from '../../core/index.js';
import { CoupledFlood, type CoupledFloodOptions } from '../../coupling/index.js';
import { type CheckedOptions, Flood, floodOptionsSchema, steadySchema } from '../../flood/index.js';
import { readWolfgpuScenario } from '../../interop/wolf/index.js';
import type { Grid } from '../../raster/index.js';
import { backdropOf, displaySchema, numberedClasses } from '../../report/index.js';
import { hazardClassNames } from '../../results/index.js';
import type { Revision } from '../../stepping/index.js';
import { Calendar } from '../calendar.js';
import { type Changes, withChanges } from '../changes.js';
import { locate, readNamedFiles, surveySeries } from '../files.js';
import { type LoadSimulation, planOf, planShape, type Simulation } from '../kind.js';
import { readGround, type Share } from './ground.js';
import { injectorsSchema, makeInjectors } from './injectors.js';
import { readCoverTables } from './land-cover.js';
import { type RainGrids, readRainGrids } from './rain-grids.js';
import { readRainRecord } from './rain-record.js';
import { loadRivers, riversSchema, surveyRivers } from './rivers.js';
import { simulationOf } from './simulation.js';
import { readFloodStart } from './start.js';
import { readStorm } from './storm.js';

export const schema = optionsObject({
  ...floodOptionsSchema.shape,
  ...planShape,
  plugins: z.array(z.string().min(1)).default([]).describe('Folders that supply injectors'),
  injectors: injectorsSchema.default([]),
  rivers: riversSchema,
  drainage: z.unknown().optional(),
  mapsOn: z
    .enum(['model', 'source'])
    .default('model')
    .describe("The grid of the maps: the model's, or that of the terrain's file"),
  display: displaySchema.optional().describe('How the report and the viewer show the results'),
  steady: steadySchema.optional().describe('Stop when the flow no longer changes'),
});

/** The code of pipe networks is loaded only for a flood that has one. */
export const schemaOf = async (given: Record<string, unknown>): Promise<z.ZodType> =>
  given.drainage === undefined
    ? schema
    : schema.extend({ drainage: (await import('./drainage.js')).drainageSchema });

function sourceGridOf({ model: { source } }: Flood): Grid {
  if (source) return source;
  throw new FreshetError('INVALID_ARGUMENT', 'mapsOn: there is no source grid, as the terrain is no raster');
}

async function build(
  loaded: Record<string, unknown>,
  folder: string,
  { warnings, revisions = [], grids }: { warnings: string[]; revisions?: Revision[]; grids?: RainGrids },
  calendar: Calendar,
  { split, whole, ownsTerrain }: Share = {},
  drainage?: CoupledFloodOptions['drainage'],
): Promise<Simulation> {
  const {
    start: _,
    duration,
    steps,
    steady,
    output,
    plugins,
    rivers,
    drainage: _pipes,
    mapsOn,
    display,
    ...options
  } = parseOptions(schema, loaded, 'scenario');
  const plan = planOf({ duration, steps, output }, options.gaugeInterval);
  if (split && rivers.length > 0)
    throw new FreshetError('UNSUPPORTED', 'rivers: cannot be split over MPI ranks; run it without --mpi');
  const own = {
    maps: 'all' as const,
    ...options,
    injectors: await makeInjectors(options.injectors, plugins, folder),
  };
  const flood =
    rivers.length > 0 || drainage
      ? new CoupledFlood({ ...own, drainage, rivers: await loadRivers(rivers, folder, calendar) })
      : new Flood(own, { split, whole, ownsTerrain });
  const ofRain = grids ? [await grids.feed(flood)] : [];
  flood.model.site.warnings.push(...warnings);
  flood.model.site.revisions.push(...calendar.revisions, ...revisions);
  const mapGrid = mapsOn === 'source' ? sourceGridOf(flood) : undefined;
  const background = display?.background && locate(folder, display.background);
  const classes = options.hazardTable && numberedClasses(hazardClassNames(options.hazardTable));
  const named = classes && { maps: { 'hazard-table': { classes }, ...display?.maps } };
  const shown = (display ?? named) && { ...display, ...named, ...(background && { background }) };
  // A picture that cannot be placed is better found now than after the run.
  if (shown && !split) await backdropOf(shown, flood.grid);
  return {
    ...simulationOf(flood, plan, steady, mapGrid),
    display: shown,
    start: calendar.start,
    notes: [...calendar.notes, ...ofRain],
  };
}

export async function loadWolfgpu(folder: string, changes: Changes): Promise<Simulation> {
  const { options, warnings } = await readWolfgpuScenario(folder);
  const changed = withChanges(options, changes);
  return build(changed, folder, { warnings }, new Calendar(changed, (warning) => warnings.push(warning)));
}

export const load: LoadSimulation = async (given, folder, ranks, isAsReleased) => {
  const { rain, warnings } = await readStorm(given.rain, folder, given.duration);
  const onWarning = (message: string): unknown => warnings.includes(message) || warnings.push(message);
  const calendar = new Calendar(given, onWarning, isAsReleased);
  const placedRain = await readRainRecord(rain, folder, calendar);
  const placeGrids = await readRainGrids(rain, folder, calendar, onWarning);
  const pipes = given.drainage === undefined ? undefined : await import('./drainage.js');
  await surveySeries(await schemaOf(given), given, folder, calendar);
  await surveyRivers(given.rivers, folder, calendar);
  calendar.settle();
  const { crs, readPart, share, bounds, ...ground } = await readGround(given, { folder, onWarning }, ranks);
  const { split } = share;
  const grids = await placeGrids?.({ bounds: bounds(), crs, duration: Number(given.duration) || Infinity });
  const loaded = await readNamedFiles(
    schema,
    {
      ...given,
      ...ground,
      drainage: undefined,
      ...(await readCoverTables(given.landCover, folder)),
      rain: grids?.rain ?? (await placedRain()),
    },
    { folder, crs, onWarning, readPart, calendar },
  );
  const revisions: Revision[] = [];
  const optionsOf = (): CheckedOptions => ({
    ...parseOptions(schema, { ...loaded, initial: undefined }, 'scenario'),
    injectors: [],
  });
  loaded.initial = await readFloodStart(loaded.initial, optionsOf, {
    folder,
    split,
    warn: onWarning,
    revisions,
  });
  if (split && pipes)
    throw new FreshetError('UNSUPPORTED', 'drainage: cannot be split over MPI ranks; run it without --mpi');
  const drainage = await pipes?.loadDrainage(given.drainage, { folder, crs, calendar });
  return build(loaded, folder, { warnings, revisions, grids }, calendar, share, drainage);
};
