import { cpSync, readFileSync, realpathSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { Drift } from '../lib/drift/public.js';
import { Results, RiverResults, readRaster } from '../lib/index.js';
import { readDepthTable, readIdf } from '../lib/rainfall/public.js';
import { loadScenario, runScenario } from '../lib/scenario/index.js';
import { fingerprintOf } from '../lib/stepping/index.js';
import { identityBefore, requireSameSetup, revisionsAfter } from '../lib/stepping/revisions.js';
import { Clipping } from '../lib/viewer/clipping.js';
import { freshet, freshetWith } from './support/cli.js';
import { unpackRelease } from './support/released.js';
import { scratchFolder } from './support/scratch.js';

const { folder, path, write } = scratchFolder();
const json = (...parts) => JSON.parse(readFileSync(path(...parts), 'utf8'));
beforeAll(() => unpackRelease('0.1.0', folder));

let copies = 0;
async function resume(name, changes = {}) {
  const out = path(`copy-${copies++}`);
  cpSync(path(name), out, { recursive: true });
  const scenario = await loadScenario(path(`${name}.json`), changes);
  return { out, summary: await runScenario(scenario, { out, resume: true, report: false }) };
}

test('a finished store gives every record and map', async () => {
  const results = await Results.open(path('finished'));
  expect(results.times).toEqual([0, 40, 80]);
  for (const index of results.times.keys()) {
    const { depth, balance } = await results.read(index);
    expect(4 * depth.data.reduce((a, b) => a + b)).toBeCloseTo(balance.stored, 2);
  }
  for (const name of ['max-depth', 'arrival-time'])
    expect([...(await results.readMap(name)).data]).toEqual([
      ...(await readRaster(path('finished', 'maps', `${name}.tif`))).data,
    ]);
});

test.each(['raster', 'blocks', 'mesh', 'river', 'coupled'])(
  'the %s run that was interrupted at 40 s resumes to its end',
  async (name) => {
    const reader = name === 'river' ? RiverResults : Results;
    const stored = await reader.open(path(name));
    expect(stored.times).toEqual([0, 40]);
    const { out, summary } = await resume(name);
    expect(summary).toMatchObject({ ended: 'time', time: 120 });
    expect(Math.abs(summary.balance.error)).toBeLessThan(1e-5);
    const results = await reader.open(out);
    expect(results.times).toEqual([0, 40, 80, 120]);
    if (name !== 'river')
      expect([...(await results.read(1)).depth.data]).toEqual([...(await stored.read(1)).depth.data]);
  },
);

test.each([
  ['raster', 'boundaries', { 'boundaries.inlet.value': 9 }],
  ['raster', 'structures', { 'structures[1].width': 2.1 }],
  ['raster', 'structures', { 'structures[2].sill': 9.5 }],
  ['blocks', 'rain', { 'rain.mmPerHour': 'plain.tif' }],
  ['mesh', 'roughness', { roughness: 0.04 }],
  ['river', 'structures', { 'structures[0].crest': 8.9 }],
  ['coupled', 'rivers', { 'rivers[0].river.reaches[0].roughness': 0.04 }],
])('the %s run is refused with other %s', async (name, part, changes) => {
  await expect(resume(name, changes)).rejects.toThrow(`the set-up has changed: ${part}`);
});

test('a run whose ends, breach and outlet are now laid out differently says so, and gives the fitted slope', async () => {
  const { summary } = await resume('raster');
  expect(summary.warnings.join('\n')).toMatch(
    /^structures: .*own side of a barrier.*cuts through the whole/m,
  );
  expect(summary.warnings.join()).not.toMatch(/could not be checked/);
  expect(summary.exchanges[1].slope).toBeCloseTo(0.01, 3);
  expect(freshet('check', path('raster.json')).stdout).toMatch(
    /normal-depth .* slope of 0\.0(0999|100) fitted/,
  );
});

test('a revised part is checked as it used to be laid out, or else is said to be unchecked', () => {
  const then = fingerprintOf({ a: 1, b: 1 });
  const check = (parts, revision, edition = undefined) => {
    const revisions = revisionsAfter(edition, [
      { edition: 2, part: 'a', change: 'it is doubled', ...revision },
    ]);
    return requireSameSetup('store', fingerprintOf(identityBefore(parts, revisions)), then, revisions);
  };
  const revised = expect.stringMatching(/^a: .*earlier release.*it is doubled/);
  expect(check({ a: 2, b: 1 }, { before: () => 1 })).toEqual([revised]);
  expect(() => check({ a: 4, b: 1 }, { before: () => 2 })).toThrow('has changed: a');
  expect(check({ a: 2, b: 1 }, {})).toEqual([revised, expect.stringMatching(/^a: could not be checked/)]);
  expect(() => check({ a: 2, b: 2 }, {})).toThrow('has changed: b');
  expect(() => check({ b: 1 }, {})).toThrow('has changed: a');
  expect(() => check({ a: 2, b: 1 }, {}, 2)).toThrow('has changed: a');
  expect(check({ a: 1, b: 1 }, {}, 2)).toEqual([]);
});

test('an ensemble keeps its finished members, but not one that has changed', () => {
  const members = write('more.csv', 'name,boundaries.inlet.value\nlow,4\nhigh,13\n');
  const { stdout } = freshet(
    'ensemble',
    path('channel.json'),
    '--vary',
    members,
    '--out',
    path('ensemble'),
    '--json',
  );
  expect(JSON.parse(stdout).members).toMatchObject([
    { name: 'low', status: 'kept' },
    { name: 'high', error: expect.stringContaining('has changed: boundaries') },
  ]);
});

test('a drift opens, and goes on', async () => {
  const file = path('drift', 'particles.drift');
  expect((await Drift.open(file)).times).toEqual([40, 45, 50]);
  const longer = write('longer.json', JSON.stringify({ ...json('drift.json'), until: 60 }));
  expect(freshet('drift', longer, '--out', path('drift'), '--resume').status).toBe(0);
  expect((await Drift.open(file)).times).toEqual([40, 45, 50, 55, 60]);
});

test('a plugin stays approved', () => {
  const name = 'config/freshet/trusted-plugins.json';
  const approvals = json(name);
  approvals.plugins[0].folder = realpathSync(path('bucket'));
  write(name, JSON.stringify(approvals));
  const run = freshetWith({ XDG_CONFIG_HOME: path('config'), APPDATA: path('config') });
  expect(JSON.parse(run('plugins', 'list', path('bucket'), '--json').stdout)).toMatchObject([
    { state: 'approved' },
  ]);
});

test('an IDF file gives the table that was written with it', async () => {
  const { durations, returnPeriods, depths } = await readDepthTable(path('idf-table.csv'));
  const table = (await readIdf(path('idf.yaml'))).table({ durations, returnPeriods });
  expect(table.depths.flat()).toEqual(depths.flat().map((depth) => expect.closeTo(depth, 1)));
});

test('clip zones load whole', () => {
  const clips = new Clipping(
    () => ['Before', 'After'],
    () => {},
  );
  clips.load(json('clips.json'));
  clips.restore('swipe');
  expect(clips.zones).toEqual(json('clips.json').configurations.swipe);
});

test.each([
  ['colebrook', [expect.stringMatching(/^friction: .*earlier release.*14\.84/)]],
  ['bathurst', []],
])(
  'a flood with %s friction resumes from the first edition, and says if its law has changed',
  async (friction, warnings) => {
    const { simulation } = await loadScenario(path('mesh.json'), { friction });
    const revisions = revisionsAfter(1, simulation.revisions()).filter(({ part }) => part === 'friction');
    const now = fingerprintOf(identityBefore(simulation.identity(), revisions));
    expect(requireSameSetup('store', now, fingerprintOf(simulation.identity()), revisions)).toEqual(warnings);
  },
);
