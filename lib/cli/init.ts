import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { FreshetError, invalidArgument, invalidFile, writeWhole } from '../core/index.js';
import { describeCrs } from '../crs/index.js';
import { type Frame, openGround } from '../formats/index.js';
import { boundsOfGrids, centreX, centreY, describeGrid, type Raster } from '../raster/index.js';

interface Flags {
  out: string;
  crs?: string;
  overwrite?: boolean;
}

/** Cells over their size in metres, which the work of a run goes with. This much takes about a minute on two cores. */
const QUICK_RUN = 1e5;
const MOST_CELLS = 1e6;
/** A subgrid cell costs several plain ones, so fewer pixels to its side save little. */
const LEAST_COARSENING = 4;

const plain = (value: number): number => Number(value.toPrecision(12));

/** As the scenario names it. */
const seenFrom = (scenario: string, path: string): string =>
  relative(dirname(resolve(scenario)), resolve(path)).replaceAll('\\', '/');

/** The count of valid cells, the one nearest the middle, and the lowest. */
function survey(
  dem: string,
  { grid, data, nodata }: Raster,
): { cells: number; middle: number; lowest: number } {
  let [cells, middle, nearest, lowest] = [0, -1, Infinity, -1];
  for (let cell = 0; cell < data.length; cell++) {
    if (Number.isNaN(data[cell]) || data[cell] === nodata) continue;
    cells++;
    const off = Math.abs((cell % grid.nx) - grid.nx / 2) + Math.abs(cell / grid.nx - grid.ny / 2);
    if (off < nearest) [middle, nearest] = [cell, off];
    if (!(data[cell] >= data[lowest])) lowest = cell;
  }
  if (cells === 0) throw invalidFile(dem, 'all of its cells are missing');
  return { cells, middle, lowest };
}

/** The pixels to a side of a cell, for a first run that is quick. */
function coarsening(cells: number, size: number): number {
  let factor = 1;
  while (cells / factor ** 2 > Math.min(QUICK_RUN * factor * size, MOST_CELLS)) factor++;
  return factor > 1 ? Math.max(factor, LEAST_COARSENING) : 1;
}

function scenarioFor(dem: string, { out, crs }: Flags, frame: Frame, ground: Raster): string {
  const { grid } = ground;
  const { cells, middle, lowest } = survey(dem, ground);
  const factor = coarsening(cells, grid.dx);
  const at = (cell: number): string =>
    `x: ${plain(centreX(grid, cell % grid.nx))}, y: ${plain(centreY(grid, Math.floor(cell / grid.nx)))}`;
  const schema = fileURLToPath(new URL('../scenario.schema.json', import.meta.url));
  const near = seenFrom(out, schema);
  const system = grid.crs ? describeCrs(grid.crs).name : 'no named system';
  return `# yaml-language-server: $schema=${isAbsolute(near) ? pathToFileURL(schema) : near}
# A first flood: rain on the whole terrain. The rain and the roughness are placeholders, so put in your own.
# Units are SI unless a key names its own. "freshet help options WORD" explains any key.

# ${describeGrid(grid)}, in ${system}.${frame.isMoved ? ' It is brought into that system, and into metres.' : ''}
# Missing cells are walls.
terrain: ${JSON.stringify(seenFrom(out, dem))}
${crs ? `crs: ${JSON.stringify(crs)}\n` : ''}
${
  factor > 1
    ? `# Cells of ${factor} × ${factor} pixels make a first run quick. Lower this until the answer no longer changes.
cellSize: ${plain(factor * grid.dx)}`
    : `# Larger cells run faster.
# cellSize: ${plain(2 * grid.dx)}`
}

# Manning's n. It may also be a raster, or zones: { default: 0.04, zones: [{ polygons: roads.shp, value: 0.02 }] }
roughness: 0.04

# 50 mm in an hour. A design storm takes its depth from a table: { type: chicago, depths: idf.csv, returnPeriod: 100, ... }
rain:
  storm: { type: block, totalMm: 50, durationMinutes: 60 }

# Without losses all rain runs off.
# infiltration: { initialLossMm: 10, mmPerHour: 2.5 }

# A discharge in m³/s: a number, [seconds, value] rows, or a file.
# inflows:
#   - { point: { ${at(middle)} }, discharge: [[0, 0], [1800, 5], [5400, 0]] }

# Water leaves wherever it reaches the edge. Where no boundary is given, the edge is a wall.
boundaries:
  - { side: all, type: free }

# Points whose water is followed in time.
gauges:
  - { name: Lowest ground, ${at(lowest)} }

# Seconds to simulate.
duration: 5400
`;
}

const quoted = (path: string): string => (/^[\w./\\:-]+$/.test(path) ? path : `"${path}"`);

async function init(dem: string, flags: Flags): Promise<void> {
  const { out, crs, overwrite } = flags;
  if (!/\.ya?ml$/i.test(out)) throw invalidArgument('--out', 'a name that ends in .yaml', out);
  if (existsSync(out) && !overwrite)
    throw new FreshetError('INVALID_ARGUMENT', `${out} exists already; give another --out, or --overwrite`);
  const { frame, notes, read } = await openGround({ file: dem, crs });
  const ground = await read(boundsOfGrids([frame.grid]));
  await writeWhole(out, scenarioFor(dem, flags, frame, ground));
  for (const note of notes) console.error(`warning: ${note}`);
  console.log(`Wrote ${out}. Edit it, or run it as it is:\n\n  freshet run ${quoted(out)} --out results`);
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a commented scenario for a terrain, to start from')
    .argument('<dem>', 'a raster of ground levels, or a folder of tiles')
    .option('--out <file>', 'the scenario to write', 'scenario.yaml')
    .option('--crs <system>', 'the coordinate system, as the crs of a scenario')
    .option('--overwrite', 'replace that file if it exists')
    .action(init);
}
