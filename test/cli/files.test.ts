import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readRaster, writeRaster, writeTable, writeVectors } from '../../lib/formats/index.js';
import { Raster } from '../../lib/raster/index.js';
import { feature } from '../formats/shapes.js';
import { freshet } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const grid = { nx: 3, ny: 2, dx: 10, dy: 10, x0: 499_995, y0: -5, crs: 'EPSG:32631' };
const terrain = new Raster(grid, Float32Array.of(1, 2, 3, 4, 5, NaN));

test('convert crops a raster into another format, and info describes it', async () => {
  await writeRaster(path('dem.txt'), terrain);
  expect(freshet('convert', path('dem.txt'), path('part.BIN'), '--crop', '500005,-5,500025,15').status).toBe(
    0,
  );
  expect((await readRaster(path('part.BIN'))).grid).toEqual({ ...grid, nx: 2, x0: 500_005 });
  const facts = JSON.parse(freshet('info', path('part.BIN'), '--json').stdout);
  expect(facts).toMatchObject({
    kind: 'raster',
    crs: grid.crs,
    valid: 3,
    missing: 1,
    min: 2,
    max: 5,
    mean: 10 / 3,
  });
});

test('convert tidies a table, and refuses an option that it would ignore', () => {
  write('flow.csv', 'Gauge\n\nt;Q (l/s);note\n0;1,5;=A1\n60;2;007\n');
  expect(freshet('convert', path('flow.csv'), path('tidy.csv')).status).toBe(0);
  expect(readFileSync(path('tidy.csv'), 'utf8')).toBe("t,Q (l/s),note\n0,1.5,'=A1\n60,2,007\n");
  expect(freshet('convert', path('flow.csv'), path('tidy.csv'), '--band', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--band'),
  });
});

test('a scenario takes its terrain, series, outlines and gauges in any format and system', async () => {
  await writeRaster(path('terrain.npy'), new Raster(grid, new Float32Array(6)));
  await writeRaster(path('rain.txt'), new Raster(grid, new Float32Array(6).fill(5)));
  await writeTable(
    path('inflow.xlsx'),
    ['t (min)', 'Q (l/s)'],
    [
      [0, 500],
      [1, 500],
    ],
  );
  await writeVectors(
    path('zone.vec'),
    feature('Polygon', [
      [
        [499_995, -5],
        [500_015, -5],
        [500_015, 5],
        [499_995, 5],
      ],
    ]),
  );
  await writeVectors(path('gauges.shp'), feature('Point', [3, 0], { name: 'origin' }), { crs: 'EPSG:4326' });
  const keys = [
    'terrain: terrain.npy',
    'roughness: 0.03',
    'duration: 36',
    'gauges: gauges.shp',
    'rain: { mmPerHour: rain.txt }',
  ];
  const scenario = write(
    'model.yaml',
    [...keys, 'inflows: [{ polygon: { file: zone.vec, layer: zone }, discharge: inflow.xlsx }]'].join('\n'),
  );
  const { stdout, stderr, status } = freshet('run', scenario, '--out', path('out'), '--json');
  expect([status, status && stderr]).toEqual([0, 0]);
  const { balance, gauges } = JSON.parse(stdout);
  expect(balance).toMatchObject({ inflow: expect.closeTo(18, 4), rain: expect.closeTo(0.03, 6) });
  expect(gauges).toMatchObject([{ name: 'origin', x: expect.closeTo(500_000, 5), y: expect.closeTo(0, 5) }]);
}, 60_000);
