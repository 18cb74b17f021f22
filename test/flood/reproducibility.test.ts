import { afterEach, describe, expect, test } from '@jest/globals';
import { Flood } from '../../lib/index.js';
import { addon } from '../../lib/native/index.js';
import { bytesOf, field, gridOf, largestGap, noise } from '../support/floods.js';

const forced = process.env.FRESHET_SIMD;
afterEach(() => {
  process.env.FRESHET_SIMD = forced ?? '';
});

/** Shores, walls, rain that stops, soil, an inflow and open boundaries. */
function busyFlood(nx, ny, options) {
  const grid = gridOf(nx, ny, 1, 1.5);
  return new Flood({
    terrain: field(grid, (x, y) =>
      noise(y, x) < 0.02 && x + y > 3 ? Number.NaN : 0.5 * Math.sin(x / 9) * Math.sin(y / 7),
    ),
    roughness: field(grid, (x, y) => 0.02 + 0.02 * noise(x, y)),
    initial: { level: field(grid, (x) => (x < nx / 3 ? 0.6 : -1)) },
    boundaries: [
      { side: 'west', type: 'discharge', value: ny / 5 },
      { side: 'north', type: 'free' },
    ],
    inflows: [{ point: [0.5, 0.5], discharge: 0.1 }],
    rain: {
      mmPerHour: [
        [0, 0],
        [2, 0],
        [3, 300],
        [4, 0],
      ],
    },
    infiltration: { greenAmpt: { conductivity: 1e-5, suction: 0.1, moistureDeficit: 0.3 } },
    ...options,
  });
}

async function finished(flood, options = {}) {
  await flood.run({ until: 6, ...options });
  return flood;
}

const sameBits = (a, b) => bytesOf(a).equals(bytesOf(b));

describe.each(addon().instructionSets())('on %s', (simd) => {
  test.each([
    ['float32', 2],
    ['float32', 1],
    ['float64', 2],
  ])('1, 2 and 5 threads give identical bits in %s at order %d', async (precision, order) => {
    process.env.FRESHET_SIMD = simd;
    const one = await finished(busyFlood(260, 150, { precision, order, threads: 1 }));
    expect(one.simd).toBe(simd);
    for (const threads of [2, 5]) {
      const many = await finished(busyFlood(260, 150, { precision, order, threads }));
      expect(sameBits(one, many)).toBe(true);
      expect(many.balance).toEqual(one.balance);
    }
  });

  test.each([
    [1, 1],
    [1, 37],
    [37, 1],
    [2, 2],
    [17, 3],
    [120, 5],
    [121, 9],
    [245, 4],
  ])('%d × %d cells agree with plain C++ in float64', async (nx, ny) => {
    process.env.FRESHET_SIMD = 'scalar';
    const plain = await finished(busyFlood(nx, ny, { precision: 'float64' }));
    process.env.FRESHET_SIMD = simd;
    for (const [precision, gap, error] of [
      ['float64', 1e-9, 1e-12],
      ['float32', 2e-3, 1e-6],
    ]) {
      const flood = await finished(busyFlood(nx, ny, { precision }));
      expect(largestGap(flood.depth.data, plain.depth.data)).toBeLessThan(gap);
      expect(Math.abs(flood.balance.error)).toBeLessThan(error);
    }
  });
});

test('pauses between steps and gauges change no bit', async () => {
  const whole = await finished(busyFlood(150, 40));
  const paused = busyFlood(150, 40, { gauges: [{ x: 0.5, y: 0.5 }], gaugeInterval: 0.01 });
  while (paused.time < 6) await finished(paused, { steps: 3 });
  expect(sameBits(whole, paused)).toBe(true);
});

test('skipping dry land changes nothing', async () => {
  const grid = gridOf(300, 120);
  const terrain = field(grid, (x, y) => 0.3 * noise(x, y));
  const depth = field(grid, (x, y) => (Math.hypot(x - 112, y - 60) < 6 ? 3 : 0));
  // Any rain makes the solver visit every cell; this much is lost in rounding.
  const [skipping, visiting] = [0, 1e-60].map(
    (mmPerHour) =>
      new Flood({ terrain, roughness: 0.01, initial: { depth }, rain: { mmPerHour }, precision: 'float64' }),
  );
  await Promise.all([skipping, visiting].map((flood) => finished(flood)));
  expect(largestGap(skipping.depth.data, visiting.depth.data)).toBeLessThan(1e-12);
});

test.each(addon().instructionSets())('skipping still water changes no bit on %s', async (simd) => {
  process.env.FRESHET_SIMD = simd;
  const grid = gridOf(300, 70);
  const options = {
    // The deepest water, which sets the step, is far from all that moves.
    terrain: field(grid, (x, y) => (noise(y, x) < 0.01 ? Number.NaN : 1.3 * noise(x, y) - (x > 280 ? 9 : 0))),
    roughness: 0.02,
    initial: { level: 1 },
    inflows: [
      {
        circle: { x: 112, y: 30, radius: 2 },
        discharge: [
          [0, 0],
          [0.5, 0],
          [1, 9],
          [2, -3],
        ],
      },
    ],
    boundaries: [
      {
        side: 'west',
        type: 'level',
        value: [
          [1, 1],
          [3, 1.5],
        ],
      },
    ],
  };
  const skipping = await finished(new Flood(options), { until: 3 });
  // After a pause the solver visits all water once.
  const visiting = new Flood(options);
  while (visiting.time < 3) await finished(visiting, { until: 3, steps: 1 });
  expect(sameBits(skipping, visiting)).toBe(true);
});

test('an instruction set that is not there is refused', () => {
  process.env.FRESHET_SIMD = 'mmx';
  expect(() => busyFlood(4, 4)).toThrow(/FRESHET_SIMD: expected one that this processor has .*scalar/);
});
