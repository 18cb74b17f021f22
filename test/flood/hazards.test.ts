import { expect, test } from '@jest/globals';
import { Flood } from '../../lib/index.js';
import { bytesOf, field, flatFlood, G, gridOf, largestGap, noise } from '../support/floods.js';

test("a dam break's maps follow Ritter's solution", async () => {
  const grid = gridOf(2000, 1, 0.1);
  const flood = new Flood({
    terrain: field(grid, () => 500),
    roughness: 0,
    initial: { depth: field(grid, (x) => (x < 50 ? 1 : 0)) },
    maps: 'all',
    wetDepth: 0.05,
  });
  await flood.run({ until: 12 });
  const [c, x] = [Math.sqrt(G), 20.05];
  const depth = (2 * c - x / 12) ** 2 / (9 * G);
  const frontSpeed = 2 * c - 3 * Math.sqrt(G * 0.05);
  const fastest = 2 * c - 2 * Math.sqrt(G * 0.05);
  const expected = {
    'max-depth': depth,
    'max-level': depth,
    'max-speed': fastest,
    'max-head': 0.05 + fastest ** 2 / (2 * G),
    'max-unit-discharge': depth * (2 / 3) * (c + x / 12),
    'max-depth-speed': depth * (2 / 3) * (c + x / 12),
    'arrival-time': x / frontSpeed,
    'time-of-max': 12,
    'end-time': 12,
    duration: 12 - x / frontSpeed,
  };
  expect(flood.maps.toSorted()).toEqual(Object.keys(expected).toSorted());
  for (const [name, value] of Object.entries(expected)) {
    const computed = flood.map(name).data[700] - (/level|head/.test(name) ? 500 : 0);
    expect([name, computed / value]).toEqual([name, expect.closeTo(1, 1.3)]);
  }
  expect(
    ['arrival-time', 'max-level', 'max-speed', 'duration'].map((name) => flood.map(name).data[1999]),
  ).toEqual([Number.NaN, Number.NaN, 0, 0]);
});

test('a cell that floods twice arrives with the first flood, ends with the second and lasts for both', async () => {
  // It rises and falls by 1 mm/s, to 0.1 m and later to 0.2 m.
  const discharge = [
    [0, 1],
    [100, -1],
    [200, 0],
    [500, 1],
    [700, -1],
    [900, 0],
  ].map(([time, q]) => [time, q / 1000]);
  const flood = flatFlood({
    terrain: field(gridOf(1, 1), () => -3),
    inflows: [{ point: [0.5, 0.5], discharge, interpolation: 'step' }],
    maps: 'all',
  });
  await flood.run({ until: 1000, every: 0.5 });
  const expected = { 'arrival-time': 10, 'time-of-max': 700, 'end-time': 890, duration: 560 };
  for (const [name, seconds] of Object.entries(expected))
    expect(Math.abs(flood.map(name).data[0] - seconds)).toBeLessThan(1.1);
  expect(flood.map('max-level').data[0]).toBeCloseTo(-2.8, 3);
});

test('maps and hydrographs change no bit, and threads change no bit of them', async () => {
  const grid = gridOf(250, 130);
  const options = {
    terrain: field(grid, (x, y) => (noise(y, x) < 0.02 ? Number.NaN : noise(x, y) / 3)),
    roughness: 0.02,
    initial: { level: field(grid, (x) => (x < 118 ? 1 : 0.2)) },
  };
  const tracked = {
    maps: 'all',
    hydrographs: [
      {
        line: [
          [110, 0],
          [130, 130],
        ],
      },
    ],
  };
  const [plain, one, three] = [{}, { ...tracked, threads: 1 }, { ...tracked, threads: 3 }].map(
    (more) => new Flood({ ...options, ...more }),
  );
  for (const flood of [plain, one, three]) await flood.run({ until: 5 });
  expect(bytesOf(one).equals(bytesOf(plain))).toBe(true);
  for (const name of one.maps) expect(largestGap(one.map(name).data, three.map(name).data)).toBe(0);
  expect(three.hydrographs).toEqual(one.hydrographs);
});

test('a map that was not asked for is refused', () => {
  expect(() => flatFlood({ maps: ['max-speed'] }).map('duration')).toThrow(
    /not among .*max-depth, max-speed/,
  );
  expect(() => flatFlood({ maps: ['max-sped'] })).toThrow('Did you mean "max-speed"');
});
