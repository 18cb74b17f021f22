import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { checkScenario, Raster, runScenario, writeRaster } from '../../lib/index.js';
import { freshet } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();

test('writes a scenario that runs, on ground in degrees with a hole, and whose suggestions are valid', async () => {
  const grid = { nx: 30, ny: 20, dx: 0.001, dy: 0.001, x0: 7, y0: 50, crs: 'EPSG:4326' };
  const level = (x, y) => (Math.hypot(x - 7.015, y - 50.01) < 0.003 ? Number.NaN : 100 + 1000 * (x - 7));
  await writeRaster(path('my dem #1.tif'), Raster.fromFunction(grid, level));
  mkdirSync(path('model'));
  const file = path('model', 'first.yaml');
  expect(freshet('init', path('my dem #1.tif'), '--out', file)).toMatchObject({ status: 0 });
  const { ended, balance, cells, grid: model } = await runScenario(file, { out: path('out'), report: false });
  expect(ended).toBe('time');
  expect(balance.rain / (cells * model.dx * model.dy)).toBeCloseTo(0.05, 6);
  expect(balance.outflow).toBeGreaterThan(0.5 * balance.rain);
  const text = readFileSync(file, 'utf8');
  expect(existsSync(resolve(path('model'), /\$schema=(.*)/.exec(text)[1]))).toBe(true);
  const all = text.replace(/^# (?=cellSize|infiltration|inflows| {2}-)/gm, '');
  await checkScenario(write('model/all.yaml', all));
  expect(freshet('init', path('my dem #1.tif'), '--out', file).stderr).toContain('exists already');
});

test('says what is wrong with a terrain, and writes nothing', () => {
  const dem = write('bare.asc', 'ncols 2\nnrows 1\nxllcorner 7\nyllcorner 50\ncellsize 0.001\n1 2\n');
  expect(freshet('init', dem, '--out', path('bare.yaml')).stderr).toContain('look like degrees');
  expect(existsSync(path('bare.yaml'))).toBe(false);
  expect(freshet('init', dem, '--out', path('bare.yaml'), '--crs', 'EPSG:4326').status).toBe(0);
  expect(readFileSync(path('bare.yaml'), 'utf8')).toContain('crs: "EPSG:4326"');
});
