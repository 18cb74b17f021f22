import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { calibrate, runEnsemble } from '../../lib/ensemble/public.js';
import { readRaster } from '../../lib/index.js';
import { freshet } from '../support/cli.js';
import { normalDepth, writeChannel } from '../support/ensembles.js';
import { scratchFolder } from '../support/scratch.js';

const { folder, path, write } = scratchFolder();
let scenario: string;
beforeAll(async () => {
  scenario = await writeChannel(folder);
});

test('an ensemble maps its members, reports the one that fails, and then does only what is missing', async () => {
  const run = (table, ...flags) => {
    const args = ['--vary', write('vary.csv', table), '--out', path('out'), '--json', ...flags];
    const { status, stdout } = freshet('ensemble', scenario, ...args, '--depths', '0.4');
    const { members } = JSON.parse(stdout);
    return [status, ...members.map((member) => member.error ?? member.status)];
  };
  const table = 'name,boundaries.inlet.value,order\nlow,5\nbad,10,3\nmiddle,10\nhigh,20';
  expect(run(table)).toEqual([1, 'done', expect.stringContaining('order: got 3'), 'done', 'done']);
  const at = async (map) => (await readRaster(path('out', 'maps', `${map}.tif`))).sample([152.5], [12.5])[0];
  expect(await at('exceedance-0.4')).toBeCloseTo(1 / 3, 6);
  expect(await at('max-depth-p50')).toBeCloseTo(normalDepth(10, 0.03), 2);
  expect(readFileSync(path('out', 'report.html'), 'utf8')).toContain('1 of 4 members failed');
  expect(readFileSync(path('out', 'ensemble.csv'), 'utf8')).toMatch(
    /^name,status,boundaries.inlet.value,order,.*\nlow,done,5,,600,/,
  );

  rmSync(path('out', 'high'), { recursive: true });
  const mended = table.replace('10,3', '10,1').replace('low,5', 'low,6');
  expect(run(mended)).toEqual([
    1,
    expect.stringContaining('has changed: boundaries'),
    'done',
    'kept',
    'done',
  ]);
  expect(run(mended, '--overwrite')).toEqual([0, 'done', 'done', 'done', 'done']);
});

test('a finished member is not kept once it is to stop at a steady state', () => {
  const run = (table) => {
    const { stdout } = freshet(
      'ensemble',
      scenario,
      '--vary',
      write('stop.csv', table),
      '--out',
      path('stop'),
      '--json',
    );
    return JSON.parse(stdout).members.map((member) => member.error ?? member.status);
  };
  expect(run('name,steady\nsame,false\nother,false')).toEqual(['done', 'done']);
  expect(run('name,steady\nsame,false\nother,true')).toEqual([
    'kept',
    expect.stringContaining('has changed: steady'),
  ]);
});

test('a misspelt column is bad input', () => {
  const { status, stderr } = freshet(
    'ensemble',
    scenario,
    '--vary',
    write('typo.csv', 'rougness\n0.1'),
    '--out',
    path('typo'),
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('Did you mean "roughness"?')]);
});

test('a name cannot lead out of the folder, and an interrupted ensemble says so', async () => {
  const options = { scenario, out: path('safe'), members: [{ name: '../escaped', options: {} }] };
  await expect(runEnsemble(options)).rejects.toThrow('members[0].name');
  expect(existsSync(path('escaped'))).toBe(false);
  const members = [{ name: 'long', options: { duration: 1e9, 'output.every': 1e8 } }];
  await expect(runEnsemble({ ...options, members, signal: AbortSignal.timeout(1000) })).rejects.toMatchObject(
    { code: 'ABORTED' },
  );
});

const RIVER = {
  model: 'river',
  reaches: [
    {
      name: 'main',
      cellLength: 20,
      roughness: 0.03,
      sections: [0, 200].map((chainage) => ({
        chainage,
        points: [
          [0, 5],
          [0, 0],
          [2000, 0],
          [2000, 5],
        ].map(([station, level]) => [station, level + 2 - chainage / 100]),
      })),
    },
  ],
  boundaries: [
    { end: 'upstream', type: 'discharge', value: 1000 },
    { end: 'downstream', type: 'normal-depth' },
  ],
  gauges: [{ name: 'mid', chainage: 100 }],
  steady: true,
};

test('an ensemble of rivers gives percentiles along the reach', async () => {
  const hypercube = 'samples: 3\nparameters:\n  reaches.main.roughness: { values: [0.02, 0.03, 0.05] }';
  const args = ['--vary', write('cube.yaml', hypercube), '--out', path('rivers'), '--percentiles', '0,50'];
  expect(freshet('ensemble', write('river.json', JSON.stringify(RIVER)), ...args).status).toBe(0);
  const middle = readFileSync(path('rivers', 'profiles.csv'), 'utf8')
    .split('\n')[6]
    .split(',')
    .slice(1)
    .map(Number);
  expect(middle).toEqual([
    100,
    1,
    1,
    0,
    0,
    ...[0.02, 0.03].map((n) => expect.closeTo(1 + normalDepth(10, n), 3)),
  ]);
});

test("calibration takes the gauges' own observations, and says what they leave open", async () => {
  mkdirSync(path('own'));
  const gauges = [120, 180].map((x) => ({ x, y: 11, observed: { depth: normalDepth(10, 0.06) } }));
  const own = await writeChannel(path('own'), { gauges });
  const parameters = {
    'roughness.zones[0].value': { min: 0.02, max: 0.04 },
    wetDepth: { min: 0.01, max: 0.02 },
  };
  const { warnings } = await calibrate({ scenario: own, out: path('open'), parameters });
  expect(warnings).toEqual([
    'roughness.zones[0].value: it ended at its max.',
    'wetDepth: the observations do not determine it.',
  ]);
  const observed = [{ at: 'G3', depth: 1 }];
  await expect(calibrate({ scenario: own, out: path('open'), parameters, observed })).rejects.toThrow(
    'observed[0].at: the scenario has no gauge "G3"',
  );
});
