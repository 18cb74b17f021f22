import { describe, expect, test } from '@jest/globals';
import { Flood } from '../../lib/index.js';
import { field, flatFlood, G, gridOf, largest, noise, valid } from '../support/floods.js';

describe.each([{ steepBed: true }, { secondaryFlow: true }])('with %j', (options) => {
  test('a lake between steep and rough banks stays at rest', async () => {
    const terrain = field(gridOf(30, 30), (x, y) => Math.hypot(x - 15, y - 14) + noise(x, y));
    const flood = flatFlood({ terrain, initial: { level: 9 }, ...options });
    await flood.run({ until: 5 });
    expect(largest([...valid(flood.qx), ...valid(flood.qy)])).toBe(0);
  });

  test.each([0.05, 0.2, 1])(
    'water that wets and dries rough ground on cells of %d m is no faster than a dam break',
    async (dx) => {
      const grid = gridOf(40, 30, dx);
      const flood = new Flood({
        terrain: field(grid, (x, y) => 0.3 * noise(x, y) + (0.03 * x) / dx),
        roughness: 0.005,
        initial: { level: field(grid, (x, y) => (x + y / 3 < 18 * dx ? 2 : 0)) },
        ...options,
      });
      let fastest = 0;
      const onRecord = () => {
        const speeds = flood.depth.data.map((h, k) =>
          h > 0.01 ? Math.hypot(flood.qx.data[k], flood.qy.data[k]) / h : 0,
        );
        fastest = Math.max(fastest, largest(speeds));
      };
      await flood.run({ until: 30 * dx, every: dx, onRecord });
      expect(fastest).toBeLessThan(2 * Math.sqrt(G * 2));
    },
  );
});

describe('steepBed', () => {
  /** Frictionless, from a head of 20.2 m. */
  async function chute(bed) {
    const flood = new Flood({
      terrain: field(gridOf(120, 1, 0.25), bed),
      roughness: 0,
      steepBed: true,
      boundaries: [
        { side: 'west', type: 'unit-discharge', value: 2, depth: 0.4 },
        { side: 'east', type: 'free' },
      ],
    });
    await flood.run({ until: 15 });
    return flood;
  }

  test.each([15, 15.125])('water keeps its speed round a sharp toe at %d m', async (toe) => {
    const flood = await chute((x) => Math.max(toe - x, 0));
    // It enters at 5 m/s over the plan, and so at √50 along the slope.
    const ideal = Math.sqrt(50 + 2 * G * toe);
    expect(flood.qx.data[100] / flood.depth.data[100] / ideal).toBeCloseTo(1, 1);
    expect(flood.warnings).toEqual([]);
  });

  test('warns where the jet would leave the bed', async () => {
    const flood = await chute((x) => -(Math.max(x - 10, 0) ** 2) / 2 + Math.max(x - 11.5, 0) ** 2 / 2);
    expect(flood.warnings).toEqual([
      expect.stringMatching(/steepBed: the pressure on the bed fell to -.* at \(10\./),
    ]);
  });

  test('under still water the pressure is the depth', () => {
    expect(flatFlood({ steepBed: true, initial: { depth: 2 } }).bedPressure.data[50]).toBe(2);
  });

  test('is refused with slopeCorrection', () => {
    expect(() => flatFlood({ steepBed: true, slopeCorrection: true })).toThrow(
      'steepBed: cannot be combined with slopeCorrection',
    );
  });
});

describe('secondaryFlow', () => {
  test("lets the load roll down a slope across the flow, by Talmon's law", async () => {
    const [slope, diameter, n] = [0.002, 1e-3, 0.025];
    const flood = new Flood({
      terrain: field(gridOf(60, 10, 2), (_, y) => slope * (y - 10)),
      roughness: n,
      precision: 'float64',
      secondaryFlow: true,
      sediment: { type: 'meyer-peter-muller', diameter, porosity: 0 },
      initial: { level: 1, qx: 1 },
      bodyForce: { x: G * n * n },
    });
    await flood.run({ until: 0.1 });
    const shields = n ** 2 / (1.65 * diameter);
    const load = 8 * Math.sqrt(1.65 * G * diameter ** 3) * (shields - 0.047) ** 1.5;
    const across = (load * slope) / (9 * diameter ** 0.3 * Math.sqrt(shields));
    const southern = [0, 1, 2, 3, 4].reduce((sum, row) => sum + 2 * flood.bedChange().data[30 + 60 * row], 0);
    expect(southern / (0.1 * across)).toBeCloseTo(1, 1);
  });

  test('says that it has no effect without friction', () => {
    expect(flatFlood({ roughness: 0, secondaryFlow: true }).warnings).toEqual([
      expect.stringContaining('secondaryFlow: has no effect'),
    ]);
  });
});

test.each([
  [1.5, 0],
  [3, 1],
])('secondary flow under %d cells of water gives %d warnings of its resistance', async (depth, count) => {
  const flood = new Flood({
    terrain: field(gridOf(12, 12), () => 0),
    roughness: 0.03,
    initial: { depth },
    secondaryFlow: true,
  });
  await flood.run({ until: 1 });
  expect(flood.warnings.filter((warning) => /add resistance/.test(warning)).length).toBe(count);
});
