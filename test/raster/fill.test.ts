import { expect, test } from '@jest/globals';
import { Raster } from '../../lib/raster/index.js';
import { box, drawn, largestGap, randomNumbers, rowsOf } from '../support/rasters.js';

const _ = NaN;
const level = (nx, ny, height = 0, place = {}) =>
  Raster.fromFunction({ nx, ny, dx: 1, dy: 1, x0: 0, y0: 0, ...place }, () => height, 'float64');
const raised = (ring, heightAt) => ring.map(([x, y]) => [x, y, heightAt(x, y)]);

test.each(['linear', 'cubic'])('%s filling keeps a plane, and leaves the hole of a polygon', (method) => {
  const [x0, y0] = [441_871.1, 6_329_700.7];
  const plane = (x, y) => 100 + 0.3 * (x - x0) - 0.2 * (y - y0);
  // Edges run through cell centres, where rounding decides what is inside.
  const rings = [
    [
      [0.5, 0.5],
      [18.5, 0.5],
      [19.5, 19.5],
      [9.5, 9.5],
      [0.5, 18.5],
    ],
    box(5, 3, 9, 6),
  ];
  const coordinates = rings.map((ring) =>
    raised(
      ring.map(([x, y]) => [x0 + 0.3 * x, y0 + 0.3 * y]),
      plane,
    ),
  );
  const polygon = { type: 'Polygon', coordinates };
  const empty = level(20, 20, _, { x0, y0, dx: 0.3, dy: 0.3 });
  const expected = Raster.fromFunction(empty.grid, plane, 'float64').keep({ inside: polygon });
  expect(largestGap(empty.fillPolygons(polygon, { method }).data, expected.data)).toBeLessThan(1e-8);
});

test('heights do not cross the outside of a bent polygon', () => {
  const low = [
    [100, 4, 0],
    [0, 4, 0],
    [0, 0, 0],
    [104, 0, 0],
    [104, 4, 0],
  ];
  const high = [
    [104, 9, 50],
    [50, 9, 50],
    [50, 5, 50],
    [100, 5, 50],
  ];
  const filled = level(104, 9, _).fillPolygons([...low, ...high]);
  expect(filled.crop({ xMin: 0, yMin: 0, xMax: 95, yMax: 4 }).statistics()).toMatchObject({
    count: 380,
    max: 0,
  });
});

test('nearest filling takes the height of the nearest vertex', () => {
  const filled = level(2, 2).fillPolygons(
    raised(box(0, 0, 2, 2), (x, y) => x + 10 * y),
    { method: 'nearest' },
  );
  expect(rowsOf(filled)).toEqual([
    [20, 22],
    [0, 2],
  ]);
});

test.each([
  ['all', [2.5, 2.5, 2.5]],
  ['above', [2.5, _, 4]],
  ['below', [1, _, 2.5]],
])('keep: %s', (keep, expected) => {
  const ground = drawn([[1, _, 4]]).convert('int16');
  expect(
    rowsOf(
      ground.fillPolygons(
        raised(box(0, 0, 3, 1), () => 2.5),
        { keep },
      ),
    ),
  ).toEqual([expected]);
  expect(
    rowsOf(
      ground.fillLines(
        [
          [0, 0.5, 2.5],
          [3, 0.5, 2.5],
        ],
        { keep },
      ),
    ),
  ).toEqual([expected]);
});

test('a levee leaves no gap, not even at the corners of cells', () => {
  const random = randomNumbers(4);
  const lines = [
    [
      [-1, -1],
      [13, 13],
    ],
    [
      [-1, 13],
      [13, -1],
    ],
    [
      [-1, 6],
      [13, 6],
    ],
    [
      [6, -1],
      [6, 13],
    ],
  ];
  for (let k = 0; k < 40; k++)
    lines.push([
      [-1, 5],
      [3 + 6 * random(), 3 + 6 * random()],
      [13, 4 + 4 * random()],
    ]);
  for (const line of lines) {
    const land = level(12, 12)
      .fillLines(raised(line, () => 1))
      .keep({ equals: 0 });
    expect(land.components({ diagonal: true }).areas).toHaveLength(2);
    expect(land.statistics().count).toBeGreaterThan(144 - 30);
  }
});

test('a line on the outer edge fills the cells along it', () => {
  const wall = raised([...box(0, 0, 3, 3), [0, 0]], () => 1);
  expect(rowsOf(level(3, 3).fillLines(wall))).toEqual([
    [1, 1, 1],
    [1, 0, 1],
    [1, 1, 1],
  ]);
});

test('a width takes the cells whose centres are within half of it', () => {
  const filled = level(30, 30).fillLines(
    [
      [8, 9, 1],
      [20, 18, 1],
    ],
    { width: 7.3 },
  );
  const expected = filled.map((_value, x, y) => {
    const along = Math.min(Math.max(0.8 * (x - 8) + 0.6 * (y - 9), 0), 15);
    return Number(Math.hypot(x - 8 - 0.8 * along, y - 9 - 0.6 * along) <= 3.65);
  });
  expect(filled.data).toEqual(expected.data);
});

test('along a line, heights follow the chainage; the cubic does not overshoot a step', () => {
  const crest = [
    [0.5, 0.5, 0],
    [2.5, 0.5, 0],
    [6.5, 0.5, 32],
    [8.5, 0.5, 32],
  ];
  const along = (method) => rowsOf(level(9, 1).fillLines(crest, { method }))[0];
  expect(along('nearest')).toEqual([0, 0, 0, 0, 0, 32, 32, 32, 32]);
  expect(along('linear')).toEqual([0, 0, 0, 8, 16, 24, 32, 32, 32]);
  // 32 (3t² - 2t³)
  expect(along('cubic')).toEqual([0, 0, 0, 5, 16, 27, 32, 32, 32]);
});

test.each([
  [() => level(2, 2).fillPolygons(box(0, 0, 2, 2)), 'polygons: expected positions with a height'],
  [
    () =>
      level(2, 2).fillLines([
        [5, 50, 1],
        [6, 51, 1],
      ]),
    'lines: it reaches from (5, 50) to (6, 51) and holds no cell',
  ],
  [
    () =>
      level(2, 2).fillPolygons([
        [0, 0, 1],
        [1, 1, 1],
        [2, 2, 1],
      ]),
    'holds no cell',
  ],
  [
    () =>
      level(2, 2).fillLines(
        [
          [0, 0, 1],
          [1, 1, 1],
        ],
        { keep: 'abve' },
      ),
    'Did you mean "above"?',
  ],
])('bad input %# is refused with its cause', (make, message) => {
  expect(make).toThrow(message);
});
