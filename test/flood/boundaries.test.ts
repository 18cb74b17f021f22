import { describe, expect, test } from '@jest/globals';
import { Flood } from '../../lib/index.js';
import { box, field, flatFlood, G, gridOf, largest, valid } from '../support/floods.js';

const [SLOPE, N, Q] = [0.002, 0.03, 1.5];
const NORMAL_DEPTH = ((N * Q) / Math.sqrt(SLOPE)) ** 0.6;
const SPEED = Q / NORMAL_DEPTH;
const OPPOSITE = { west: 'east', east: 'west', south: 'north', north: 'south' };

/** A channel of 400 × 12 m that falls from one side, to 100 m at its far end. Its cells are not square. */
async function channel(from, inlet, outlet, options = {}) {
  const grid = from === 'west' || from === 'east' ? gridOf(80, 3, 5, 4) : gridOf(3, 80, 4, 5);
  const toGo = { west: (x) => 400 - x, east: (x) => x, south: (_, y) => 400 - y, north: (_, y) => y }[from];
  const flood = new Flood({
    terrain: field(grid, (x, y) => 100 + SLOPE * toGo(x, y)),
    roughness: N,
    boundaries: [
      { side: from, ...inlet },
      { side: OPPOSITE[from], ...outlet },
    ],
    ...options,
  });
  await flood.run({ until: 5000 });
  return flood;
}

const departure = (flood, depth = NORMAL_DEPTH) => largest(flood.depth.data.map((h) => h / depth - 1));

describe.each(Object.keys(OPPOSITE))("a dry channel fed from the %s settles at Manning's depth", (from) => {
  test.each([
    { type: 'level', value: 100 + NORMAL_DEPTH },
    { type: 'outflow-level', value: 100 + NORMAL_DEPTH },
    { type: 'depth', value: NORMAL_DEPTH },
    { type: 'froude', value: SPEED / Math.sqrt(G * NORMAL_DEPTH) },
    { type: 'normal-depth', value: SLOPE },
    { type: 'normal-depth' },
    { type: 'free' },
  ])('with the outlet %j', async (outlet) => {
    const flood = await channel(from, { type: 'discharge', value: 12 * Q }, outlet);
    expect(departure(flood)).toBeLessThan(0.005);
    expect(flood.exchanges[0].inflow / (12 * Q * 5000)).toBeCloseTo(1, 6);
    expect(Math.abs(flood.balance.error)).toBeLessThan(1e-6);
  });

  test.each([
    { type: 'unit-discharge', value: Q },
    { type: 'level', value: 100.8 + NORMAL_DEPTH },
    { type: 'depth', value: NORMAL_DEPTH },
  ])('with the inlet %j', async (inlet) => {
    expect(departure(await channel(from, inlet, { type: 'normal-depth' }))).toBeLessThan(0.005);
  });
});

test("an imposed velocity, with the depth at the outlet, gives Manning's flow", async () => {
  const outlet = { type: 'depth', value: NORMAL_DEPTH };
  const flood = await channel('west', { type: 'velocity', value: SPEED }, outlet, {
    initial: { depth: 0.5 },
  });
  expect(departure(flood)).toBeLessThan(0.005);
});

test('a hydrograph onto dry ground delivers its exact volume', async () => {
  const value = [
    [0, 0],
    [500, 0],
    [510, 4],
    [530, 0],
  ];
  const flood = flatFlood({ boundaries: [{ side: 'west', type: 'discharge', value }], precision: 'float64' });
  await flood.run({ until: 600 });
  expect(flood.balance.stored).toBeCloseTo(60, 9);
  expect(largest(flood.maxDepth.data)).toBeLessThan(0.5);
});

test('a discharge is shared by conveyance', async () => {
  const grid = gridOf(100, 4, 5);
  const [beds, ns] = [
    [0, 0, 1, 5],
    [0.03, 0.06, 0.03, 0.03],
  ];
  const row = (y) => Math.floor(y / 5);
  const expected = beds.map((bed, j) => (Math.max(2 - bed, 0) ** (5 / 3) * Math.sqrt(SLOPE)) / ns[j]);
  const flood = new Flood({
    terrain: field(grid, (x, y) => beds[row(y)] - SLOPE * x),
    roughness: field(grid, (_, y) => ns[row(y)]),
    boundaries: [
      { side: 'west', type: 'discharge', value: 5 * expected.reduce((a, b) => a + b) },
      { side: 'east', type: 'normal-depth' },
    ],
  });
  await flood.run({ until: 4000 });
  for (const i of [0, 50])
    for (const j of [0, 1, 2, 3])
      expect(Math.abs(flood.qx.data[i + 100 * j] - expected[j])).toBeLessThan(0.02);
});

test.each([20, 45, 200])('lines across a channel at %d° to the grid carry uniform flow', async (degrees) => {
  const [c, s] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  const at = (along, across) => [along * c - across * s, along * s + across * c];
  const flood = new Flood({
    terrain: field({ ...gridOf(120, 120, 2), x0: -120, y0: -120 }, (x, y) => -SLOPE * (x * c + y * s)),
    roughness: N,
    domain: [at(-80, -80), at(80, -80), at(80, 80), at(-80, 80)],
    boundaries: [
      { line: [at(-80, -80), at(-80, 80)], type: 'unit-discharge', value: Q },
      {
        line: { type: 'LineString', coordinates: [at(80, 80), at(80, -80)] },
        type: 'normal-depth',
        value: SLOPE,
      },
    ],
    gauges: [{ x: 0, y: 0 }],
  });
  await flood.run({ until: 1200 });
  const { depth, qx, qy } = flood.gauges[0];
  // The staircase of faces is as long as the line to within a cell.
  expect(Math.abs(flood.balance.inflow / (1200 * Q) - 160)).toBeLessThan(2);
  expect(Math.abs(depth.at(-1) / NORMAL_DEPTH - 1)).toBeLessThan(0.03);
  expect(Math.hypot(qx.at(-1) - Q * c, qy.at(-1) - Q * s)).toBeLessThan(0.06 * Q);
});

test('a level fills a basin and follows the tide down; one that only lets water out leaves it dry', async () => {
  const value = [
    [0, 0],
    [500, 1],
    [1500, 1],
    [2500, 0.4],
    [3000, 0.4],
  ];
  const [open, flap] = ['level', 'outflow-level'].map((type) =>
    flatFlood({ roughness: 0.2, boundaries: [{ side: 'north', type, value }] }),
  );
  await Promise.all([open, flap].map((flood) => flood.run({ until: 3000 })));
  expect(open.balance.stored / 200).toBeCloseTo(0.4, 2);
  expect(largest(open.maxDepth.data)).toBeCloseTo(1, 1);
  expect(flap.balance.inflow).toBe(0);
});

test('a free boundary lets a wave out and no water in', async () => {
  const grid = gridOf(200, 1);
  const level = field(grid, (x) => 1 + 0.05 * Math.exp(-(((x - 100) / 8) ** 2)));
  const boundaries = [
    { side: 'west', type: 'free' },
    { side: 'east', type: 'free' },
  ];
  const flood = new Flood({ terrain: field(grid, () => 0), roughness: 0, initial: { level }, boundaries });
  await flood.run({ until: 50 });
  expect(departure(flood, 1)).toBeLessThan(1e-3);
  expect(flood.balance.inflow).toBe(0);
});

test('a side is the edge of the valid cells; a later boundary takes faces from an earlier one', () => {
  const { exchanges } = flatFlood({
    domain: box(4, 2, 16, 8),
    boundaries: [
      { name: 'sea', side: 'west', type: 'free' },
      {
        line: [
          [4, 2],
          [4, 4],
        ],
        type: 'wall',
      },
      { faces: [{ i: 4, j: 7, side: 'west' }], type: 'depth', value: 1 },
    ],
  });
  expect(exchanges.map(({ name, size }) => [name, size])).toEqual([
    ['sea', 3],
    ['boundaries[2]', 1],
  ]);
});

test('a discharge outwards stops when the water does, and says so', async () => {
  const flood = flatFlood({
    initial: { depth: 0.5 },
    boundaries: [{ side: 'east', type: 'discharge', value: -1 }],
  });
  await flood.run({ until: 10 });
  expect(flood.balance.outflow).toBeCloseTo(10, 4);
  await flood.run({ until: 500 });
  expect(flood.exchanges[0].outflow + flood.exchanges[0].unmet).toBeCloseTo(500, 2);
  expect(Math.min(...valid(flood.depth))).toBeGreaterThanOrEqual(0);
  expect(flood.warnings).toEqual([expect.stringMatching(/boundaries\[0\]: found no water for 40/)]);
});
