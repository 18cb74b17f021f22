import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { Drainage } from '../../lib/drainage/index.js';
import { CoupledFlood, River, writeRaster } from '../../lib/index.js';
import { Mesh } from '../../lib/mesh/index.js';
import { DrainageResults } from '../../lib/results/index.js';
import { freshet, ROOT } from '../support/cli.js';
import { box, bytesOf, field, G, gridOf } from '../support/floods.js';
import { circle, manhole, outfall, pipe } from '../support/networks.mjs';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const GRID = gridOf(40, 16, 2);
const street = (more = {}) => ({ terrain: field(GRID, () => 10), roughness: 0.02, threads: 1, ...more });
const shaft = (name, x, more = {}) => manhole(name, 7, { rim: 10, x, y: 15, ...more });
/** One manhole on a pipe that takes all that it is given. */
const drain = (node = {}, more = {}) =>
  new Drainage({
    nodes: [shaft('gully', 21, node), outfall('out', 5, { x: 61, y: 15 })],
    links: [pipe('gully', 'out', { length: 40 })],
    ...more,
  });
const meter = (flood, name) => flood.hydrographs.find((one) => one.name === `drainage ${name}`);

test.each([
  ['a weir', 0.1, { area: 1, perimeter: 0.5 }, 1.66 * 0.5 * 0.1 ** 1.5],
  ['an orifice', 0.5, { area: 0.02, perimeter: 1 }, 0.67 * 0.02 * Math.sqrt(2 * G * 0.5)],
  ['half clogged', 0.5, { area: 0.02, perimeter: 1, clogged: 0.5 }, 0.67 * 0.01 * Math.sqrt(2 * G * 0.5)],
  [
    'its curve',
    0.5,
    {
      capacity: [
        [0.2, 0.02],
        [0.8, 0.04],
      ],
    },
    0.03,
  ],
])('an inlet takes in as %s', async (_, depth, inlet, expected) => {
  const flood = new CoupledFlood({
    ...street({ terrain: field(gridOf(8, 8, 20), () => 10), initial: { level: 10 + depth } }),
    drainage: { network: drain(), inlets: [{ node: 'gully', ...inlet }] },
  });
  await flood.run({ until: 120 });
  expect(meter(flood, 'intake').discharge.at(-1) / expected).toBeCloseTo(1, 1);
  expect(flood.drainage.node('gully').captured).toBeCloseTo(meter(flood, 'intake').volume.at(-1), 1);
});

test.each([
  ['a raster', {}],
  ['blocks', { blocks: [{ polygon: box(48, 0, 80, 32), cellSize: 4 }] }],
  ['a mesh', { mesh: Mesh.triangulate(box(0, 0, 80, 32), { edgeLength: 3 }) }],
])('on %s, two ponds even out through a pipe, and then lie still', async (_, cells) => {
  const network = new Drainage({
    nodes: [shaft('west', 15), shaft('east', 65), outfall('out', 20)],
    links: [pipe('west', 'east', { length: 50 }), pipe('east', 'out', { shape: circle(0.1) })],
  });
  const flood = new CoupledFlood({
    ...street(cells),
    terrain: field(GRID, (x) => (Math.abs(x - 40) < 8 ? 14 : 10)),
    initial: { level: field(GRID, (x) => (x < 40 ? 11 : 10)) },
    gauges: [15, 65].map((x) => ({ x, y: 25 })),
    gaugeInterval: 1,
    drainage: { network },
  });
  await flood.run({ until: 2400 });
  const [west, east] = flood.gauges.map(({ level }) => level.at(-1));
  expect(west).toBeCloseTo(10.48, 1);
  expect(east).toBeCloseTo(west, 2);
  expect(network.node('east').level).toBeCloseTo(east, 2);
  expect(Math.abs(flood.balance.error)).toBeLessThan(1e-6);
  expect(Math.abs(network.balance.error)).toBeLessThan(1e-12);
  for (const name of ['intake', 'spill'])
    expect(Math.max(...meter(flood, name).discharge.slice(-200).map(Math.abs))).toBeLessThan(0.02);
});

test('a large inlet in a small cell takes steady rain steadily', async () => {
  const flood = new CoupledFlood({
    ...street({ terrain: field(gridOf(60, 60, 0.5), (x, y) => 10 + Math.hypot(x - 21, y - 15) / 50) }),
    rain: { mmPerHour: 200 },
    gaugeInterval: 1,
    drainage: { network: drain(), inlets: [{ node: 'gully', area: 2, perimeter: 6 }] },
  });
  await flood.run({ until: 600 });
  for (const discharge of meter(flood, 'intake').discharge.slice(-100))
    expect(discharge / 0.05).toBeCloseTo(1, 1);
});

test('a lid takes nothing in and lifts at its surcharge, and a sealed node holds any head', async () => {
  const ran = async (node, streets) => {
    const network = new Drainage({
      nodes: [shaft('lid', 21, node), shaft('open', 61), outfall('out', 6)],
      links: [pipe('lid', 'open', { shape: circle(0.2), length: 40 }), pipe('open', 'out')],
      inflows: [
        {
          node: 'lid',
          discharge: [
            [100, 0],
            [200, 0.15],
          ],
        },
      ],
    });
    const flood = new CoupledFlood({
      ...street({ initial: { level: 10.1 } }),
      drainage: { network, ...streets },
    });
    await flood.run({ until: 600 });
    expect(Math.abs(flood.balance.error)).toBeLessThan(1e-6);
    return network.nodes;
  };
  const [lid, open] = await ran({ surcharge: 0.5 }, {});
  expect([lid.captured, lid.flooded > 10, open.captured > 10]).toEqual([0, true, true]);
  expect(lid.level).toBeCloseTo(10.55, 1);
  expect((await ran({}, { manholes: 'lids' })).map(({ captured }) => captured)).toEqual([0, 0, 0]);
  const [sealed] = await ran({}, { sealed: ['lid'] });
  expect([sealed.flooded, sealed.level > 14]).toEqual([0, true]);
});

test('an outfall pours onto the ground', async () => {
  const flood = new CoupledFlood({
    ...street({ terrain: field(GRID, (x) => (x < 40 ? 10 : 4)) }),
    drainage: { network: drain({}, { inflows: [{ node: 'gully', discharge: 0.5 }] }), outfalls: ['out'] },
  });
  await flood.run({ until: 600 });
  expect(meter(flood, 'outfalls').discharge.at(-1)).toBeCloseTo(0.5, 3);
  expect(flood.balance).toMatchObject({ outflow: 0, stored: expect.closeTo(300, 3) });
  expect(flood.drainage.node('out').flooded).toBe(0);
});

const brook = (level) => {
  const points = [
    [0, 10],
    [0, 4],
    [4, 4],
    [4, 10],
  ];
  const sections = [0, 80].map((chainage) => ({
    chainage,
    points,
    line: [
      [chainage, 28],
      [chainage, 24],
    ],
  }));
  return new River({
    reaches: [{ name: 'brook', cellLength: 10, roughness: 0.03, sections }],
    boundaries: [{ end: 'downstream', type: 'level', value: level }],
    initial: { level: 4.5 },
  });
};
const town = () =>
  new CoupledFlood({
    ...street({ rain: { mmPerHour: 100 } }),
    rivers: [
      {
        river: brook([
          [400, 4.5],
          [1000, 8],
        ]),
      },
    ],
    drainage: { network: drain(), outfalls: [{ node: 'out', chainage: 60 }] },
  });

test('an outfall feeds a river, which backs up into the pipes; and all resume to the same bits', async () => {
  const [whole, resumed, store] = [town(), town(), path('store')];
  await whole.run({ until: 1500, every: 125 });
  expect(whole.drainage.node('gully').level).toBeCloseTo(8, 1);
  expect(meter(whole, 'outfalls').volume.at(-1)).toBeCloseTo(whole.drainage.link('gully-out').volume, -2);
  expect(Math.abs(whole.balance.error)).toBeLessThan(1e-6);
  await town().run({ until: 625, every: 125, store });
  await resumed.run({ until: 1500, every: 125, store: { path: store, resume: true } });
  const stateOf = (flood) => [bytesOf(flood), flood.balance, flood.drainage.nodes, flood.hydrographs];
  expect(stateOf(resumed)).toEqual(stateOf(whole));
  const results = await DrainageResults.open(path('store', 'run', 'drainage.zarr'));
  expect(results.times).toHaveLength(13);
});

test('rain that would count twice is refused, and rims that miss the ground are reported', async () => {
  const couple = (streets, node = {}) =>
    new CoupledFlood({
      ...street({ rain: { mmPerHour: 36 } }),
      drainage: {
        network: drain(node, {
          rainGauges: [{ name: 'gauge', mmPerHour: [[0, 5]] }],
          catchments: [{ name: 'roof', outlet: 'gully', area: 100, paved: 1 }],
        }),
        ...streets,
      },
    });
  expect(() => couple({})).toThrow(/drainage.rainOn: .* count it twice/);
  for (const [rainOn, area] of Object.entries({ grid: 2560, catchments: 100, both: 2660 })) {
    const flood = couple({ rainOn });
    await flood.run({ until: 120 });
    expect(flood.balance.rain).toBeCloseTo(area * 1.2e-3, 6);
    expect(Math.abs(flood.balance.error)).toBeLessThan(1e-6);
    await expect(flood.drainage.run({ until: 200 })).rejects.toThrow('coupled to a flood');
  }
  expect(couple({ rainOn: 'grid' }, { rim: 9.4 }).warnings.join()).toMatch(/gully \(0.6 m below\)/);
  expect(() => couple({ rainOn: 'grid', inlets: [{ node: 'guly' }] })).toThrow(/inlets\[0\].*"gully"/);
  expect(() => couple({ rainOn: 'grid', inlets: [{ node: 'gully' }] }, { x: 500 })).toThrow(
    'on no valid cell',
  );
  expect(() => couple({ inlets: [{ node: 'gully', capacity: [[0, 1]] }] })).toThrow('without depth');
  expect(() => couple({ rainOn: 'grid', outfalls: [{ node: 'out', chainage: 0 }] })).toThrow('it has none');
});

test('a scenario names its network', async () => {
  await writeRaster(
    path('dem.tif'),
    field(gridOf(60, 30, 4), (x, y) => 12.6 - x / 110 + Math.abs(y - 90) / 100),
  );
  copyFileSync(`${ROOT}examples/street/street.inp`, path('street.inp'));
  const file = write(
    'town.yaml',
    'terrain: dem.tif\nroughness: 0.02\ndrainage: { swmm: street.inp }\nduration: 3600\noutput: { every: 1800 }',
  );
  expect(freshet('run', file, '--out', path('out'))).toMatchObject({ status: 0 });
  const { balance, nodes, hydrographs } = JSON.parse(readFileSync(path('out', 'summary.json'), 'utf8'));
  expect([nodes.length, balance.rain]).toEqual([4, expect.closeTo((14 * 145) / 6, 6)]);
  expect(hydrographs.map(({ name }) => name)).toEqual(['drainage intake', 'drainage spill']);
  expect(existsSync(path('out', 'drainage-links.csv'))).toBe(true);
  expect(readFileSync(path('out', 'report.html'), 'utf8')).toMatch(/svg class="plan".*Nodes that flood/s);
  const misspelt = freshet(
    'check',
    write('bad.yaml', readFileSync(file, 'utf8').replace('}', ', seald: [] }')),
  );
  expect(misspelt.stderr).toMatch(/drainage.*seald.*sealed/);
});
