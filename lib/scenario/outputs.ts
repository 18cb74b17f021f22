import { constants, existsSync } from 'node:fs';
import { access, mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { FreshetError, fileSystemError, writeWhole } from '../core/index.js';
import type { Flood } from '../flood/index.js';
import { writeRaster, writeTable } from '../formats/index.js';
import type { Summary } from './summary.js';

const SUMMARY = 'summary.json';
const GAUGES = 'gauges.csv';
const MAPS = { maxDepth: join('maps', 'max-depth.tif'), depth: join('maps', 'final-depth.tif') } as const;
const OUTPUTS = [SUMMARY, GAUGES, ...Object.values(MAPS)];

/** Makes sure, before any work, that the results will have somewhere to go and will destroy nothing unasked. */
export async function prepareFolder(folder: string, overwrite: boolean): Promise<void> {
  const present = OUTPUTS.filter((name) => existsSync(join(folder, name)));
  if (present.length > 0 && !overwrite) {
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `${folder} holds ${present[0]} already. Choose another folder, or ask to overwrite it (--overwrite).`,
    );
  }
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
    for (const name of present) await rm(join(folder, name));
  } catch (error) {
    throw new FreshetError('INVALID_ARGUMENT', fileSystemError(error, 'write', folder).message, {
      cause: error,
    });
  }
}

const rounded = (value: number): number => Number(value.toPrecision(9));

export function writeGauges(folder: string, { gauges }: Flood): Promise<void> {
  const columns = ['depth (m)', 'level (m)', 'qx (m2/s)', 'qy (m2/s)'];
  const header = ['time (s)', ...gauges.flatMap(({ name }) => columns.map((column) => `${name} ${column}`))];
  const rows = Array.from(gauges[0]?.times ?? [], (time, k) => [
    Number(time.toPrecision(14)),
    ...gauges.flatMap(({ depth, level, qx, qy }) => [depth[k], level[k], qx[k], qy[k]].map(rounded)),
  ]);
  return writeTable(join(folder, GAUGES), header, rows);
}

export async function writeMaps(folder: string, flood: Flood): Promise<void> {
  await writeRaster(join(folder, MAPS.maxDepth), flood.maxDepth);
  await writeRaster(join(folder, MAPS.depth), flood.depth);
}

export function writeSummary(folder: string, summary: Summary): Promise<void> {
  return writeWhole(join(folder, SUMMARY), `${JSON.stringify(summary, null, 2)}\n`);
}
