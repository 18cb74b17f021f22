// `freshet run` with every default on 47 million pixels of lidar, from files to files, on two threads.
// FRESHET_POLDER names the terrain: docs/performance.md says where it is to be had.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bytesIn } from './sizes.mjs';
import { findYardstick } from './yardstick.mjs';

const [MAIN, PEAK] = ['../dist/cli/main.js', 'peak-memory.cjs'].map((file) =>
  fileURLToPath(new URL(file, import.meta.url)),
);

export default async function* measure() {
  const terrain = process.env.FRESHET_POLDER;
  if (!terrain || !existsSync(terrain)) {
    yield { quantity: 'the whole polder', value: 'not found; set FRESHET_POLDER' };
    return;
  }
  const yardstick = findYardstick();
  const folder = mkdtempSync(join(tmpdir(), 'freshet-'));
  try {
    const storm = { cellSize: 8, roughness: 0.03, rain: { mmPerHour: 70 }, duration: 3600 };
    writeFileSync(join(folder, 'polder.json'), JSON.stringify({ terrain: resolve(terrain), ...storm }));
    const before = yardstick?.();
    const args = ['--require', PEAK, MAIN, 'run', 'polder.json', '--out', 'out', '--threads', '2', '--json'];
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
    const seconds = (performance.now() - started) / 1000;
    if (status !== 0) throw new Error(stderr);
    const noted = (name) => Number(new RegExp(`${name} ([\\d.]+)`).exec(stderr)[1]);
    const { solverSeconds, balance } = JSON.parse(stdout);
    yield { quantity: 'the command', value: seconds, unit: 's' };
    yield {
      quantity: 'over the yardstick',
      value: yardstick ? seconds / Math.min(before, yardstick()) : 'not found; set FRESHET_YARDSTICK',
      target: '≤ 350',
    };
    yield { quantity: 'of that the solver', value: solverSeconds, unit: 's' };
    yield { quantity: 'processor time', value: noted('processor seconds'), unit: 's' };
    yield { quantity: 'peak memory', value: noted('peak bytes') / 1e9, unit: 'GB', target: '< 2' };
    yield { quantity: 'ledger error', value: Math.abs(balance.error) };
    for (const part of ['results.zarr', 'maps'])
      yield { quantity: part, value: bytesIn(join(folder, 'out', part)) / 1e6, unit: 'MB' };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
