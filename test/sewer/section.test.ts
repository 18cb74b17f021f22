import { describe, expect, test } from '@jest/globals';
import { readSwmmCurve, SewerSection, writeSwmmCurves } from '../../lib/sewer/index.js';
import { scratchFolder } from '../support/scratch.js';

const { path } = scratchFolder();
const circle = (diameter) => new SewerSection({ type: 'circle', diameter });
const near = (area, wettedPerimeter, digits = 9) => ({
  area: expect.closeTo(area, digits),
  wettedPerimeter: expect.closeTo(wettedPerimeter, digits),
});
const { PI, asin, atan, sqrt } = Math;

describe('geometry', () => {
  test.each([0, 0.01, 0.5, 1, 1.7, 2])('a circle filled to %d m is a circular segment', (depth) => {
    const angle = 2 * Math.acos(1 - depth);
    expect(circle(2).at(depth)).toMatchObject({
      ...near((angle - Math.sin(angle)) / 2, angle),
      topWidth: expect.closeTo(2 * Math.sin(angle / 2), 9),
    });
  });

  test.each([
    { type: 'egg', width: 2 },
    {
      type: 'standard',
      height: 3,
      width: 2,
      channelRadius: 0.5,
      roofRadius: 1,
      wallRadius: 1 + 1e-14,
      lowerWallRadius: 3,
    },
    {
      type: 'outline',
      parts: [
        [0.5, 0.5, 0],
        [3, 2, -2],
        [1, 2, 0],
      ].map(([radius, ...centre]) => ({ arc: { radius, centre } })),
    },
  ])('the egg as $type has the area and perimeter of its three arcs', (shape) => {
    const [wall, invert] = [asin(0.6), asin(0.8)];
    expect(new SewerSection(shape).full).toMatchObject(
      near(PI / 2 + 9 * wall + invert / 4 - 3, PI + 6 * wall + invert, 5),
    );
  });

  test('a flat roof is wetted when full, and a double section has twice as much', () => {
    const box = new SewerSection({ type: 'box', height: 2, width: 1, double: true });
    expect([box.full, box.at(1.5)]).toMatchObject([near(4, 12), near(3, 8)]);
  });

  test('a roof wider than the walls is a segment within the box', () => {
    const { full } = new SewerSection({ type: 'standard', height: 2, width: 1, roofRadius: 1 });
    const wall = 1 + sqrt(0.75);
    expect(full).toMatchObject(near(wall + (PI / 3 - sqrt(0.75)) / 2, 1 + 2 * wall + PI / 3));
  });

  test('a label gives channel, haunches and roof', () => {
    const [r, corner] = [0.3, 0.5 - 0.3 * (Math.SQRT2 - 1)];
    // Under each haunch lies a triangle, and under the channel a sliver between the arc and its two tangents.
    const [triangle, sliver] = [corner ** 2 / 2, r ** 2 * (Math.tan(PI / 8) - PI / 8)];
    expect(new SewerSection({ type: 'box', label: 'K.60H_K', height: 2, width: 1 }).full.area).toBeCloseTo(
      1.5 + PI / 8 - 2 * (triangle + sliver),
      9,
    );
  });

  test('slopes may be given in three ways, and meet an arc', () => {
    for (const slope of [{ slope: 0.5 }, { percent: 50 }, { degrees: (atan(0.5) * 180) / PI }])
      expect(
        new SewerSection({ type: 'outline', parts: [{ ...slope, halfWidth: 1 }, { height: 2 }] }).full,
      ).toMatchObject(near(3.5, 5 + sqrt(5)));
    const sector = new SewerSection({
      type: 'outline',
      parts: [{ degrees: 45 }, { arc: { radius: 1, centre: [0, 0] } }],
    });
    expect(sector.full).toMatchObject(near(PI / 4, 2 + PI / 2));
  });

  test('a lopsided survey keeps its own perimeter', () => {
    const points = [
      [10, 100],
      [13, 100],
      [10, 104],
    ];
    for (const ring of [points, points.toReversed()]) {
      const section = new SewerSection({ type: 'point-cloud', points: ring });
      expect([section.full, section.at(2)]).toMatchObject([near(6, 12), near(4.5, 7.5)]);
    }
  });

  test('an outline runs around the wall from crown to crown', () => {
    const outline = new SewerSection({ type: 'box', height: 2, width: 1 }).outline({ invertLevel: 10 });
    expect(outline).toEqual([
      [0.5, 12],
      [0, 12],
      [0, 10],
      [0.5, 10],
      [1, 10],
      [1, 12],
      [0.5, 12],
    ]);
  });

  test.each([
    [{ type: 'circle', diameter: 300 }, /metres/],
    [{ type: 'egg', width: 1, height: 1 }, /1.5 times/],
    [{ type: 'box', label: 'K.X', height: 2, width: 1 }, /label/],
    [{ type: 'box', label: 'K.200', height: 2, width: 1 }, /channelDiameter does not fit/],
    [{ type: 'box', label: 'K.K', height: 1, width: 3 }, /would go down/],
    [{ type: 'standard', height: 2, width: 1, channelRadius: 0.8 }, /width/],
    [{ type: 'standard', height: 2, width: 1, wallRadius: 1 }, /without roofRadius/],
    [{ type: 'outline', parts: [{ halfWidth: 1 }] }, /no area/],
    [{ type: 'outline', parts: [{ degrees: 0, height: 1 }] }, /parts\[0\].*never reaches/],
    [
      {
        type: 'point-cloud',
        points: [
          [0, 0],
          [1, 1],
          [0, 1],
          [1, 0],
        ],
      },
      /crosses itself/,
    ],
    [{ type: 'swmm', shape: 'arch', height: 1 }, /width/],
  ])('%j is refused', (shape, message) => expect(() => new SewerSection(shape)).toThrow(message));
});

describe('flow', () => {
  const conditions = { slope: 0.005, roughnessMm: 1.5 };

  test.each([
    [1, 0.01, 1.5, 2.99907],
    [0.3, 0.005, 1.5, 0.97794],
    [0.3, 0.001, 0.25, 0.52703],
  ])('in a full pipe of %d m at %d follows Prandtl and Colebrook', (diameter, slope, roughnessMm, velocity) =>
    expect(circle(diameter).fullFlow({ slope, roughnessMm }).velocity).toBeCloseTo(velocity, 5),
  );

  test('in a half-full pipe is half the full one', () => {
    expect(circle(1).depthFor(circle(1).fullFlow(conditions).discharge / 2, conditions)).toBeCloseTo(0.5, 9);
    expect(circle(1).flowAt(0.25, conditions).velocity / circle(1).fullFlow(conditions).velocity).toBeCloseTo(
      (1 - sqrt(27) / (4 * PI)) ** 0.625,
      9,
    );
  });

  test('takes the lower of two depths, and refuses more than the conduit carries', () => {
    const { discharge } = circle(1).fullFlow(conditions);
    expect(circle(1).depthFor(discharge, conditions)).toBeCloseTo(0.827, 2);
    expect(() => circle(1).depthFor(1.1 * discharge, conditions)).toThrow(/without pressure/);
  });
});

test('SWMM curves come back from their file with area and perimeter', async () => {
  const sections = {
    egg: new SewerSection({ type: 'egg', height: 2 }),
    bench: new SewerSection({ type: 'box', height: 2, width: 1.5, channelDiameter: 0.4, floor: 'level' }),
  };
  await writeSwmmCurves(path('curves.inp'), sections);
  for (const [name, { full }] of Object.entries(sections)) {
    const curve = await readSwmmCurve(path('curves.inp'), { name });
    expect(curve.length <= 100 && curve.every(([depth], k) => k === 0 || depth > curve[k - 1][0])).toBe(true);
    expect(new SewerSection({ type: 'swmm-curve', curve, height: 2 }).full).toMatchObject(
      near(full.area, full.wettedPerimeter, 2.7),
    );
  }
  await expect(readSwmmCurve(path('curves.inp'))).rejects.toThrow(/choose one of EGG, BENCH/);
});
