import { expect, test } from '@jest/globals';
import { readRaster, writeRaster } from '../../lib/index.js';
import { freshet } from '../support/cli.js';
import { field, gridOf } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();

test('check counts the cells of each size, and writes them as a map', async () => {
  // A wall inside the first cell alone. Its 8 m become four of 4 m.
  await writeRaster(
    path('dem.tif'),
    field(gridOf(32, 16), (x, y) => (x === 3.5 && y < 8 ? 2 : 0)),
  );
  const file = write(
    'split.yaml',
    'terrain: dem.tif\nroughness: 0.03\ncellSize: 8\nfinestCellSize: 2\nduration: 1\ninitial: { depth: 0.1 }\n',
  );
  const { stdout } = freshet('check', file, '--cells', path('cells.tif'));
  expect(stdout).toContain('Cells on subgrid terrain: 7 of 8 m, 4 of 4 m');
  const { data } = await readRaster(path('cells.tif'));
  expect([data[0], data[8], data.filter((size) => size === 4).length]).toEqual([4, 8, 64]);
});
