import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { CoupledFlood, River, RiverResults, writeRaster } from '../../lib/index.js';
import { Mesh, Mesh1d } from '../../lib/mesh/index.js';
import { freshet } from '../support/cli.js';
import { box, field, gridOf } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const GRID = gridOf(100, 30, 2);

/** A level flume along y = 30, 12 m wide, with its bed at 100 m and its banks at 102. */
const flumeOptions = (more = {}, length = 200) => ({
  reaches: [
    {
      name: 'flume',
      cellLength: 10,
      roughness: 0.02,
      sections: [0, length].map((chainage) => ({
        chainage,
        points: [
          [0, 102],
          [0, 100],
          [12, 100],
          [12, 102],
        ],
        line: [
          [chainage, 36],
          [chainage, 24],
        ],
      })),
    },
  ],
  ...more,
});
const flume = (...args) => new River(flumeOptions(...args));
const fed = (value) => ({
  boundaries: [{ end: 'upstream', type: 'discharge', value }],
  initial: { level: 101.9 },
});
const plain = (level) => ({
  terrain: field(GRID, typeof level === 'number' ? () => level : level),
  roughness: 0.02,
});

test.each([
  [undefined, 0.92],
  ['sharp-crest', (1 - 0.9 ** 1.5) ** 0.385],
])('a bank with drowning %s keeps its share of the free discharge', async (drowning, share) => {
  const flood = new CoupledFlood({
    ...plain(100),
    initial: { level: 101.9 },
    rivers: [{ river: flume({ initial: { level: 102 } }), banks: [{ crest: 101, drowning }] }],
  });
  await flood.run({ until: 1e-3 });
  const free = (2 / 3) * 0.577 * Math.sqrt(2 * 9.81) * 200;
  expect(flood.hydrographs[0].volume.at(-1) / 1e-3 / free).toBeCloseTo(share, 2);
});

test('mud that holds its place on the plain still drains over a bank, as its warning says', async () => {
  const fluid = { type: 'bingham', density: 1500, yieldStress: 5000, viscosity: 1 };
  const river = flume({ initial: { level: 100.5 } });
  const flood = new CoupledFlood({ ...plain(102), fluid, initial: { depth: 0.2 }, rivers: [{ river }] });
  await flood.run({ until: 600 });
  expect(flood.warnings).toContainEqual(expect.stringMatching(/^fluid: .*drains into the river/));
  // Only the row of cells along each bank empties: 2 × 200 m × 2 m × 0.2 m.
  expect(flood.depth.valueAt(100, 41)).toBeCloseTo(0.2, 4);
  expect((river.balance.stored - river.balance.initial) / 160).toBeCloseTo(1, 1);
  expect(Math.abs(flood.balance.error)).toBeLessThan(1e-6);
});

test('a river spills clear water, which scours behind its banks, as the warning says', async () => {
  const flood = new CoupledFlood({
    ...plain((_x, y) => 101.9 - 0.02 * Math.abs(y - 30)),
    sediment: { type: 'grass', coefficient: 0.001 },
    rivers: [{ river: flume(fed(20)) }],
  });
  await flood.run({ until: 100 });
  expect(flood.warnings).toContainEqual(expect.stringMatching(/^sediment: .*scours/));
  const change = flood.bedChange();
  expect(change.valueAt(100, 37)).toBeLessThan(-1e-4);
  const sumOf = (part) => change.data.reduce((sum, rise) => sum + part(rise || 0), 0);
  expect(Math.abs(sumOf(Number)) / sumOf(Math.abs)).toBeLessThan(1e-3);
  expect(Math.abs(flood.balance.error)).toBeLessThan(1e-6);
});

test("gaugeInterval reaches a river's gauges", async () => {
  // 12 m³/s raise the flume's 2400 m² by 5 mm a second.
  const river = flume({ ...fed(12), initial: { level: 100.5 }, gauges: [{ chainage: 50 }] });
  const flood = new CoupledFlood({ ...plain(103), gaugeInterval: 10, rivers: [{ river }] });
  await flood.run({ until: 200 });
  const [{ times, level }] = river.gauges;
  expect([...times]).toEqual(Array.from({ length: 21 }, (_, k) => 10 * k));
  expect(level[10]).toBeCloseTo(101, 0);
  expect(level[10]).toBeGreaterThan(level[0] + 0.3);
  expect(level[10]).toBeLessThan(level[20] - 0.2);
});

const GROUNDS = {
  raster: () => ({}),
  blocks: () => ({ blocks: [{ polygon: box(0, 0, 200, 60), cellSize: 4 }] }),
  mesh: () => ({ mesh: Mesh.triangulate(box(0, 0, 200, 60), { edgeLength: 3 }) }),
};

test.each(Object.keys(GROUNDS))('a lake over banks and an end stays still on a %s', async (ground) => {
  const river = flume({ initial: { level: 102.5 } }, 150);
  const flood = new CoupledFlood({
    ...plain((x, y) => 102 + Math.sin(x / 7) * Math.cos(y / 5)),
    ...GROUNDS[ground](),
    precision: 'float64',
    initial: { level: 102.5 },
    rivers: [{ river, ends: [{ end: 'downstream' }] }],
  });
  await flood.run({ until: 200 });
  const { min, max } = flood.qx.statistics();
  expect(Math.max(-min, max, ...river.profile().discharge.map(Math.abs))).toBeLessThan(1e-8);
});

test.each([
  ['raster', 'float32', 1e-6],
  ['raster', 'float64', 1e-12],
  ['blocks', 'float64', 1e-12],
  ['mesh', 'float64', 1e-12],
])(
  'on a %s in %s, one ledger covers both, and the river keeps its own',
  async (ground, precision, tolerance) => {
    const river = flume(
      fed([
        [0, 0],
        [50, 40],
        [150, 40],
        [200, -10],
      ]),
      150,
    );
    const flood = new CoupledFlood({
      ...plain(101.5),
      ...GROUNDS[ground](),
      precision,
      rivers: [{ river, ends: [{ end: 'downstream' }] }],
    });
    await flood.run({ until: 500, every: 20 });
    expect(Math.max(Math.abs(flood.balance.error), Math.abs(river.balance.error))).toBeLessThan(tolerance);
    const spilt = flood.hydrographs.reduce((sum, { volume }) => sum + volume.at(-1), 0);
    expect(flood.balance.stored - river.balance.stored).toBeCloseTo(spilt, 2);
    // The river is pumped out in the end, and the plain drains back into it.
    expect(
      flood.hydrographs.map(({ discharge }) => [Math.max(...discharge) > 1, Math.min(...discharge) < 0]),
    ).toEqual(Array(3).fill([true, true]));
    expect([flood.exchanges[0].name, river.time]).toEqual(['river: boundaries[0]', 500]);
  },
);

test('a bank spills as a free weir, both ways', async () => {
  const headFor = (discharge, length) =>
    (discharge / ((2 / 3) * 0.577 * Math.sqrt(2 * 9.81) * length)) ** (2 / 3);
  const river = flume(fed(6));
  const boundaries = ['north', 'south'].map((side) => ({ side, type: 'froude', value: 1 }));
  await new CoupledFlood({ ...plain(99), boundaries, rivers: [{ river }] }).run({ until: 1500 });
  // Between two spills the river rises by a step's inflow, which is 6 % of the head.
  expect((river.profile().level[10] - 102) / headFor(6, 400)).toBeCloseTo(1, 1);

  const low = flume({ boundaries: [{ end: 'downstream', type: 'froude', value: 1 }] });
  const left = [
    [0, 36],
    [200, 36],
  ];
  const flood = new CoupledFlood({
    ...plain(100),
    domain: { xMin: 0, yMin: 36, xMax: 200, yMax: 60 },
    initial: { level: 102.05 },
    boundaries: [{ side: 'north', type: 'discharge', value: 6 }],
    rivers: [{ river: low, banks: [{ left }] }],
  });
  await flood.run({ until: 600 });
  expect((flood.depth.sample([100], [45])[0] - 2) / headFor(6, 200)).toBeCloseTo(1, 1.5);
});

test('a flood feeds the upstream end of a river at uniform flow', async () => {
  const [n, slope, q] = [0.03, 0.002, 1];
  const sections = [100, 300].map((x) => ({
    chainage: x,
    points: [
      [0, 5],
      [0, 0],
      [60, 0],
      [60, 5],
    ].map(([station, level]) => [station, level - slope * x]),
    line: [
      [x, 60],
      [x, 0],
    ],
  }));
  const river = new River({
    reaches: [{ name: 'out', sections, cellLength: 10, roughness: n }],
    conveyance: 'strips',
    boundaries: [{ end: 'downstream', type: 'normal-depth' }],
  });
  const flood = new CoupledFlood({
    terrain: field(gridOf(50, 30, 2), (x) => -slope * x),
    roughness: n,
    boundaries: [{ side: 'west', type: 'unit-discharge', value: q }],
    rivers: [{ river, banks: [], ends: [{ end: 'upstream' }] }],
  });
  await flood.run({ until: 2000 });
  const normal = ((q * n) / Math.sqrt(slope)) ** 0.6;
  expect(flood.hydrographs[0].discharge.at(-1)).toBeCloseTo(-60, 0);
  expect([river.profile().depth[10], flood.depth.sample([50], [30])[0]]).toEqual([
    expect.closeTo(normal, 1.5),
    expect.closeTo(normal, 1),
  ]);
  expect(flood.warnings).toEqual([]);
});

test('contacts of a mesh stand for both banks', async () => {
  const mesh = Mesh.rectangular(gridOf(20, 3, 10, 20));
  const mesh1d = Mesh1d.fromLines(
    [
      [0, 30],
      [200, 30],
    ],
    { edgeLength: 5 },
  );
  const contacts = mesh.contacts(mesh1d, { type: 'single' });
  const river = flume({ initial: { level: 103 } });
  const flood = new CoupledFlood({
    ...plain(102),
    mesh,
    rivers: [{ river, contacts: [{ mesh1d, contacts }] }],
  });
  await flood.run({ until: 1500 });
  // The metre above the banks spreads from 12 m over 72.
  expect([river.profile().level[5] - 102, flood.onFaces('depth')[0]]).toEqual(
    Array(2).fill(expect.closeTo(12 / 72, 2)),
  );
});

test('a stopped run resumes to the same bits, and stores the river too', async () => {
  const make = () =>
    new CoupledFlood({
      ...plain(101.5),
      rivers: [{ river: flume({ ...fed(20), gauges: [{ chainage: 50 }] }) }],
    });
  const [whole, resumed] = [make(), make()];
  await whole.run({ until: 80, every: 20 });
  await make().run({ until: 40, every: 20, store: path('store') });
  await resumed.run({ until: 80, every: 20, store: { path: path('store'), resume: true } });
  const stateOf = ({ depth, balance, rivers: { river } }) => [
    [...depth.data],
    balance,
    river.profile(),
    river.gauges,
  ];
  expect(stateOf(resumed)).toEqual(stateOf(whole));
  const results = await RiverResults.open(path('store', 'run', 'river.zarr'));
  expect(results.times).toEqual([0, 20, 40, 60, 80]);
  expect((await results.profile('flume', -1)).level).toEqual(whole.rivers.river.profile().level);
});

test('a scenario names its rivers', async () => {
  await writeRaster(path('dem.tif'), plain(101.5).terrain);
  write('flume.json', JSON.stringify({ ...flumeOptions(fed(20)), duration: 1 }));
  const file = write(
    'coupled.yaml',
    'terrain: dem.tif\nroughness: 0.02\nrivers:\n  - { name: mill, river: flume.json }\nduration: 60\noutput: { every: 30 }',
  );
  expect(freshet('run', file, '--out', path('out'))).toMatchObject({ status: 0 });
  const { balance, hydrographs, rivers } = JSON.parse(readFileSync(path('out', 'summary.json'), 'utf8'));
  expect(balance.inflow).toBeCloseTo(1200, 6);
  expect([...hydrographs, ...rivers].map(({ name }) => name)).toEqual([
    'flume left bank',
    'flume right bank',
    'mill',
  ]);
  expect(
    ['rivers/mill/profiles.csv', 'report.html'].filter((name) => !existsSync(path('out', name))),
  ).toEqual([]);
});

test('what cannot be linked is refused, and leaves the river free', async () => {
  const river = flume(fed(1));
  const couple = (links) => () => new CoupledFlood({ ...plain(101), rivers: [{ river, ...links }] });
  expect(couple({ ends: [{ end: 'upstream' }] })).toThrow('has a boundary or a junction');
  expect(
    couple({
      banks: [
        {
          left: [
            [200, 36],
            [0, 36],
          ],
        },
      ],
    }),
  ).toThrow('drawn upstream');
  expect(
    couple({
      banks: [
        {
          left: [
            [0, 500],
            [200, 500],
          ],
        },
      ],
    }),
  ).toThrow('no valid cell lies beside it');
  expect(couple({ banks: [] })).toThrow('no banks, contacts or ends');
  couple({})();
  expect(couple({})).toThrow('coupled to a flood already');
  await expect(river.run({ until: 1 })).rejects.toThrow('run that');
});
