import { describe, expect, test } from '@jest/globals';
import { Raster } from '../../lib/index.js';
import { box, field, flatFlood, gridOf, largest, largestGap } from '../support/floods.js';

const grid = gridOf(20, 10);

describe('inflows', () => {
  const zones = Raster.fromFunction(grid, (x) => (x < 2 ? 7 : x < 5 ? 3 : 0), 'int16');

  test.each([
    [{ point: { x: 3.2, y: 4.9 } }, 1],
    [{ point: [3.2, 4.9] }, 1],
    [{ circle: { x: 5, y: 5, radius: 2 } }, 12],
    [{ circle: { x: 5, y: 5, radius: 0.1 } }, 1],
    [{ polygon: { type: 'Polygon', coordinates: [box(0, 0, 4, 4), box(1, 1, 3, 3)] } }, 12],
    [{ zone: zones }, 50],
    [{ zone: { raster: zones, value: 3 } }, 30],
  ])('place %# gets its cells and its exact volume', async (place, size) => {
    const flood = flatFlood({
      inflows: [
        {
          ...place,
          discharge: [
            [0, 0],
            [10, 2],
            [20, 0],
          ],
        },
      ],
    });
    await flood.run({ until: 30 });
    expect(flood.exchanges[0].size).toBe(size);
    expect(flood.balance.stored).toBeCloseTo(20, 5);
  });

  test('steps hold each value', async () => {
    const flood = flatFlood({
      inflows: [
        {
          point: [1, 1],
          discharge: [
            [0, 2],
            [10, 1],
            [20, 0],
          ],
          interpolation: 'step',
        },
      ],
    });
    await flood.run({ until: 30 });
    expect(flood.balance.inflow).toBeCloseTo(30, 9);
  });

  test('a late start on dry ground is the early one, later', async () => {
    const [early, late] = [0, 5000].map((start) =>
      flatFlood({
        inflows: [
          {
            point: [10, 5],
            discharge: [
              [start, 0],
              [start, 1],
              [start + 20, 1],
            ],
          },
        ],
      }),
    );
    await early.run({ until: 20 });
    await late.run({ until: 5020 });
    const westOfInflow = ({ depth }) => depth.data.filter((_, cell) => cell % 20 < 8);
    expect(largestGap(westOfInflow(late), westOfInflow(early))).toBeLessThan(0.002);
  });

  test('a withdrawal takes what is there and reports the rest', async () => {
    const flood = flatFlood({
      initial: { depth: 0.1 },
      inflows: [{ name: 'pump', polygon: box(0, 0, 20, 10), discharge: -1 }],
    });
    await flood.run({ until: 50 });
    expect(flood.balance.outflow).toBeCloseTo(20, 5);
    expect(flood.warnings).toEqual(['pump: found no water for 30 of the 50 m³ that it was to take out.']);
  });

  test('a series that ends before the run is held, with a warning', async () => {
    const flood = flatFlood({
      inflows: [
        {
          point: [1, 1],
          discharge: [
            [0, 0],
            [10, 1],
          ],
        },
      ],
    });
    await flood.run({ until: 20 });
    expect(flood.balance.inflow).toBeCloseTo(15, 9);
    expect(flood.warnings).toEqual([expect.stringContaining('inflows[0].discharge: ends at 10 s')]);
  });
});

describe('rain', () => {
  // A wall down the middle keeps the halves apart.
  const terrain = field(grid, (x) => (x > 9 && x < 11 ? Number.NaN : 0));
  const halves = (west, east) => new Raster(gridOf(2, 1, 10), Float32Array.of(west, east));
  const millimetres = ({ depth }) =>
    [depth.data[0], depth.data[19]].map((h) => Number((1000 * h).toFixed(3)));

  test.each([
    [{ mmPerHour: 12 }, [12, 12]],
    [
      {
        mmPerHour: [
          [0, 0],
          [1800, 12],
          [3600, 0],
        ],
      },
      [6, 6],
    ],
    [{ mmPerHour: halves(4, 10) }, [4, 10]],
    [
      {
        frames: [
          { time: 0, mmPerHour: halves(8, 0) },
          { time: 3600, mmPerHour: halves(0, 20) },
        ],
      },
      [4, 10],
    ],
    [
      {
        frames: [
          { time: 0, mmPerHour: halves(8, 0) },
          { time: 900, mmPerHour: halves(0, 20) },
        ],
        interpolation: 'step',
      },
      [2, 15],
    ],
  ])('form %# falls on the valid cells alone', async (rain, expected) => {
    const flood = flatFlood({ terrain, rain });
    await flood.run({ until: 3600 });
    expect(millimetres(flood)).toEqual(expected);
    expect(flood.balance.rain).toBeCloseTo(0.09 * (expected[0] + expected[1]), 6);
  });

  test("the outflow of a plane rises as the kinematic wave's does", async () => {
    const [slope, n, rate] = [0.05, 0.03, 100 / 3.6e6];
    const flood = flatFlood({
      terrain: field(gridOf(100, 1), (x) => -slope * x),
      rain: { mmPerHour: 100 },
      boundaries: [{ side: 'east', type: 'free' }],
    });
    await flood.run({ until: 150 });
    const volume = (3 / 8) * (Math.sqrt(slope) / n) * rate ** (5 / 3) * 150 ** (8 / 3);
    expect(Math.abs(flood.balance.outflow / volume - 1)).toBeLessThan(0.02);
  });
});

describe('infiltration', () => {
  test.each([
    [30, 10, 20],
    [10, 30, 0],
  ])('%d mm/h of rain less %d leave %d mm in an hour', async (rain, loss, left) => {
    const flood = flatFlood({ rain: { mmPerHour: rain }, infiltration: { mmPerHour: loss } });
    await flood.run({ until: 3600 });
    expect(1000 * flood.depth.data[55]).toBeCloseTo(left, 4);
    expect(flood.balance.infiltration).toBeCloseTo(0.2 * (rain - left), 6);
  });

  test('a pond soaks away and no more', async () => {
    const flood = flatFlood({
      initial: { depth: 0.01 },
      infiltration: { mmPerHour: field(grid, (x) => 50 + x) },
    });
    await flood.run({ until: 2000 });
    expect(flood.balance.infiltration).toBeCloseTo(2, 3);
    expect(Math.abs(flood.balance.error)).toBeLessThan(1e-6);
  });

  const [K, M] = [2e-6, 0.11 * 0.3];
  const greenAmpt = { conductivity: K, suction: 0.11, moistureDeficit: field(grid, () => 0.3) };
  const secondsToSoak = (F) => (F - M * Math.log(1 + F / M)) / K;

  test("under a pond it follows Green and Ampt's curve", async () => {
    const flood = flatFlood({ initial: { depth: 0.2 }, infiltration: { greenAmpt } });
    await flood.run({ until: secondsToSoak(0.02) });
    expect(flood.balance.infiltration / 200).toBeCloseTo(0.02, 6);
  });

  test('under rain it ponds when Mein and Larson say', async () => {
    const rate = 40 / 3.6e6;
    const atPonding = (K * M) / (rate - K);
    const flood = flatFlood({ rain: { mmPerHour: 40 }, infiltration: { greenAmpt } });
    await flood.run({ until: (0.97 * atPonding) / rate });
    expect(largest(flood.depth.data)).toBe(0);
    await flood.run({ until: atPonding / rate + secondsToSoak(0.025) - secondsToSoak(atPonding) });
    expect(flood.balance.infiltration / 200).toBeCloseTo(0.025, 4);
  });
});
