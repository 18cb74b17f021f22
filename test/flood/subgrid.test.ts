import { describe, expect, test } from '@jest/globals';
import { Flood, Results } from '../../lib/index.js';
import { box, field, gridOf, largest, noise } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';
import { KINDS, valueAt } from '../support/subgrid.js';

const { path } = scratchFolder();
const { abs, sin, sqrt } = Math;
const total = (values) => values.reduce((sum, value) => sum + (value || 0), 0);

/** Neither side is a whole number of cells, and it has holes. */
const ROUGH = field(gridOf(531, 93), (x, y) =>
  noise(y, x) > 0.99 ? Number.NaN : 300 + sin(x / 17) * sin(y / 11) + 0.4 * noise(x, y) - x / 400,
);

const storm = () => ({
  terrain: ROUGH,
  cellSize: 4,
  roughness: field(ROUGH.grid, (x, y) => 0.02 + 0.05 * abs(noise(x + 5, y))),
  initial: { zones: [{ polygons: box(0, 0, 150, 93), level: 302 }] },
  rain: { mmPerHour: 100 },
  inflows: [{ circle: { x: 300, y: 40, radius: 3 }, discharge: 2 }],
  boundaries: [
    { side: 'east', type: 'level', value: 299.5 },
    { side: 'north', type: 'free' },
  ],
  structures: [{ type: 'culvert', from: [140, 30], to: [260, 60], diameter: 1 }],
  gauges: [{ x: 170.5, y: 50.5 }],
  gaugeInterval: 5,
  maps: 'all',
});

describe('still water', () => {
  test.each([[3, 'squares'], [16, 'squares'], ...Object.keys(KINDS).map((kind) => [8, kind])])(
    'a lake over rough ground stays at rest and level, with cells of %d pixels that are %s',
    async (size, kind) => {
      const flood = new Flood({
        terrain: ROUGH,
        ...KINDS[kind](ROUGH.grid, size),
        roughness: 0.01,
        initial: { level: 299.9 },
      });
      await flood.run({ until: 600 });
      expect(Math.max(largest(flood.qx.data), largest(flood.qy.data))).toBeLessThan(1e-4);
      expect(
        largest(flood.depth.data.map((depth, k) => depth - Math.max(299.9 - ROUGH.data[k], 0))),
      ).toBeLessThan(1e-3);
    },
  );

  test.each(Object.keys(KINDS))('a ripple on that lake dies away, on %s', async (kind) => {
    const initial = { level: 299.9, zones: [{ polygons: box(200, 0, 260, 93), level: 299.92 }] };
    const flood = new Flood({ terrain: ROUGH, ...KINDS[kind](ROUGH.grid, 8), roughness: 0.02, initial });
    await flood.run({ until: 20 });
    const early = largest(flood.qx.data);
    await flood.run({ until: 3000 });
    expect(largest(flood.qx.data)).toBeLessThan(early / 10);
  });
});

describe.each(Object.keys(KINDS))('a winding dike of three pixels, in %s of 16', (kind) => {
  const middle = (y) => 128 + 40 * sin(y / 37) + 7 * sin(y / 9);
  const distance = (x, y) =>
    Math.min(...Array.from({ length: 25 }, (_, k) => Math.hypot(x - middle(y + k / 4 - 3), k / 4 - 3)));
  const grid = gridOf(256, 256);
  const flooded = async (fall, level) => {
    const terrain = field(grid, (x, y) =>
      distance(x, y) < 1.5 ? 2 : 0.05 * noise(x, y) - (x > middle(y) ? fall : 0),
    );
    const boundaries = [
      {
        side: 'west',
        type: 'level',
        value: [
          [0, 0],
          [1500, level],
        ],
      },
    ];
    const flood = new Flood({ terrain, ...KINDS[kind](grid, 16), roughness: 0.03, boundaries });
    await flood.run({ until: 2000 });
    const where = (isIn) =>
      flood.maxDepth.data.filter((_, k) => isIn((k % 256) + 0.5, Math.floor(k / 256) + 0.5));
    return { before: where((x, y) => x < middle(y) - 6), behind: where((x, y) => x > middle(y)) };
  };

  test.each([-0.5, 0, 0.5])('holds where the land behind it is %d m lower', async (fall) => {
    const { before, behind } = await flooded(fall, 1.7);
    expect(before.filter((depth) => depth < 1.5).length).toBe(0);
    expect(largest(behind)).toBe(0);
  });

  test('is overtopped by higher water', async () => {
    expect(largest((await flooded(0, 2.3)).behind)).toBeGreaterThan(1);
  });
});

test.each([
  [0, 'squares'],
  [45, 'squares'],
  [25, 'squares'],
  [25, 'squares of several sizes'],
])("rain on a plain slope at %d° has Manning's depth, and its timing, on %s", async (bearing, kind) => {
  const [c, s] = [Math.cos((bearing * Math.PI) / 180), sin((bearing * Math.PI) / 180)];
  const [slope, roughness, rain] = [0.03, 0.05, 100 / 3.6e6];
  const terrain = field(gridOf(320, 320), (x, y) => 50 - slope * (x * c + y * s));
  const boundaries = ['east', 'north'].slice(0, bearing ? 2 : 1).map((side) => ({ side, type: 'free' }));
  const flood = new Flood({
    terrain,
    ...KINDS[kind](terrain.grid, 8),
    roughness,
    rain: { mmPerHour: 100 },
    boundaries,
  });
  // The kinematic wave, where the water comes from the west edge.
  const steady = (x) => ((rain * (x / c) * roughness) / sqrt(slope)) ** 0.6;
  const pixels = Array.from({ length: 8 * 160 }, (_, k) => [80.5 + (k >> 3), 272.5 + (k % 8)]);
  const errorsAt = async (until) => {
    await flood.run({ until });
    return pixels.map(([x, y]) => valueAt(flood.depth, x, y) / Math.min(rain * until, steady(x)) - 1);
  };
  for (const until of [100, 400, 2500]) expect(largest(await errorsAt(until))).toBeLessThan(0.08);
});

test('each pixel has its own roughness', async () => {
  const terrain = field(gridOf(400, 16), (x) => -0.001 * x);
  const roughness = field(terrain.grid, (_, y) => (y % 8 < 2 ? 0.02 : 0.1));
  const discharge = sqrt(0.001) * (4 / 0.02 + 12 / 0.1);
  const boundaries = [
    { side: 'west', type: 'discharge', value: discharge },
    { side: 'east', type: 'normal-depth' },
  ];
  const flood = new Flood({
    terrain,
    cellSize: 8,
    roughness,
    boundaries,
    hydrographs: [201, 400].map((x) => ({
      line: [
        [x, 0],
        [x, 16],
      ],
    })),
  });
  await flood.run({ until: 6000 });
  for (const x of [50, 200, 390]) expect(valueAt(flood.depth, x, 5)).toBeCloseTo(1, 1.7);
  for (const line of flood.hydrographs) expect(abs(line.discharge.at(-1))).toBeCloseTo(discharge, 1);
});

test.each([65, 66, 71])(
  'an outlet at the end of %d pixels, beside missing ones, holds no water back',
  async (length) => {
    const terrain = field(gridOf(96, 16), (x) => (x < length ? -0.01 * x : Number.NaN));
    const boundaries = [
      { side: 'west', type: 'discharge', value: (16 * 0.5 ** (5 / 3) * 0.1) / 0.035 },
      { side: 'east', type: 'normal-depth', value: 0.01 },
    ];
    const flood = new Flood({ terrain, cellSize: 8, roughness: 0.035, boundaries });
    await flood.run({ until: 400 });
    for (const x of [30, 52, length - 1]) expect(abs(valueAt(flood.depth, x, 5) - 0.5)).toBeLessThan(0.07);
  },
);

test('rain falls on the valid pixels alone, and the ledger closes', async () => {
  const flood = new Flood(storm());
  await flood.run({ until: 120 });
  const area = ROUGH.data.filter((level) => !Number.isNaN(level)).length;
  expect(flood.balance.rain / ((area * 0.1 * 120) / 3600)).toBeCloseTo(1, 5);
  expect(abs(flood.balance.error)).toBeLessThan(1e-6);
  expect(total(flood.depth.data) / flood.balance.stored).toBeCloseTo(1, 2);
});

test('maps and gauges are on the pixels, and agree', async () => {
  const flood = new Flood(storm());
  await flood.run({ until: 120 });
  expect(flood.grid).toEqual(ROUGH.grid);
  const [gauge] = flood.gauges;
  const at = (raster) => valueAt(raster, gauge.x, gauge.y);
  expect(gauge.bed).toBeCloseTo(at(ROUGH), 4);
  expect(gauge.depth.at(-1)).toBeGreaterThan(0.1);
  expect([gauge.depth.at(-1), gauge.qx.at(-1), gauge.maxDepth, gauge.maxLevel]).toEqual(
    [flood.depth, flood.qx, flood.maxDepth, flood.map('max-level')].map((map) => expect.closeTo(at(map), 2)),
  );
  expect(at(flood.map('max-depth-speed'))).toBeLessThanOrEqual(at(flood.map('max-speed')) * gauge.maxDepth);
  const { data: arrival } = flood.map('arrival-time');
  expect(flood.maxDepth.data.filter((depth, k) => depth <= 0.01 && arrival[k] >= 0).length).toBe(0);
  for (const name of flood.maps) expect([name, at(flood.map(name)) > 0]).toEqual([name, true]);
});

test.each(['float32', 'float64'])(
  'the bits in %s do not depend on threads, or on a restart',
  async (precision) => {
    const bitsOf = (flood) =>
      [flood.depth, flood.qy, ...flood.maps.map((name) => flood.map(name))].map(({ data }) =>
        Buffer.from(data.buffer).toString('base64'),
      );
    const run = { until: 60, every: 20 };
    const whole = new Flood({ ...storm(), precision, threads: 1 });
    await whole.run(run);
    const store = { path: path(precision), resume: true };
    await new Flood({ ...storm(), precision, threads: 3 }).run({ ...run, until: 40, store });
    const resumed = new Flood({ ...storm(), precision, threads: 2 });
    await resumed.run({ ...run, store });
    expect(bitsOf(resumed).join() === bitsOf(whole).join()).toBe(true);
    const results = await Results.open(store.path);
    expect(results.grid).toMatchObject({ nx: 531, ny: 93, dx: 1 });
    await expect(new Flood({ ...storm(), precision, cellSize: 3 }).run({ ...run, store })).rejects.toThrow(
      /cellSize/,
    );
  },
);

test('with one pixel to a cell it is the plain solver', async () => {
  const [plain, same] = [undefined, 1].map((cellSize) => new Flood({ ...storm(), cellSize }));
  for (const flood of [plain, same]) await flood.run({ until: 2 });
  expect(Buffer.from(same.depth.data.buffer).equals(Buffer.from(plain.depth.data.buffer))).toBe(true);
});

test('a closed yard within a cell gets a warning, and open ground none', async () => {
  const warningsWith = async (wall) => {
    const terrain = field(gridOf(48, 48), (x, y) => (Math.max(abs(x - 24), abs(y - 24)) === 4.5 ? wall : 0));
    const flood = new Flood({
      terrain,
      cellSize: 16,
      roughness: 0.03,
      boundaries: [{ side: 'west', type: 'level', value: 1 }],
    });
    await flood.run({ until: 100 });
    return flood.warnings.join();
  };
  expect(await warningsWith(3)).toMatch(/cellSize: 1 cells in the flood hold separate basins.*\(24, 24\)/);
  expect(await warningsWith(0)).toBe('');
});

test('a culvert through a dam in a narrow channel backs the water up as on the pixels', async () => {
  const terrain = field(gridOf(100, 24), (x, y) => (abs(y - 12) < 3 && abs(x - 51) > 2 ? -x / 500 : 5));
  const levels = [];
  for (const cellSize of [undefined, 4]) {
    const flood = new Flood({
      terrain,
      cellSize,
      roughness: 0.02,
      initial: { level: 0.5 },
      structures: [{ type: 'culvert', from: [42, 12], to: [60, 12], diameter: 1.8 }],
      boundaries: [
        { side: 'west', type: 'discharge', value: 4 },
        { side: 'east', type: 'level', value: 0.45 },
      ],
      gauges: [{ x: 25, y: 12 }],
    });
    await flood.run({ until: 400 });
    levels.push(flood.gauges[0].maxLevel);
  }
  expect(levels[0]).toBeGreaterThan(1.2);
  expect(levels[1]).toBeCloseTo(levels[0], 1);
});

describe('finestCellSize', () => {
  const terrain = field(gridOf(101, 75), (x, y) => (Math.max(abs(x - 24), abs(y - 24)) === 4.5 ? 3 : 0));
  const options = {
    terrain,
    cellSize: 16,
    roughness: 0.03,
    boundaries: [{ side: 'west', type: 'level', value: 1 }],
  };

  test('keeps that yard dry, and splits no cells far from it', async () => {
    const flood = new Flood({ ...options, finestCellSize: 2 });
    await flood.run({ until: 100 });
    expect([valueAt(flood.maxDepth, 24, 24), valueAt(flood.maxDepth, 18, 24) > 1]).toEqual([0, true]);
    expect(flood.warnings).toEqual([]);
    expect(
      [
        [20.5, 24],
        [90, 70],
      ].map(([x, y]) => valueAt(flood.cellSizes(), x, y)),
    ).toEqual([4, 16]);
  });

  test('changes nothing where no cell needs it', async () => {
    const floods = [undefined, 2].map(
      (finestCellSize) => new Flood({ ...options, terrain: terrain.map(() => 0), finestCellSize }),
    );
    for (const flood of floods) await flood.run({ until: 20 });
    expect(floods[1].depth.data).toEqual(floods[0].depth.data);
  });

  test.each([
    [
      { finestCellSize: 3 },
      /finestCellSize: expected .* the cellSize times a power of two \(2, 4, 8, 16, 32\)/,
    ],
    [{ finestCellSize: 32 }, /finestCellSize: expected at most the cellSize/],
    [{ finestCellSize: 2, cellSize: undefined }, /finestCellSize: it needs a larger cellSize/],
    [{ subgrid: true }, /subgrid: it is for a mesh/],
    [
      { blocks: [{ polygon: box(0, 0, 50, 50), cellSize: 32, order: 1 }] },
      /blocks\[0\].order: does not work on subgrid/,
    ],
    [
      { ...KINDS.triangles(gridOf(12, 12), 0.4), cellSize: undefined },
      /subgrid: \d+ faces of the mesh hold the centre of no pixel/,
    ],
  ])('case %# is refused', (given, message) => {
    expect(() => new Flood({ ...options, ...given })).toThrow(message);
  });
});

test('an inflow into a yard that its cell does not stand for gets a warning, and so does a mesh of triangles', () => {
  const terrain = field(gridOf(48, 48), (x, y) => (Math.max(abs(x - 24), abs(y - 24)) === 4.5 ? 3 : 0));
  const warningsOf = (point, cells) =>
    new Flood({ terrain, roughness: 0.03, inflows: [{ point, discharge: 1 }], ...cells }).warnings;
  expect(warningsOf([24, 24], { cellSize: 16 })).toEqual([
    expect.stringMatching(/the inflow, .* at \(24.5, 24.5\) lies in a basin/),
  ]);
  expect(warningsOf([17, 24], { cellSize: 16 })).toEqual([]);
  expect(warningsOf([5, 5], KINDS.triangles(terrain.grid, 4))).toEqual([
    expect.stringMatching(/no rectangles/),
  ]);
});

describe.each([undefined, 8])('lines with heights, on cells of %s', (cellSize) => {
  const winding = (from, to) => [
    [20, -1, from],
    [31, 17, from],
    [26, 33, to],
    [45, 65, to],
  ];
  const runWith = async (ground, edit, side) => {
    const terrain = field(gridOf(64, 64), (x, y) => ground + 0.02 * noise(x, y));
    const flood = new Flood({
      terrain,
      cellSize,
      roughness: 0.03,
      edits: [edit],
      boundaries: [
        {
          side,
          type: 'level',
          value: [
            [0, 0],
            [100, 1],
          ],
        },
      ],
    });
    await flood.run({ until: 300 });
    return flood;
  };

  test('a crest holds', async () => {
    const flood = await runWith(0, { crest: winding(2, 3) }, 'west');
    expect([valueAt(flood.maxDepth, 10, 30) > 0.9, valueAt(flood.maxDepth, 50, 30)]).toEqual([true, 0]);
    expect(valueAt(flood.copyTerrain(), 28.5, 25)).toBeCloseTo(2.5, 1);
  });

  test('a channel carries water', async () => {
    const flood = await runWith(2, { channel: winding(0, -0.5) }, 'south');
    expect(valueAt(flood.maxDepth, 42, 60)).toBeGreaterThan(1.3);
  });

  test('a line without heights is refused', () =>
    expect(
      runWith(
        0,
        {
          crest: [
            [1, 1],
            [9, 9],
          ],
        },
        'west',
      ),
    ).rejects.toThrow(/edits\[0\].crest: expected lines whose vertices have heights/));
});
