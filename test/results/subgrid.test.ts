import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { unpack } from '../../lib/cartography/index.js';
import { Flood, Results, readRaster, writeRaster } from '../../lib/index.js';
import { Run } from '../../lib/report/run.js';
import { loadScenario, runScenario } from '../../lib/scenario/index.js';
import { box, field, gridOf, largest, largestGap, noise } from '../support/floods.js';
import { unpackFixture } from '../support/released.js';
import { scratchFolder } from '../support/scratch.js';

const { path } = scratchFolder();
const FLOW = ['depth', 'qx', 'qy'];
const manifestOf = (store) => JSON.parse(JSON.parse(readFileSync(`${store}/zarr.json`)).attributes.freshet);
const differing = (a, b) => a.filter((value, k) => value !== b[k] && !Object.is(value, b[k])).length;

/** High, with holes, with tiles that stay dry, and with more cells than one tile of them holds. */
const HILLS = field(gridOf(331, 150), (x, y) =>
  noise(y, x) > 0.99 || x + y < 30
    ? Number.NaN
    : 1800 + Math.sin(x / 17) * Math.sin(y / 11) + 0.3 * noise(x, y) + x / 40,
);
const breach = () => ({
  terrain: HILLS,
  cellSize: 3,
  roughness: 0.03,
  edits: [{ polygons: box(40, 20, 70, 130), burn: 0.123456 }],
  initial: { zones: [{ polygons: box(0, 0, 60, 150), level: 1803 }] },
  maps: ['all', 'hazard-arr', 'hazard-uk'],
});

async function recorded(name, options, store = { exact: true }) {
  const [flood, seen] = [new Flood(options), []];
  const onRecord = () => seen.push(Object.fromEntries(FLOW.map((name) => [name, flood[name].data.slice()])));
  await flood.run({ until: 12, every: 4, store: { path: path(name), ...store }, onRecord });
  return { flood, seen, results: await Results.open(path(name)) };
}

describe('the store of a flood on subgrid terrain', () => {
  const run = {};
  beforeAll(async () => {
    Object.assign(run, await recorded('exact', breach()));
  });

  test('holds the cells, and gives the very depths, discharges and maps that the model showed', async () => {
    const { flood, seen, results } = run;
    expect(manifestOf(path('exact'))).toMatchObject({ version: 3, subgrid: { cells: 110 * 50 } });
    expect(results.fieldNames).toEqual(FLOW);
    expect(largest(seen[2].qx)).toBeGreaterThan(1);
    for (const [index, water] of seen.entries()) {
      const record = await results.read(index);
      expect(FLOW.map((name) => differing(record[name].data, water[name]))).toEqual([0, 0, 0]);
    }
    for (const name of flood.maps)
      expect([name, differing((await results.readMap(name)).data, flood.map(name).data)]).toEqual([name, 0]);
  });

  test('gives the level of a lake, and its depth over the edited ground', async () => {
    const bounds = { xMin: 42, yMin: 60, xMax: 54, yMax: 70 };
    const [level, depth] = await Promise.all(
      ['level', 'depth'].map((name) => run.results.readField(name, 0, { bounds })),
    );
    const ground = HILLS.crop(bounds).data;
    expect(largest(new Float64Array(level.data).map((value) => value - 1803))).toBeLessThan(1e-5);
    expect(largest(depth.data.map((value, k) => value - (1803 - ground[k] + 0.123456)))).toBeLessThan(1e-5);
  });

  test('gives a point through time, and every few pixels of a window that reaches outside', async () => {
    const { seen, results } = run;
    const history = await results.history({ x: 66.5, y: 70.5 });
    expect([...history.qx]).toEqual(seen.map(({ qx }) => qx[66 + 70 * 331]));
    expect(history.depth[3]).toBeGreaterThan(0.1);
    const window = { i: -9, j: -3, nx: 52, ny: 25, stride: 7 };
    const samples = await (await Run.of(results)).read('qy', 2, window);
    const expected = samples.map((_, k) => {
      const [i, j] = [-9 + 7 * (k % 52), -3 + 7 * Math.floor(k / 52)];
      return i >= 0 && i < 331 ? (seen[2].qy[i + j * 331] ?? Number.NaN) : Number.NaN;
    });
    expect(differing(samples, expected)).toBe(0);
  });

  test('rounds the records between the first and the last by less than 0.1 mm', async () => {
    const { seen, results } = await recorded('rounded', breach(), {});
    const { depth } = await results.read(2);
    expect(differing(depth.data, seen[2].depth)).toBeGreaterThan(0);
    expect(largest(depth.data.map((value, k) => value - seen[2].depth[k]))).toBeLessThan(1e-4);
  });

  test('is resumed to the same records, and can be cut back', async () => {
    const [store, schedule] = [{ path: path('resumed'), exact: true, resume: true }, { every: 4 }];
    for (const until of [4, 12]) await new Flood(breach()).run({ ...schedule, until, store });
    const results = await Results.open(store.path);
    expect(results.series('change.depth')).toEqual(run.results.series('change.depth'));
    expect(differing((await results.read(3)).qy.data, run.seen[3].qy)).toBe(0);
    await results.truncate(2);
    expect(differing((await results.read(-1)).depth.data, run.seen[1].depth)).toBe(0);
  });

  test('is refused if its owners are damaged', async () => {
    cpSync(path('exact'), path('damaged'), { recursive: true });
    cpSync(path('exact', 'max-speed', 'c.0.0'), path('damaged', 'owners', 'c.0.0'));
    await expect((await Results.open(path('damaged'))).read(1)).rejects.toThrow(/owners.*damaged/);
  });
});

test.each([
  ['cells of one size', {}],
  ['cells of several sizes', { cellSize: 8, finestCellSize: 2 }],
])('each record is drawn over the ground of its time, on %s', async (name, cells) => {
  const dig = ({ terrain }) => void terrain.data.set(terrain.data.map((level) => level - 0.75));
  const { seen, results } = await recorded(name, {
    ...breach(),
    ...cells,
    terrain: HILLS.crop({ xMin: 0, yMin: 30, xMax: 100, yMax: 90 }),
    injectors: [{ at: 5, zone: box(10, 40, 23, 51), inject: dig }],
    structures: [
      {
        type: 'terrain-change',
        polygons: box(41, 61, 58, 75),
        raise: [
          [0, 0],
          [12, 1],
        ],
      },
    ],
  });
  for (const [index, { depth }] of seen.entries())
    expect(largestGap((await results.read(index)).depth.data, depth)).toBeLessThan(1e-4);
  const { terrain, depth } = await results.history({ x: 14.5, y: 44.5 });
  expect(terrain[0] - terrain[3]).toBeCloseTo(0.75, 3);
  expect([...(await results.sample('depth', 3, { i: 14, j: 14, nx: 1, ny: 1, stride: 2 }))]).toEqual([
    depth[3],
  ]);
});

test('the kept store of format 3 gives its lake, and the depths that its run mapped', async () => {
  await unpackFixture('store-format-3', path('kept'));
  const results = await Results.open(path('kept'));
  const lake = field(results.grid, (x, y) =>
    x + y < 5 ? Number.NaN : Math.max(0.25 - Math.abs(y - 11) / 8 + x / 64, 0),
  );
  expect(largestGap((await results.read(0)).depth.data, lake.data)).toBeLessThan(1e-5);
  const { data } = await readRaster(path('kept', 'final-depth.tif'));
  expect(differing((await results.read(-1)).depth.data, data)).toBe(0);
});

test('in float64 it keeps the depths to 1e-12 m', async () => {
  const { seen, results } = await recorded('wide', { ...breach(), precision: 'float64' });
  const { depth } = await results.read(2);
  expect(depth.type).toBe('float64');
  expect(largest(depth.data.map((value, k) => value - seen[2].depth[k]))).toBeLessThan(1e-12);
});

test('a scenario writes the maps of the same flood in code, shows its water, and starts another', async () => {
  await writeRaster(path('hills.tif'), HILLS);
  const scenario = { ...breach(), terrain: 'hills.tif', duration: 12, output: { every: 4 } };
  writeFileSync(path('first.json'), JSON.stringify(scenario));
  const first = await runScenario(await loadScenario(path('first.json')), { out: path('first') });
  const flood = new Flood(breach());
  await flood.run({ until: 12, every: 4 });
  for (const name of ['final-depth', ...flood.maps]) {
    const expected = name === 'final-depth' ? flood.depth : flood.map(name);
    expect([
      name,
      differing((await readRaster(path('first', 'maps', `${name}.tif`))).data, expected.data),
    ]).toEqual([name, 0]);
  }
  const page = readFileSync(path('first', 'report.html'), 'utf8');
  expect(page).toContain('on pixels of 1 × 1 m');
  const { arrays } = JSON.parse(/id="run"[^>]*>(.*?)<\/script>/s.exec(page)[1]);
  const shown = unpack(inflateSync(Buffer.from(arrays.depth.at(-1), 'base64')));
  expect(shown.length).toBe(331 * 150);
  expect(largest(shown.map((depth, k) => depth - flood.depth.data[k]))).toBeLessThan(1e-3);

  writeFileSync(
    path('second.json'),
    JSON.stringify({ ...scenario, duration: 1, initial: { results: 'first' } }),
  );
  const second = await runScenario(await loadScenario(path('second.json')), {
    out: path('second'),
    report: false,
  });
  expect(second.balance.initial / first.balance.stored).toBeCloseTo(1, 2);
});

test('a store that holds the pixels of subgrid terrain opens, and is resumed as it is', async () => {
  await unpackFixture('subgrid-on-pixels', path('old'));
  const out = path('old', 'subgrid');
  const before = await (await Results.open(out)).read(1);
  const rougher = await loadScenario(path('old', 'subgrid.json'), { 'roughness.default': 0.04 });
  await expect(runScenario(rougher, { out, resume: true })).rejects.toThrow(
    'the set-up has changed: roughness',
  );
  const scenario = await loadScenario(path('old', 'subgrid.json'), { duration: 120 });
  const summary = await runScenario(scenario, { out, resume: true });
  const results = await Results.open(out);
  expect([manifestOf(`${out}/results.zarr`).version, results.times]).toEqual([1, [0, 40, 80, 120]]);
  expect(differing((await results.read(1)).depth.data, before.depth.data)).toBe(0);
  expect(summary.warnings.join('\n')).toMatch(/^inflows: could not be checked/m);
  expect(Math.abs(summary.balance.error)).toBeLessThan(1e-5);
  const stored = (await results.read(3)).depth.data.reduce((sum, depth) => sum + (depth || 0), 0);
  expect(stored / summary.balance.stored).toBeCloseTo(1, 1);
});
