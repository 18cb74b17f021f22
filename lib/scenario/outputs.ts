import { constants, existsSync } from 'node:fs';
import { access, mkdir, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import {
  checkWritableName,
  dateAt,
  FreshetError,
  fileSystemError,
  type Outputs,
  OWN_PAGE,
  spareInput,
  spareOtherFiles,
  startsLike,
  writeWhole,
} from '../core/index.js';
import { removeOutput, writeTable } from '../formats/index.js';
import { FLOOD_MAP_NAMES, isStore, STORE_NAME } from '../results/index.js';
import type { Summary } from './summary.js';

export const SUMMARY = 'summary.json';
export const GAUGES = 'gauges.csv';
export const HYDROGRAPHS = 'hydrographs.csv';
export const PROFILES = 'profiles.csv';
export const STORAGE = 'storage.csv';
export const NODES = 'drainage-nodes.csv';
export const LINKS = 'drainage-links.csv';
export const OUTLINE = join('maps', 'outline.geojson');
export const UGRID = 'mesh-results.nc';
/** Holds a folder with the gauges and profiles of each river of a flood. */
export const RIVERS = 'rivers';
export const mapFile = (name: string): string => join('maps', `${name}.tif`);
const OWN_SUMMARY = /^\{\s*"formatVersion": ?1,\s*"model"/;
const READINGS = /^(\w+[^,\n]*,)?time \(s\)/.source;
const MARKS: Outputs = {
  [SUMMARY]: OWN_SUMMARY,
  [GAUGES]: new RegExp(`${READINGS}(.* depth \\(m\\)"?,.* level \\(m\\)|(,[^,\\n]*)?\\s*$)`),
  [HYDROGRAPHS]: new RegExp(`${READINGS}.* (volume \\(m3\\)|discharge \\(m3/s\\))`),
  [STORAGE]: new RegExp(`${READINGS}.* level \\(m\\)`),
  [PROFILES]: /^(profile,)?reach,chainage \(m\),bed \(m\),level \(m\)/,
  [NODES]: /^name,type,x,y,invert \(m\),rim \(m\),max level/,
  [LINKS]: /^name,type,from,to,peak \(m3\/s\)/,
  'report.html': OWN_PAGE,
};
/** All that a run of any model may leave beside its store. */
const FILES = [
  SUMMARY,
  GAUGES,
  HYDROGRAPHS,
  PROFILES,
  STORAGE,
  NODES,
  LINKS,
  OUTLINE,
  UGRID,
  'report.html',
  ...['final-depth', 'bed-change', ...FLOOD_MAP_NAMES].map(mapFile),
];

/** Those, and the tables of the rivers that the folder has. */
async function filesIn(folder: string): Promise<string[]> {
  const rivers = await readdir(join(folder, RIVERS)).catch(() => []);
  const ofRivers = rivers
    .flatMap((name) => [GAUGES, PROFILES, HYDROGRAPHS, STORAGE].map((file) => join(RIVERS, name, file)))
    .filter((file) => existsSync(join(folder, file)));
  return [...FILES, ...ofRivers];
}

/** Makes sure, before any work, that the results will have somewhere to go and will destroy nothing unasked. */
export async function prepareFolder(folder: string, { overwrite = false, resume = false }): Promise<void> {
  checkWritableName(folder);
  const store = join(folder, STORE_NAME);
  spareInput(store);
  await spareOtherFiles(
    folder,
    Object.fromEntries((await filesIn(folder)).map((name) => [name, MARKS[basename(name)]])),
    isStore(store) || (await startsLike(join(folder, SUMMARY), OWN_SUMMARY)),
  );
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
  for (const name of await filesIn(folder)) await removeOutput(join(folder, name));
}

/** A heading and its values. */
export type Column = [string, Float64Array];

/** With a `start`, the last column has the dates. */
export function writeReadings(
  path: string,
  times: Float64Array | undefined,
  columns: Column[],
  start?: string,
): Promise<void> {
  const rows = Array.from(times ?? [], (time, k) => [
    Number(time.toPrecision(14)),
    ...columns.map(([, values]) => Number(values[k].toPrecision(9))),
    ...(start ? [dateAt(start, time)] : []),
  ]);
  return writeTable(path, ['time (s)', ...columns.map(([name]) => name), ...(start ? ['date'] : [])], rows);
}

export function writeSummary(folder: string, summary: Summary): Promise<void> {
  return writeWhole(join(folder, SUMMARY), `${JSON.stringify(summary, null, 2)}\n`);
}
