import { join } from 'node:path';
import { formatBytes, rounded } from '../../core/index.js';
import { CoupledFlood } from '../../coupling/index.js';
import { countBySize, type Flood, type RunOptions, recordingOf } from '../../flood/index.js';
import { describeCrs, loadGeoTiffWriter, writeMap } from '../../formats/index.js';
import {
  boundsOfRows,
  describeGrid,
  type Grid,
  onGrid,
  Raster,
  type RasterData,
  type RasterRows,
  rasterOf,
} from '../../raster/index.js';
import type { MapSampler, Reel } from '../../report/index.js';
import { FLOOD_MAPS, Results, STORE_NAME } from '../../results/index.js';
import type { River } from '../../river/index.js';
import type { Exchange } from '../../stepping/index.js';
import { describeNetwork, writeNetwork } from '../drainage/tables.js';
import type { Plan, Simulation } from '../kind.js';
import { type Column, GAUGES, HYDROGRAPHS, mapFile, RIVERS, UGRID, writeReadings } from '../outputs.js';
import { gaugesOf, writeRiver } from '../river/simulation.js';
import type { Ending, ModelSummary } from '../summary.js';

function countCells({ model }: Flood): number {
  const own = model.site.split.ownPart(model.site.bed);
  let cells = 0;
  for (let cell = 0; cell < own.length; cell++) if (!Number.isNaN(own[cell])) cells++;
  return model.site.split.total(cells);
}

const riversOf = (flood: Flood): [string, River][] =>
  flood instanceof CoupledFlood ? Object.entries(flood.rivers) : [];

const drainageOf = (flood: Flood) => (flood instanceof CoupledFlood ? flood.drainage : undefined);

function describeExchange({ name, type, size, slope }: Exchange): string {
  if (slope)
    return `${name}: ${type} on ${size} faces, with a slope of ${slope.toPrecision(3)} fitted to the bed`;
  if (['outfall', 'flooding', 'evaporation'].includes(type) || name === 'drainage: inflows')
    return `${name}: ${type}`;
  if (type === 'puddles') return 'Unconnected puddles are removed';
  return `${name}: ${type} on ${size} ${['inflow', 'pump', 'exchange'].includes(type) ? 'cells' : 'faces'}`;
}

function describeCells({ model }: Flood): string[] {
  const { site, setup } = model;
  if (!site.isOfSquares)
    return [
      `The cells are the faces of the mesh${site.subgrid ? ', on subgrid terrain' : '; that grid is for the maps'}`,
    ];
  if (!site.subgrid && !setup.nesting) return [];
  const counts = countBySize(model).map(([size, count]) => `${count} of ${rounded(size)} m`);
  return [`Cells${site.subgrid ? ' on subgrid terrain' : ''}: ${counts.join(', ')}`];
}

function describe(flood: Flood): string[] {
  const { grid } = flood;
  const drainage = drainageOf(flood);
  return [
    `Terrain: ${describeGrid(grid)}; ${grid.crs === undefined ? 'no CRS' : describeCrs(grid.crs).name}`,
    ...describeCells(flood),
    ...riversOf(flood).map(
      ([name, river]) => `${name}: ${river.model.layout.network.cells.length} cells in 1D`,
    ),
    ...(drainage ? describeNetwork(drainage) : []),
    `Valid cells: ${countCells(flood)}`,
    `Memory: ${formatBytes(flood.model.bytes)}`,
    `Initial water: ${rounded(flood.balance.initial)} m³`,
    ...flood.exchanges.map(describeExchange),
    `Gauges: ${flood.gauges.length}`,
  ];
}

function summarise(
  flood: Flood,
  missedSteady: boolean,
): ModelSummary & Pick<Flood, 'failures' | 'sedimentBalance'> & { rivers?: object[] } {
  const { time, steps, solverSeconds, simd, threads, balance, exchanges, warnings } = flood;
  const gauges = flood.gauges.map(({ times, depth, level, qx, qy, ...peaks }) => peaks);
  const hydrographs = flood.hydrographs.map(({ name, peak, timeOfPeak, volume }) => ({
    name,
    peak,
    timeOfPeak,
    volume: volume.at(-1) ?? 0,
  }));
  if (missedSteady) warnings.push(`steady: the flow was still changing at ${rounded(time)} s.`);
  const cells = countCells(flood);
  const { split } = flood.model.site;
  return {
    time,
    steps,
    cells,
    grid: split.ranks ? split.whole : flood.grid,
    solverSeconds,
    simd,
    threads,
    ranks: split.ranks?.size,
    balance,
    exchanges,
    gauges,
    hydrographs,
    failures: flood.failures,
    sedimentBalance: flood.sedimentBalance,
    nodes: drainageOf(flood)?.nodes,
    links: drainageOf(flood)?.links,
    rivers:
      riversOf(flood).length > 0
        ? riversOf(flood).map(([name, river]) => ({ name, balance: river.balance, gauges: gaugesOf(river) }))
        : undefined,
    warnings,
  };
}

async function writeRows(folder: string, name: string, rows: RasterRows): Promise<void> {
  const { writeGeoTiffRows } = await loadGeoTiffWriter();
  await writeGeoTiffRows(join(folder, mapFile(name)), rows, { cloudOptimised: true });
}

/** No rank holds a whole map, so they go from the store to their files some rows at a time. */
async function copyMaps(flood: Flood, folder: string): Promise<void> {
  const results = await Results.open(folder, { cacheBytes: 0 });
  const { grid } = results;
  for (const name of ['final-depth', ...flood.maps] as const) {
    const read = async (from: number, to: number): Promise<RasterData> => {
      const region = { bounds: boundsOfRows(grid, [from, to]) };
      return (
        await (name === 'final-depth'
          ? results.readField('depth', -1, region)
          : results.readMap(name, region))
      ).data;
    };
    const unit = name === 'final-depth' ? 'm' : FLOOD_MAPS[name];
    await writeRows(folder, name, { grid, type: flood.model.site.precision, nodata: undefined, unit, read });
  }
}

const finalDepthOf = ({ model, depth }: Flood): Raster =>
  model.fill('final-depth', new Raster(depth.grid, depth.data.slice(), { unit: depth.unit }));

async function write(
  flood: Flood,
  folder: string,
  ended: Ending,
  start?: string,
  grid?: Grid,
): Promise<void> {
  const { gauges, hydrographs } = flood;
  const { split } = flood.model.site;
  const bedChange = ended === 'failed' ? undefined : flood.bedChange();
  if (!split.isLead) return;
  const ofGauges = gauges.flatMap(({ name, depth, level, qx, qy }): Column[] => [
    [`${name} depth (m)`, depth],
    [`${name} level (m)`, level],
    [`${name} qx (m2/s)`, qx],
    [`${name} qy (m2/s)`, qy],
  ]);
  await writeReadings(join(folder, GAUGES), gauges[0]?.times, ofGauges, start);
  const ofLines = hydrographs.flatMap(({ name, discharge, volume }): Column[] => [
    [`${name} discharge (m3/s)`, discharge],
    [`${name} volume (m3)`, volume],
  ]);
  if (ofLines.length > 0)
    await writeReadings(join(folder, HYDROGRAPHS), hydrographs[0].times, ofLines, start);
  for (const [name, river] of riversOf(flood))
    await writeRiver(river, join(folder, RIVERS, name), ended, start);
  if (ended === 'failed') return;
  const drainage = drainageOf(flood);
  if (drainage) await writeNetwork(drainage, folder);
  if (flood.model.setup.mesh && !flood.model.site.subgrid)
    await flood.writeUgrid(join(folder, UGRID), { store: join(folder, STORE_NAME) });
  // The nearest cell makes up no depth at the water's edge, and no time between two.
  const place = (map: Raster, to: Grid): Raster =>
    rasterOf(onGrid(map, to, { method: 'nearest', subject: 'a map', warn: () => undefined }));
  const keep = (name: string, map: Raster): Promise<void> =>
    writeMap(join(folder, mapFile(name)), grid ? place(map, grid) : map);
  if (bedChange) await keep('bed-change', bedChange);
  if (split.ranks && !grid) return copyMaps(flood, folder);
  const results = split.ranks && (await Results.open(folder, { cacheBytes: 0 }));
  const { model } = flood;
  for (const name of ['final-depth', ...flood.maps] as const) {
    const rows = !grid && model.mapRows(name);
    if (rows) await writeRows(folder, name, rows);
    else if (name !== 'final-depth')
      await keep(name, results ? await results.readMap(name) : flood.map(name));
    else await keep(name, results ? await results.readField('depth', -1) : finalDepthOf(flood));
  }
}

/** The animation is gathered from a run's start. One that is resumed, or split over ranks, is read from its store. */
function reportingOf(
  { model }: Flood,
  { until, every = Infinity }: Plan['schedule'],
): Pick<Simulation, 'gather' | 'report'> {
  const { drawing, pixels, mapGrid } = model.site;
  let reel: Reel | undefined;
  return {
    async gather() {
      if (model.steps === 0 && !model.site.split.ranks) {
        const report = await import('../../report/index.js');
        const expected = Math.ceil(until / every - 1e-9) + 1;
        reel = new report.Reel(
          () => new Raster(mapGrid, pixels.toMap(pixels.bed)),
          Number.isFinite(expected) ? expected : 1,
        );
        // While the solver runs. A failure shows when a figure is drawn.
        report.loadPlotting().catch(() => undefined);
      }
      await reel?.add(model.time, (name, window) =>
        drawing
          ? drawing.sample(drawing.field(name, model.field(name), model.field('depth')), window)
          : model.picture(name).data,
      );
    },
    async report() {
      const { floodReport } = await import('../../report/index.js');
      const drawMap: MapSampler = (name, window) => {
        const painter = model.mapPainter(name);
        return painter && drawing?.sample(painter, window);
      };
      return (folder, room) => floodReport(folder, room, reel, drawMap);
    },
  };
}

/** `mapGrid` is that of the maps, if it is not the flood's. */
export const simulationOf = (
  flood: Flood,
  plan: Plan,
  steady: RunOptions['steady'],
  mapGrid?: Grid,
): Simulation => ({
  plan,
  run: (schedule) => flood.run({ ...schedule, steady }),
  identity: () => recordingOf(flood.model, {}).identity(),
  revisions: () => recordingOf(flood.model, {}).revisions,
  describe: () => describe(flood),
  cellSizes: () => flood.cellSizes(),
  warnings: (until) => flood.model.warningsUpTo(until),
  summarise: (ended) => summarise(flood, Boolean(steady) && (ended === 'time' || ended === 'steps')),
  write: (folder, ended, start) => write(flood, folder, ended, start, mapGrid),
  ...reportingOf(flood, plan.schedule),
});
