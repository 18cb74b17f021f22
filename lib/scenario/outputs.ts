import { constants, existsSync } from 'node:fs';
import { access, mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { FreshetError, fileSystemError, writeWhole } from '../core/index.js';
import type { Flood } from '../flood/index.js';
import { writeRaster, writeTable } from '../formats/index.js';
import { HAZARD_MAP_NAMES, STORE_NAME } from '../results/index.js';
import type { Summary } from './summary.js';

const SUMMARY = 'summary.json';
const GAUGES = 'gauges.csv';
const HYDROGRAPHS = 'hydrographs.csv';
const mapFile = (name: string): string => join('maps', `${name}.tif`);
const FILES = [
  SUMMARY,
  GAUGES,
  HYDROGRAPHS,
  'report.html',
  ...['final-depth', ...HAZARD_MAP_NAMES].map(mapFile),
];

/** Makes sure, before any work, that the results will have somewhere to go and will destroy nothing unasked. */
export async function prepareFolder(folder: string, { overwrite = false, resume = false }): Promise<void> {
  const present = [STORE_NAME, ...FILES].filter((name) => existsSync(join(folder, name)));
  if (present.length > 0 && !overwrite && !(resume && present[0] === STORE_NAME)) {
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `${folder} holds ${present[0]} already. Choose another folder, or give ${present[0] === STORE_NAME ? '--resume or ' : ''}--overwrite.`,
    );
  }
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new FreshetError('INVALID_ARGUMENT', fileSystemError(error, 'write', folder).message, {
      cause: error,
    });
  }
}

/** Removes what an earlier run left beside the store, so that nothing stale passes for this run's. */
export async function clearFiles(folder: string): Promise<void> {
  for (const path of FILES.map((name) => join(folder, name))) {
    await rm(path, { force: true }).catch((error: unknown) =>
      Promise.reject(fileSystemError(error, 'write', path)),
    );
  }
}

function writeReadings(
  path: string,
  times: Float64Array | undefined,
  columns: [string, Float64Array][],
): Promise<void> {
  const rows = Array.from(times ?? [], (time, k) => [
    Number(time.toPrecision(14)),
    ...columns.map(([, values]) => Number(values[k].toPrecision(9))),
  ]);
  return writeTable(path, ['time (s)', ...columns.map(([name]) => name)], rows);
}

export async function writeTables(folder: string, { gauges, hydrographs }: Flood): Promise<void> {
  const ofGauges = gauges.flatMap(({ name, depth, level, qx, qy }): [string, Float64Array][] => [
    [`${name} depth (m)`, depth],
    [`${name} level (m)`, level],
    [`${name} qx (m2/s)`, qx],
    [`${name} qy (m2/s)`, qy],
  ]);
  await writeReadings(join(folder, GAUGES), gauges[0]?.times, ofGauges);
  const ofLines = hydrographs.flatMap(({ name, discharge, volume }): [string, Float64Array][] => [
    [`${name} discharge (m3/s)`, discharge],
    [`${name} volume (m3)`, volume],
  ]);
  if (ofLines.length > 0) await writeReadings(join(folder, HYDROGRAPHS), hydrographs[0].times, ofLines);
}

export async function writeMaps(folder: string, flood: Flood): Promise<void> {
  await writeRaster(join(folder, mapFile('final-depth')), flood.depth);
  for (const name of flood.maps) await writeRaster(join(folder, mapFile(name)), flood.map(name));
}

export function writeSummary(folder: string, summary: Summary): Promise<void> {
  return writeWhole(join(folder, SUMMARY), `${JSON.stringify(summary, null, 2)}\n`);
}
