import { describe, expect, test } from '@jest/globals';
import { Flood } from '../../lib/index.js';
import { addon } from '../../lib/native/index.js';
import { BLOCKS, MESH } from '../support/features.js';
import { bytesOf, field, G, gridOf, largest, largestGap, noise, valid } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path } = scratchFolder();

const waves = (options) => new Flood({ roughness: 0, nonHydrostatic: true, threads: 1, ...options });

/** A hump in one corner of a lake with a rough bed, a beach and some holes. Most of it is still. */
function lake(options) {
  const grid = gridOf(203, 110, 0.5);
  return waves({
    terrain: field(grid, (x, y) =>
      noise(x, y) > 0.995 ? Number.NaN : noise(y, x) / 5 - Math.min(2, (x + y) / 12 - 0.5),
    ),
    initial: { level: field(grid, (x, y) => 0.5 * Math.exp(-((x - 14) ** 2 + (y - 22) ** 2) / 9)) },
    ...options,
  });
}

async function damBreak(behind, dx, options) {
  const grid = gridOf(60 / dx, 1, dx);
  const flood = waves({
    terrain: field(grid, () => 0),
    initial: { level: field(grid, (x) => (x < 25 ? behind : 1)) },
    ...options,
  });
  await flood.run({ until: 6 });
  return largest(flood.depth.data.slice(38 / dx)) - 1;
}

describe('nonHydrostatic', () => {
  test('gives the same bits on any threads, with pauses, and after a restart', async () => {
    const run = { until: 5, every: 2 };
    const whole = lake();
    await whole.run(run);
    const store = { path: path('lake'), resume: true };
    await lake({ threads: 2 }).run({ ...run, steps: 47, store });
    const resumed = lake({ threads: 3 });
    await resumed.run({ ...run, store });
    expect(bytesOf(resumed).equals(bytesOf(whole))).toBe(true);
    expect(resumed.warnings).toEqual(whole.warnings);
  });

  test('agrees to rounding between instruction sets', async () => {
    const [depths, forced] = [[], process.env.FRESHET_SIMD ?? ''];
    for (const simd of addon().instructionSets()) {
      process.env.FRESHET_SIMD = simd;
      const flood = lake({ precision: 'float64' });
      process.env.FRESHET_SIMD = forced;
      await flood.run({ until: 0.3 });
      depths.push(flood.depth.data);
    }
    for (const other of depths.slice(1)) expect(largestGap(other, depths[0])).toBeLessThan(1e-9);
  });

  test('leaves a lake at rest on any ground', async () => {
    const flood = lake({ initial: { level: 0 } });
    await flood.run({ until: 2 });
    expect(largest([...valid(flood.qx), ...valid(flood.qy)])).toBe(0);
  });

  test('makes no energy as a flood wets and dries rough ground', async () => {
    const grid = gridOf(40, 30, 0.1);
    const terrain = field(grid, (x, y) => 0.4 * noise(x, y) + 0.3 * x);
    const zones = [
      {
        polygons: [
          [0, 0],
          [2, 0],
          [0.8, 3],
          [0, 3],
        ],
        level: 2,
      },
    ];
    const flood = waves({ terrain, initial: { level: 0.8, zones } });
    const energies = [];
    const onRecord = () => {
      const of = (h, k) =>
        (flood.qx.data[k] ** 2 + flood.qy.data[k] ** 2) / (2 * h) + G * h * (terrain.data[k] + h / 2);
      energies.push(flood.depth.data.reduce((sum, h, k) => sum + (h > 0 ? of(h, k) : 0), 0));
    };
    await flood.run({ until: 12, every: 2, onRecord });
    expect(energies).toEqual(energies.toSorted((a, b) => b - a));
    expect(Math.abs(flood.balance.error)).toBeLessThan(1e-6);
  });

  test.each([0.2, 0.05])(
    'a weak bore is undular and a strong one breaks, on cells of %d depths',
    async (dx) => {
      const hydrostatic = (behind) => damBreak(behind, dx, { nonHydrostatic: false });
      // The first wave of an undular bore grows towards twice the bore's height.
      expect((await damBreak(1.4, dx)) / (await hydrostatic(1.4))).toBeGreaterThan(1.3);
      expect((await damBreak(3, dx)) / (await hydrostatic(3))).toBeCloseTo(1, 1);
    },
  );

  test('a step that is a sliver does not disturb it', async () => {
    const [plain, paused] = [lake(), lake()];
    for (const until of [0.5, 1]) await plain.run({ until });
    for (const until of [0.5, 0.5 + 1e-9, 0.5 + 2e-9, 1]) await paused.run({ until });
    expect(largestGap(plain.depth.data, paused.depth.data)).toBeLessThan(1e-4);
  });

  test.each([
    [1, 40, undefined],
    [1, 10, 'the cells are too coarse for the shorter waves, which span about 10'],
    [3, 40, 'the waves are too short for their depth, with kh near 3'],
    [1, 2000, 'the pressure has not converged'],
    [0.005, 40, 'it has had no effect so far'],
  ])('a wave of kh = %d on %d cells warns: %s', async (kh, cells, words) => {
    const grid = gridOf(cells, 1, (2 * Math.PI) / kh / cells);
    const flood = waves({
      terrain: field(grid, () => -1),
      initial: { level: field(grid, (x) => 0.01 * Math.cos(kh * x)) },
      precision: 'float64',
    });
    await flood.run({ until: 1e4, steps: 10 });
    expect(flood.warnings).toEqual(words ? [expect.stringContaining(`nonHydrostatic: ${words}`)] : []);
  });

  test.each([
    [{ order: 1 }, 'order: 1'],
    [{ fluid: { type: 'frictional', frictionAngle: 10 } }, 'fluid'],
    [{ steepBed: true }, 'nonHydrostatic'],
  ])('is refused with %j', (options, name) => {
    expect(() => lake(options)).toThrow(`cannot be combined with ${name}`);
  });
});

describe('a wave boundary', () => {
  const pulse = Array.from({ length: 41 }, (_, k) => [k / 2, 0.02 * Math.sin((Math.PI * k) / 40) ** 2]).with(
    -1,
    [20, 0],
  );
  const basin = (wave, options) =>
    new Flood({
      terrain: field(gridOf(40, 24), () => 199),
      roughness: 0,
      initial: { level: 200 },
      boundaries: [{ side: 'west', type: 'wave', value: 200, ...wave }],
      gauges: [{ x: 39.5, y: 12.2 }],
      ...options,
    });

  test.each([
    ['a raster', {}],
    ['subgrid terrain', { cellSize: 2 }],
    ['blocks', { blocks: BLOCKS }],
    ['a mesh', { mesh: MESH }],
  ])('on %s sends in a wave that a wall doubles, and lets it out again', async (_, cells) => {
    const flood = basin({ incoming: pulse }, cells);
    await flood.run({ until: 60, every: 0.5 });
    expect((largest(flood.gauges[0].depth) - 1) / 0.04).toBeCloseTo(1, 1);
    expect(largest(valid(flood.depth).map((depth) => depth - 1))).toBeLessThan(4e-4);
    expect(flood.warnings).toEqual([]);
  });

  test('floods dry ground up to its still level', async () => {
    const flood = basin({}, { initial: undefined, roughness: 0.03, nonHydrostatic: true });
    await flood.run({ until: 200 });
    expect(largest(valid(flood.depth).map((depth) => depth - 1))).toBeLessThan(0.01);
  });

  test('warns of waves that are too short for the equations', () => {
    const warningsOf = (period, nonHydrostatic) =>
      basin({ amplitude: 0.01, period }, { nonHydrostatic }).warnings;
    expect(warningsOf(2, false)).toEqual([
      expect.stringMatching(/boundaries\[0\]: waves of 2 s.*Set nonHydrostatic/),
    ]);
    expect(warningsOf(2, true)).toEqual([]);
    expect(warningsOf(1, true)).toEqual([expect.stringContaining('kh above 1.9')]);
  });

  test('needs a period for its amplitude, and only one wave', () => {
    expect(() => basin({ amplitude: 0.1 })).toThrow('an amplitude needs a period');
    expect(() => basin({ amplitude: 0.1, period: 5, incoming: pulse })).toThrow('not both');
  });
});
