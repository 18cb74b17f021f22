import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { Raster, readRaster, writeRaster } from '../../lib/index.js';
import { freshet, MAIN } from '../support/cli.js';
import { box, gridOf } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const grid = { ...gridOf(20, 10), x0: 500_000, y0: 5_000_000, crs: 'EPSG:32631' };
const summaryIn = (folder) => JSON.parse(readFileSync(path(folder, 'summary.json'), 'utf8'));

const SCENARIO = `terrain: dem.tif
roughness: 0.03
edits:
  - { polygons: hill.geojson, raise: 5 }
boundaries:
  - side: west
    type: discharge
    value: inflow.csv
gauges: gauges.csv
duration: 120
output: { every: 30 }
`;

beforeAll(async () => {
  await writeRaster(
    path('dem.tif'),
    Raster.fromFunction(grid, () => 50),
  );
  write(
    'hill.geojson',
    JSON.stringify({ type: 'Polygon', coordinates: [box(500_010, 5_000_000, 500_020, 5_000_010)] }),
  );
  write('inflow.csv', 'time (min);Q (l/s)\n0;0\n0,5;1000\n1;0\n');
  write('gauges.csv', 'name,x,y\nlow,500005,5000005\nhigh,500015,5000005\n');
  write('basin.yaml', SCENARIO);
});

test('run turns a scenario and its files into maps, gauges and a summary', async () => {
  const { status, stdout, stderr } = freshet(
    'run',
    path('basin.yaml'),
    '--out',
    path('a'),
    '--json',
    '--threads',
    '1',
  );
  expect(status).toBe(0);
  expect(stderr.match(/(99|100)%.*/g).slice(-4)).toEqual([
    '99%  t = 120 s, saving',
    '99%  t = 120 s, writing the results',
    '99%  t = 120 s, writing the report',
    '100%  t = 120 s',
  ]);
  const summary = JSON.parse(stdout);
  expect(summaryIn('a')).toEqual(summary);
  expect(summary).toMatchObject({ ended: 'time', time: 120, cells: 200, threads: 1, warnings: [] });
  expect(summary.balance.stored).toBeCloseTo(30, 4);
  expect(summary.gauges).toMatchObject([
    { name: 'low', maxLevel: expect.closeTo(50.3, 1) },
    { name: 'high', maxLevel: null },
  ]);

  const [final, most] = await Promise.all(
    ['final', 'max'].map((name) => readRaster(path('a', 'maps', `${name}-depth.tif`))),
  );
  expect(final.grid).toEqual(grid);
  expect(final.data.reduce((sum, depth) => sum + depth)).toBeCloseTo(30, 3);
  expect(most.data[105]).toBe(summary.gauges[0].maxDepth);
  const lines = readFileSync(path('a', 'gauges.csv'), 'utf8').trim().split(/\r?\n/);
  expect(lines.map((line) => line.split(',')[0])).toEqual([
    expect.stringContaining('time (s)'),
    '0',
    '30',
    '60',
    '90',
    '120',
  ]);
});

test('earlier results are replaced only when asked', () => {
  const run = (...flags) => freshet('run', path('basin.yaml'), '--out', path('b'), ...flags);
  expect(run().stdout).toContain(`Results are in ${path('b')}`);
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('--overwrite') });
  expect(run('--overwrite').status).toBe(0);
});

test('check prints cells, memory and warnings, and takes JSON', () => {
  const scenario = {
    terrain: { file: 'dem.tif', crop: { xMin: 500_000, yMin: 5e6, xMax: 500_010, yMax: 6e6 } },
    duration: 10,
  };
  const { status, stdout } = freshet('check', write('bare.json', JSON.stringify(scenario, null, '\t')));
  expect(status).toBe(0);
  expect(stdout).toMatch(/Valid cells: 100\nMemory: 5.2 kB\n.*warning: roughness: none is given/s);
});

// On Windows only a console can send it.
(process.platform === 'win32' ? test.skip : test)('Ctrl-C ends a run with what it has so far', async () => {
  const endless = write('endless.yaml', SCENARIO.replace('duration: 120', 'duration: 1e8'));
  const child = spawn(process.execPath, [MAIN, 'run', endless, '--out', path('c')]);
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(130);
  expect(summaryIn('c').ended).toBe('interrupted');
  expect(existsSync(path('c', 'maps', 'max-depth.tif'))).toBe(true);
});

test('a run that fails exits 1 and leaves no maps', () => {
  const { status, stderr } = freshet(
    'run',
    write('absurd.yaml', SCENARIO.replace('inflow.csv', '1e20')),
    '--out',
    path('d'),
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/collapsed .* at t = 0 s/)]);
  expect(summaryIn('d').ended).toBe('failed');
  expect(existsSync(path('d', 'maps'))).toBe(false);
});

describe('bad input exits 2 with the cause, before any work', () => {
  test.each([
    ['roughness', 'roughnes', /bad.yaml, line 2: roughnes: unknown key "roughnes". Did you mean "roughness"/],
    ['terrain', 'terain', /line 1: .*Did you mean "terrain"/],
    ['0.03', '0,03', /line 2: roughness: expected a number.* got "0,03"/],
    ['type: discharge', 'type: dischage', /line 7: boundaries\[0\].type: .*Did you mean "discharge"/],
    ['inflow.csv', 'outflow.csv', /line 8: boundaries\[0\].value: .*outflow.csv: no such file/],
    ['side: west', 'line: [[0, 0], [0, 10]]', /line 6: boundaries\[0\].line: catches 0 faces/],
    ['duration: 120', '', /duration: expected a finite number, got nothing/],
    ['duration: 120', 'duration: 120\nduration: 60', /line 11: Map keys must be unique/],
    ['raise: 5 }', 'raise: 5', /bad.yaml, line \d/],
    [SCENARIO, '', /expected options as YAML or JSON/],
  ])('%j as %j', (right, wrong, message) => {
    const { status, stderr } = freshet(
      'run',
      write('bad.yaml', SCENARIO.replace(right, wrong)),
      '--out',
      path('never'),
    );
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(existsSync(path('never'))).toBe(false);
  });

  test.each([
    [['run', 'nowhere.yaml', '--out', 'x'], /nowhere.yaml: no such file/],
    [['run', 'a.yaml'], /--out/],
    [['run', 'a.yaml', '--out', 'x', '--threads', 'two'], /whole number/],
    [['rnu'], /Did you mean run/],
  ])('freshet %j', (args, message) => {
    expect(freshet(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
