// What must hold on any ground, with no reference value.

import { describe, expect, test } from '@jest/globals';
import { field, G, largest, noise } from '../support/floods.js';
import { CELLS, floodOn, SIZE, topSpeed, town, turned } from '../support/rough-ground.js';

const SEEDS = (process.env.FRESHET_SEEDS ?? '1').split(',').map(Number);
/** The project `validation` runs this file too. */
const ORDERS = globalThis.IS_THOROUGH ? [1] : [2];
/** In water about 0.6 m deep. Larger cells draw the houses and the outlet more coarsely. */
const MOST_TURNED = { raster: 0.04, squares: 0.04, blocks: 0.06, triangles: 0.09 };
const STATIONS = [-13, -6, 0, 6];

/** The mean levels along the axis of a round town through which a discharge runs, once it is steady. */
async function levelsThrough(cells, order, seed, { degrees = 0, discharge = 12 } = {}) {
  const { terrain, at } = turned(town(seed), degrees, { radius: 23 });
  const [x, y] = at(-18, 0);
  const arc = [-0.5, -0.25, 0, 0.25, 0.5].map((angle) => at(23 * Math.cos(angle), 23 * Math.sin(angle)));
  const flood = floodOn(cells, {
    terrain,
    order,
    initial: { level: 2.5 },
    inflows: [{ circle: { x, y, radius: 4 }, discharge }],
    boundaries: [{ line: arc, type: 'level', value: 2.5 }],
    gauges: STATIONS.map((along) => at(along, 0)).map(([x, y]) => ({ x, y })),
  });
  await flood.run({ until: 240, every: 4 });
  return flood.gauges.map(({ level }) => level.slice(-15).reduce((sum, one) => sum + one, 0) / 15);
}

const gaps = (a, b) => largest(a.map((level, k) => level - b[k]));

const CASES = Object.keys(CELLS).flatMap((cells) =>
  ORDERS.flatMap((order) => SEEDS.map((seed) => [cells, order, seed + 10 * order])),
);

describe.each(CASES)('%s at order %d, town %d', (cells, order, seed) => {
  test('turning it changes levels little, and more inflow lowers none', async () => {
    const levels = await levelsThrough(cells, order, seed);
    const degrees = 10 + 70 * noise(seed, order);
    expect(gaps(levels, await levelsThrough(cells, order, seed, { degrees }))).toBeLessThan(
      MOST_TURNED[cells],
    );
    const higher = await levelsThrough(cells, order, seed, { discharge: 13 });
    for (const [k, level] of levels.entries()) expect(higher[k]).toBeGreaterThan(level - 1e-3);
  });

  test.each([
    ['a closed basin', []],
    [
      'a bay with one level on three sides',
      ['west', 'north', 'south'].map((side) => ({ side, type: 'level', value: 3 })),
    ],
    ['an island with one level all round', [{ side: 'all', type: 'level', value: 3 }]],
    ['a basin that spills', [{ side: 'east', type: 'outflow-level', value: 2.9 }]],
  ])('with no forcing, %s comes to rest', async (_, boundaries) => {
    const { terrain } = turned(town(seed, { hummocks: 0.3 }), 30, { grain: 1.5 });
    const level = field(terrain.grid, (x) => (x < SIZE / 2 ? 2.6 : 3.1));
    const flood = floodOn(cells, { terrain, order, boundaries, roughness: 0.02, initial: { level } });
    await flood.run({ until: 500 });
    expect(topSpeed(flood)).toBeLessThan(0.02);
  });

  test('a tide runs no faster than it takes to fill the bay', async () => {
    const { terrain } = turned(town(seed), 50, { grain: 0.5 });
    const value = Array.from({ length: 25 }, (_, k) => [25 * k, 3.5 - 0.3 * Math.cos((Math.PI * k) / 12)]);
    const boundaries = ['west', 'north', 'south'].map((side) => ({ side, type: 'level', value }));
    const flood = floodOn(cells, { terrain, order, boundaries, roughness: 0.02, initial: { level: 3.2 } });
    let fastest = 0;
    await flood.run({
      until: 600,
      every: 25,
      onRecord: () => {
        fastest = Math.max(fastest, topSpeed(flood, 0.2));
      },
    });
    // All of it through one side would be 0.1 m/s.
    expect(fastest).toBeLessThan(0.3);
  });

  test('no water outruns the front of a dam break from the highest head', async () => {
    const { terrain } = turned(town(seed, { slope: 0.02 }), 20, { grain: 0.1 });
    const level = field(terrain.grid, (x, y) => (x + 0.4 * y < 22 ? 4 : 0));
    const flood = floodOn(cells, {
      terrain,
      order,
      roughness: 0.01,
      initial: { level },
      maps: ['max-speed'],
    });
    await flood.run({ until: 40 });
    const lowest = Math.min(...terrain.data);
    expect(largest(flood.map('max-speed').data)).toBeLessThan(2 * Math.sqrt(G * (4 - lowest)));
  });

  test('rain on roofs runs no faster than a film can', async () => {
    const { terrain } = turned(town(seed), 20);
    const flood = floodOn(cells, {
      terrain,
      order,
      rain: { mmPerHour: 100 },
      boundaries: [{ side: 'all', type: 'free' }],
      maps: ['max-speed'],
    });
    await flood.run({ until: 600 });
    expect(largest(flood.map('max-speed').data)).toBeLessThan(0.6);
  });
});

test.each([1, 2].flatMap((order) => SEEDS.map((seed) => [order, seed])))(
  'a raster and the same cells as a mesh agree at order %d, town %d',
  async (order, seed) => {
    const [raster, mesh] = await Promise.all(
      ['raster', 'squares'].map((cells) => levelsThrough(cells, order, seed, { degrees: 25 })),
    );
    expect(gaps(raster, mesh)).toBeLessThan(0.02);
  },
);
