import { describe, expect, test } from '@jest/globals';
import { Flood, Raster } from '../../lib/index.js';
import { box, field, flatFlood, G, gridOf, largest, largestGap, noise, valid } from '../support/floods.js';

const sum = (raster) => valid(raster).reduce((total, value) => total + value, 0);
const stops = (...rows) => rows.map(([time, x, y, turn]) => ({ time, x, y, turn }));
const STILL = stops([0, 10, 5]);

describe('a moving outline', () => {
  test('takes the place of its own volume of water, holes and all', () => {
    const polygons = { type: 'Polygon', coordinates: [box(5.3, 2.2, 14.1, 7.9), box(8.4, 4.1, 10.9, 6.3)] };
    const area = 8.8 * 5.7 - 2.5 * 2.2;
    const heldBeside = (kind) =>
      sum(
        flatFlood({
          initial: { depth: 2 },
          movingOutlines: [{ polygons, path: stops([0, 10, 5, 14]), ...kind }],
        }).depth,
      );
    expect(heldBeside({ draught: 0.5 })).toBeCloseTo(400 - 0.5 * area, 2);
    expect(heldBeside({ top: 1.5 })).toBeCloseTo(400 - 1.5 * area, 1);
    expect(heldBeside({ top: 9 })).toBeCloseTo(400 - 2 * area, 1);
  });

  test('turns anticlockwise about the point of its path', () => {
    const flood = flatFlood({
      movingOutlines: [{ polygons: box(10, 4, 14, 7), top: 3, path: stops([0, 10, 5, 90]) }],
    });
    expect([...flood.copyTerrain().sample([8.5, 12.5], [8.5, 5.5])]).toEqual([3, 0]);
  });

  test.each([
    [{ top: 103 }, 1],
    [{ top: 103 }, 9],
    [{ top: 100.6 }, 1],
    [{ draught: 0.6 }, 2],
  ])(
    'with %j at %d m/s crosses a rough lake, a beach and the edge, and leaves both as they were',
    async (kind, speed) => {
      const terrain = field(gridOf(40, 30), (x, y) => 99.5 + 0.4 * noise(x, y) + Math.max(x + y - 40, 0) / 6);
      const end = 80 / speed;
      const flood = new Flood({
        terrain,
        roughness: 0.04,
        initial: { level: 101 },
        precision: 'float64',
        movingOutlines: [
          { polygons: box(-14, -2, -6, 2), path: stops([0, -10, 0], [end, 55, 40, 200]), ...kind },
        ],
      });
      const [before, ground] = [sum(flood.depth), flood.copyTerrain()];
      let fastest = 0;
      const onRecord = () => {
        const speeds = flood.depth.data.map((h, k) =>
          h > 0.01 ? Math.hypot(flood.qx.data[k], flood.qy.data[k]) / h : 0,
        );
        fastest = Math.max(fastest, largest(speeds));
      };
      await flood.run({ until: end + 1, every: end / 100, onRecord });
      expect(sum(flood.depth) / before).toBeCloseTo(1, 12);
      expect(largestGap(flood.copyTerrain().data, ground.data)).toBe(0);
      // No faster than the front of a dam break that it throws ahead.
      expect(fastest).toBeLessThan(2 * speed + 2 * Math.sqrt(G * 1.5));
    },
  );

  test('that closes across a channel at an angle holds the water back', async () => {
    const flood = flatFlood({
      terrain: field(gridOf(40, 10), () => 0),
      initial: { depth: 1 },
      boundaries: [
        { side: 'west', type: 'level', value: 1 },
        { side: 'east', type: 'free' },
      ],
      movingOutlines: [
        { polygons: box(18.8, 11, 21.2, 41), top: 3, path: stops([0, 20, 26], [20, 20, 5, 40]) },
      ],
    });
    await flood.run({ until: 21 });
    const east = () => sum(flood.depth.crop({ xMin: 28, xMax: 40, yMin: 0, yMax: 10 }));
    for (let cell = 0; cell < 400; cell++)
      if (flood.depth.data[cell] > 0 && cell % 40 > 20 - 0.84 * (cell / 40 - 5)) flood.depth.data[cell] = 0;
    await flood.run({ until: 60 });
    expect([east(), flood.warnings]).toEqual([0, []]);
  });

  test('warns when it is too thin for the cells, and when a hull runs aground', async () => {
    const thin = flatFlood({ movingOutlines: [{ polygons: box(9, 0, 10, 9), top: 2, path: STILL }] });
    expect(thin.warnings).toEqual([expect.stringContaining('movingOutlines[0]: is about 1 m thick')]);
    const ship = flatFlood({
      terrain: field(gridOf(40, 10), (x) => x / 20),
      initial: { level: 2 },
      movingOutlines: [{ polygons: box(3, 3, 9, 7), draught: 1, path: stops([0, 9, 5], [50, 34, 5]) }],
    });
    await ship.run({ until: 10 });
    expect(ship.warnings).toEqual([]);
    await ship.run({ until: 50 });
    expect(ship.warnings).toEqual([expect.stringContaining('a hull touches the ground')]);
  });

  test.each([
    [{ draught: 1 }, 'top'],
    [{ top: -1 }, 'movingOutlines[0].top: expected a level above some of the ground'],
    [{ path: stops([0, 1, 1], [0, 2, 2]) }, 'path[1].time: expected a time after 0 s'],
    [{ polygons: box(900, 2, 904, 6), path: stops([0, 902, 4]) }, 'never comes over the model'],
    [{ polygons: box(4, 2, 4, 6) }, 'polygons with an area'],
  ])('is refused with %j', (change, words) => {
    expect(() =>
      flatFlood({ movingOutlines: [{ polygons: box(4, 2, 8, 6), top: 2, path: STILL, ...change }] }),
    ).toThrow(words);
  });
});

describe('a moving patch', () => {
  const own = { ...gridOf(8, 6, 0.1), x0: 19.3, y0: 20.4 };
  const pool = (patch) =>
    flatFlood({
      terrain: field(gridOf(40, 40), () => 0),
      roughness: 0,
      initial: { depth: 1 },
      movingPatches: [patch],
    });

  test('of stress, smaller than a cell, gives the water its impulse in the way that it faces', async () => {
    const flood = pool({
      stressX: field(own, () => 500),
      path: stops([0, 20, 20, 30], [3, 23.3, 21.7, 30]),
      strength: [
        [0, 0],
        [3, 2],
      ],
    });
    await flood.run({ until: 3 });
    const impulse = (500 * 0.48 * 3) / 1000;
    expect([sum(flood.qx) / impulse, sum(flood.qy) / impulse]).toEqual([
      expect.closeTo(Math.sqrt(0.75), 1),
      expect.closeTo(0.5, 1),
    ]);
  });

  test('of pressure that stands pushes the level down as a barometer, over a rough bed', async () => {
    const grid = gridOf(40, 40);
    const pressure = field(grid, (x, y) => 981 * Math.exp(-((x - 20) ** 2 + (y - 20) ** 2) / 50));
    const terrain = field(grid, (x, y) => 0.3 * noise(x, y) - 2);
    const flood = new Flood({
      terrain,
      roughness: 0.03,
      initial: { level: 0 },
      boundaries: [{ side: 'all', type: 'wave', value: 0 }],
      movingPatches: [{ pressure, path: STILL }],
    });
    await flood.run({ until: 60 });
    const exact = pressure.data.map((value, k) => -value / (1000 * G) - terrain.data[k]);
    expect(largestGap(flood.depth.data, exact)).toBeLessThan(0.003);
    expect(flood.warnings).toEqual([]);
  });

  test('warns of a pressure that is too sharp for the cells, and refuses one that is none', () => {
    expect(pool({ pressure: field(own, () => 500), path: STILL }).warnings).toEqual([
      expect.stringContaining('movingPatches[0].pressure: changes by more than a third'),
    ]);
    expect(() => pool({ path: STILL })).toThrow('expected a pressure, a stressX or a stressY');
    expect(() =>
      pool({ pressure: new Raster(gridOf(1, 1), Float32Array.of(Infinity)), path: STILL }),
    ).toThrow('within ±1000000 Pa');
  });
});
