// From a gauge record to an IDF table, a 100-year storm on a terrain, its hazard map, and a retention basin.
//   node examples/design-storm/run.mjs [FOLDER] [RECORD]
// Without a record of your own, it invents one.

import { execFileSync } from 'node:child_process';
import { copyFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Raster, writeRaster } from 'freshet';
import { inventRecord } from './gauge.mjs';

const folder = resolve(process.argv[2] ?? 'out/design-storm');
const record = process.argv[3] ? resolve(process.argv[3]) : 'gauge.csv';

// A winding valley that falls to the east, crossed by a road on a 1.5 m embankment.
const terrain = Raster.fromFunction({ nx: 120, ny: 80, dx: 5, dy: 5, x0: 0, y0: 0 }, (x, y) => {
  const valley = 212 - 0.015 * x + 0.06 * Math.hypot(y - 200 - 30 * Math.sin(x / 65), 12);
  return Math.max(valley, 207.8 - 0.4 * Math.max(0, Math.abs(x - 430) - 5));
});
await writeRaster(join(folder, 'terrain.tif'), terrain);
if (!process.argv[3]) await writeFile(join(folder, record), inventRecord());
for (const name of ['scenario.yaml', 'basin.yaml'])
  await copyFile(new URL(name, import.meta.url), join(folder, name));

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
for (const args of [
  ['idf', record, '--extended', '--parameters', 'idf.yaml', '--plot', 'idf.svg'],
  ['run', 'scenario.yaml', '--out', 'results', '--overwrite'],
  ['basin', 'basin.yaml', '--html', 'basin.html'],
]) {
  console.log(`\nfreshet ${args.join(' ')}`);
  execFileSync(process.execPath, [main, ...args], { cwd: folder, stdio: 'inherit' });
}
console.log(`\nThe hazard maps are in ${join(folder, 'results', 'maps')}.`);
