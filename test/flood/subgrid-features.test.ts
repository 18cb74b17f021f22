// What acts on subgrid terrain, on each kind of its cells: against a formula, or else the run on the pixels.

import { describe, expect, test } from '@jest/globals';
import { CoupledFlood, Flood, River } from '../../lib/index.js';
import { box, field, gridOf, largest, noise } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';
import { KINDS, valueAt } from '../support/subgrid.js';

const { path } = scratchFolder();
const { abs, sqrt } = Math;
const line = (...positions) => positions;
const errorOf = (found, expected) => abs(found / expected - 1);

const GRID = gridOf(160, 64);
/** It crosses the cells at an angle. */
const crossingAt = (y) => 70 + 0.4 * y;
const ACROSS = line([crossingAt(-1), -1], [crossingAt(65), 65]);
const LENGTH = 64 * Math.hypot(1, 0.4);
const groundAt = (x, y) => 0.03 * noise(x, y) - (x > crossingAt(y) + 3 ? 1 : 0);
const plain = field(GRID, groundAt);
const diked = field(GRID, (x, y) => (abs(x - crossingAt(y)) < 2.2 ? 1.5 : groundAt(x, y)));

describe.each(Object.entries(KINDS))('on %s', (kind, cellsOn) => {
  const runOn = async (options, until, size = 8) => {
    const cells = size ? cellsOn(options.terrain.grid, size) : {};
    const flood = new Flood({ roughness: 0.02, threads: 1, ...cells, ...options });
    await flood.run({ until });
    expect(abs(flood.balance.error)).toBeLessThan(1e-6);
    return flood;
  };
  // On triangles the run warns of narrow channels.
  const slack = kind === 'triangles' ? 0.35 : 0;
  const fed = (value) => [
    { side: 'west', type: 'discharge', value },
    { side: 'east', type: 'level', value: -0.2 },
  ];

  test('a levee holds up to its line, and a lake behind it is at rest', async () => {
    const pond = line([0, 0], ...ACROSS, [0, 64]);
    const flood = await runOn(
      {
        terrain: plain,
        structures: [{ type: 'levee', line: ACROSS, crest: 1.5 }],
        initial: { zones: [{ polygons: pond, level: 1.4 }] },
      },
      200,
    );
    const sideOf = (k) => (k % 160) + 0.5 - crossingAt(Math.floor(k / 160) + 0.5);
    expect(largest(flood.maxDepth.data.filter((_, k) => sideOf(k) > 0.1))).toBe(0);
    expect(flood.depth.data.filter((depth, k) => sideOf(k) < -0.1 && depth < 1.3).length).toBe(0);
    expect(largest(flood.qx.data)).toBeLessThan(1e-4);
    expect(flood.warnings.join()).not.toMatch(/structures/);
  });

  test('an oblique weir has its head, and its own meter and a line across it agree', async () => {
    const flood = await runOn(
      {
        terrain: plain,
        structures: [{ type: 'weir', line: ACROSS, crest: 1.5, coefficient: 0.577 }],
        initial: { zones: [{ polygons: line([0, 0], ...ACROSS, [0, 64]), level: 1.7 }] },
        boundaries: fed(12),
        hydrographs: [{ line: line([83, -1], [83, 65]) }],
      },
      600,
    );
    const head = (12 / ((2 / 3) * 0.577 * sqrt(2 * 9.81) * LENGTH)) ** (2 / 3);
    expect(errorOf(valueAt(flood.depth, 50, 30) + valueAt(plain, 50, 30) - 1.5, head)).toBeLessThan(0.03);
    for (const { discharge } of flood.hydrographs) expect(errorOf(discharge.at(-1), 12)).toBeLessThan(0.03);
  });

  test.each([
    [{ type: 'gate', opening: 0.3 }, 0.08],
    [{ type: 'bridge', soffit: 0.35, deck: 3 }, 0.08],
    [{ type: 'bridge', soffit: 2, deck: 3 }, 0.04],
  ])('%j in a channel narrower than a cell backs the water up as on the pixels', async (given, most) => {
    const options = {
      terrain: field(gridOf(160, 24), (x, y) => (abs(y - 12) < 3 ? -x / 1000 : 5)),
      structures: [{ ...given, line: line([83, 6], [83, 18]) }],
      initial: { level: 0.5 },
      boundaries: [
        { side: 'west', type: 'discharge', value: 4 },
        { side: 'east', type: 'level', value: 0.5 },
      ],
    };
    const [fine, coarse] = [await runOn(options, 600, 0), await runOn(options, 600)];
    expect(errorOf(valueAt(coarse.depth, 40, 12), valueAt(fine.depth, 40, 12))).toBeLessThan(most + slack);
  });

  test('a dike in the terrain passes what a weir does or up to half more, and says so; with a levee on it, just that', async () => {
    const options = {
      terrain: diked,
      initial: { zones: [{ polygons: line([0, 0], ...ACROSS, [0, 64]), level: 1.8 }] },
      boundaries: [{ side: 'west', type: 'level', value: 1.8 }, fed(0)[1]],
      hydrographs: [{ line: line([24, -1], [24, 65]) }],
    };
    const weir = (2 / 3) ** 1.5 * sqrt(9.81) * LENGTH * 0.3 ** 1.5;
    const [bare, drawn] = [
      await runOn(options, 400),
      await runOn({ ...options, structures: [{ type: 'levee', line: ACROSS, crest: 1.5 }] }, 400),
    ];
    expect(abs(bare.hydrographs[0].discharge.at(-1) / weir - 1.25)).toBeLessThan(0.25);
    // Cells that are split lie on the dike, and not across it.
    expect(/water falls over a dike/.test(bare.warnings.join())).toBe(kind !== 'squares of several sizes');
    expect(errorOf(drawn.hydrographs[0].discharge.at(-1), weir)).toBeLessThan(0.06);
    expect(drawn.warnings.join()).not.toMatch(/water falls over a dike/);
  });

  test('a breach opens that dike as on the pixels, and not before its time', async () => {
    const gap = line([crossingAt(20), 20], [crossingAt(44), 44]);
    const options = {
      terrain: diked,
      structures: [{ type: 'breach', line: gap, thickness: 7, sill: 0.4, start: 50, duration: 30 }],
      initial: { zones: [{ polygons: line([0, 0], ...ACROSS, [0, 64]), level: 1.3 }] },
      boundaries: [
        { side: 'west', type: 'level', value: 1.3 },
        { side: 'east', type: 'free' },
      ],
    };
    const [fine, coarse] = [await runOn(options, 200, 0), await runOn(options, 49)];
    expect(valueAt(coarse.maxDepth, 110, 30)).toBe(0);
    await coarse.run({ until: 200 });
    expect(valueAt(coarse.copyTerrain(), crossingAt(32), 32)).toBeCloseTo(0.4, 5);
    expect(errorOf(coarse.balance.inflow, fine.balance.inflow)).toBeLessThan(0.4);
    expect(errorOf(coarse.hydrographs[0].volume.at(-1), coarse.balance.inflow)).toBeLessThan(0.05);
  });

  test.each([0.15, 0.35])(
    'a ditch between banks, at a slope of %d to the cells, carries its flow or gets a warning',
    async (skew) => {
      const offsetOf = (x, y) => abs(y - 5 - skew * x);
      const terrain = field(gridOf(160, 72), (x, y) =>
        offsetOf(x, y) < 1.6 ? 0.5 - x / 500 : offsetOf(x, y) < 3.5 ? 2.5 : 0,
      );
      const outlet = line([160, 3 + 160 * skew], [160, 7 + 160 * skew]);
      const flood = await runOn(
        {
          terrain,
          inflows: [{ point: [3, 5 + 3 * skew], discharge: 1 }],
          boundaries: [{ line: outlet, type: 'normal-depth', value: 0.002 }],
        },
        900,
      );
      const normal = ((0.02 * Math.hypot(1, skew) ** 1.5) / (3.2 * sqrt(0.002))) ** 0.6;
      const carries =
        errorOf(valueAt(flood.depth, 60, 5 + 60 * skew), normal) < 0.65 && flood.balance.stored < 300;
      expect(
        carries || (kind === 'squares' && /stop in a ditch between banks/.test(flood.warnings.join())),
      ).toBe(true);
    },
  );

  test('rain on a level field of two soils loses what each curve number says', async () => {
    const terrain = field(gridOf(48, 48), (x) => (x % 4 < 2 ? 0 : 0.5));
    const curveNumber = field(terrain.grid, (x) => (x % 4 < 2 ? 90 : 60));
    const flood = await runOn({ terrain, rain: { mmPerHour: 600 }, infiltration: { curveNumber } }, 360);
    const lossOf = (number) => {
      const retention = 25400 / number - 254;
      return 60 - (60 - 0.2 * retention) ** 2 / (60 + 0.8 * retention);
    };
    expect(errorOf(flood.balance.infiltration, (48 * 48 * (lossOf(90) + lossOf(60))) / 2000)).toBeLessThan(
      2e-3,
    );
  });

  test('a ditch loses only what its own bed takes', async () => {
    const terrain = field(gridOf(48, 48), (_, y) => (abs(y - 21) < 1 ? 0 : 1));
    const infiltration = { initialLossMm: 20, mmPerHour: 36 };
    const flood = await runOn({ terrain, initial: { level: 0.5 }, infiltration }, 1000);
    expect(errorOf(flood.balance.infiltration, 2 * 48 * (0.02 + 0.01))).toBeLessThan(0.01);
  });

  const depths = [1, 0.3];
  const reach = field(gridOf(480, 16), (x, y) => -0.001 * x + (y % 8 < 3 ? 0 : 0.7));
  const byDepth = line([0.2, 0.1], [1.2, 0.02]);
  test.each([
    ['chezy', { friction: 'chezy', roughness: 40 }, (h) => 40 * sqrt(h)],
    [
      'colebrook',
      { friction: 'colebrook', roughness: 0.05 },
      (h) => sqrt(32 * 9.81 * h) * Math.log10((14.8 * h) / 0.05),
    ],
    [
      'a roughness by depth',
      { roughness: undefined, landCover: { classes: 1, table: [{ class: 1, roughness: byDepth }] } },
      (h) => h ** (2 / 3) / (0.1 - 0.08 * (h - 0.2)),
    ],
  ])('with %s, a bed of ridges and furrows has its normal depth', async (_, friction, speedAt) => {
    const value = sqrt(0.001) * (6 * depths[0] * speedAt(depths[0]) + 10 * depths[1] * speedAt(depths[1]));
    const boundaries = [
      { side: 'west', type: 'discharge', value },
      { side: 'east', type: 'normal-depth', value: 0.001 },
    ];
    const flood = await runOn({ terrain: reach, boundaries, ...friction }, 3000);
    expect(errorOf(valueAt(flood.depth, 240, 1), 1)).toBeLessThan(0.06);
  });

  test('wind tilts a canal by its own depth, and not by that over the whole cell', async () => {
    const terrain = field(gridOf(320, 24), (_, y) => (abs(y - 12) < 2 ? 0 : 3));
    const wind = { speed: line([0, 0], [1200, 20]), direction: 270, dragCoefficient: 0.002 };
    const flood = await runOn({ terrain, roughness: 0.05, initial: { level: 1 }, wind }, 2400);
    const slope = (1.225 * 0.002 * 400) / (1000 * 9.81);
    expect(errorOf(valueAt(flood.depth, 280, 12) - valueAt(flood.depth, 40, 12), 240 * slope)).toBeLessThan(
      0.1 + slack,
    );
  });

  test('mud stands on a slope up to the depth that its yield stress bears', async () => {
    const terrain = field(gridOf(96, 32), (x) => -0.02 * x);
    const fluid = { type: 'bingham', yieldStress: 300, viscosity: 20, density: 1600 };
    const bearable = 300 / (1600 * 9.81 * 0.02);
    const flowAt = async (share) =>
      valueAt((await runOn({ terrain, fluid, initial: { depth: share * bearable } }, 3)).qx, 48, 16);
    expect(await flowAt(0.8)).toBeLessThan(1e-4);
    expect(await flowAt(1.5)).toBeGreaterThan(0.05);
  });

  test('a river spills over its bank onto the plain as it does onto the pixels', async () => {
    const stored = [];
    for (const cells of [{}, cellsOn(GRID, 8)]) {
      const sections = [0, 160].map((chainage) => ({
        chainage,
        points: line([0, 1], [0, -1], [6, -1], [6, 1]).map(([x, z]) => [x, z - chainage / 2000]),
        line: line([chainage, 33], [chainage, 27]),
      }));
      const river = new River({
        reaches: [{ name: 'brook', cellLength: 20, roughness: 0.03, sections }],
        boundaries: [
          { reach: 'brook', end: 'upstream', type: 'discharge', value: 3 },
          { reach: 'brook', end: 'downstream', type: 'level', value: line([0, 0], [100, 1.1]) },
        ],
      });
      const terrain = field(GRID, (x, y) => 0.03 * noise(x, y));
      const flood = new CoupledFlood({ terrain, roughness: 0.03, threads: 1, rivers: [{ river }], ...cells });
      await flood.run({ until: 300 });
      expect(abs(flood.balance.error)).toBeLessThan(1e-6);
      stored.push(valueAt(flood.depth, 80, 50) + valueAt(terrain, 80, 50));
    }
    expect(stored[0]).toBeGreaterThan(0.1);
    expect(errorOf(stored[1], stored[0])).toBeLessThan(0.1);
  });

  test('an injector pours its volume onto its pixels, empties them, and raises a dike that holds', async () => {
    const terrain = field(GRID, (x, y) => 0.03 * noise(x, y));
    const inject = ({ time, depth, terrain: ground }) => {
      const [wall, pool] = [(k) => abs((k % 160) - 59) < 2, (k) => k % 160 < 50];
      if (time === 0) for (const k of ground.data.keys()) ground.data[k] += wall(k) ? 2 : 0;
      else depth.data.set(depth.data.map((was, k) => (time === 1 ? was + Number(pool(k)) : 0)));
      return { after: time === 0 ? 1 : 100 };
    };
    const flood = await runOn({ terrain, injectors: [{ inject }] }, 100);
    expect(flood.balance.stored).toBeCloseTo(50 * 64, 1);
    expect(valueAt(flood.maxDepth, 90, 30)).toBe(0);
    await flood.run({ until: 102 });
    expect(abs(flood.balance.stored)).toBeLessThan(1e-4);
  });

  test('the bits do not depend on threads or a restart, with moving ground, structures and soil', async () => {
    const options = {
      terrain: diked,
      ...cellsOn(GRID, 4),
      roughness: 0.03,
      rain: { mmPerHour: 200 },
      infiltration: { horton: { initialMmPerHour: 90, finalMmPerHour: 9, decayPerHour: 9 } },
      initial: { zones: [{ polygons: box(0, 0, 60, 64), level: 1.4 }] },
      boundaries: [{ side: 'east', type: 'free' }],
      structures: [
        { type: 'breach', line: line([78, 20], [86, 40]), thickness: 8, sill: 0, start: 8, duration: 20 },
        { type: 'building', polygons: box(100, 20, 111, 33), height: 4, collapse: { depth: 0.001 } },
        { type: 'weir', line: line([130, -1], [120, 65]), crest: -0.8 },
      ],
      maps: 'all',
    };
    const bitsOf = (flood) =>
      [flood.depth, flood.qy, flood.copyTerrain(), ...flood.maps.map((name) => flood.map(name))]
        .map(({ data }) => Buffer.from(data.buffer).toString('base64'))
        .join();
    const run = { until: 45, every: 15 };
    const whole = new Flood({ ...options, threads: 1 });
    await whole.run(run);
    expect(whole.failures.length).toBe(2);
    const store = { path: path(kind), resume: true };
    await new Flood({ ...options, threads: 3 }).run({ ...run, until: 15, store });
    const resumed = new Flood({ ...options, threads: 2 });
    await resumed.run({ ...run, store });
    expect(bitsOf(resumed) === bitsOf(whole)).toBe(true);
  });
});

describe('what cells of that size cannot do is an error', () => {
  const withOne = (structure, more) => () =>
    new Flood({
      terrain: field(GRID, () => 0),
      roughness: 0.03,
      cellSize: 16,
      structures: [structure],
      ...more,
    });

  test.each([
    [
      { type: 'culvert', from: [18, 20], to: [28, 20], diameter: 1 },
      /structures\[0\]: both of its ends lie in the water of one cell/,
    ],
    [
      { type: 'gate', line: line([24, 20], [24, 28]), opening: 1 },
      /structures\[0\]: water gets around all of it/,
    ],
  ])('%j, unless they may be split', (structure, message) => {
    expect(withOne(structure)).toThrow(message);
    expect(withOne(structure, { finestCellSize: 2 })).not.toThrow();
  });
});
