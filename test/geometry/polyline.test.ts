import { expect, test } from '@jest/globals';
import { Polyline } from '../../lib/geometry/index.js';
import { Raster } from '../../lib/raster/index.js';
import { box, largestGap, randomNumbers, ringArea } from '../support/rasters.js';

const bend = new Polyline([
  [0, 0, 0],
  [4, 0, 3],
  [4, 6, 11],
]);
const expectVertices = (line, expected) =>
  expect(largestGap(line.coordinates.flat(), expected.flat())).toBeLessThan(1e-9);

test('a polyline is GeoJSON, and is measured in plan', () => {
  expect([bend.length, bend.length3d, [...bend.chainages]]).toEqual([10, 15, [0, 4, 10]]);
  expect(JSON.parse(JSON.stringify(bend.reverse()))).toEqual({
    type: 'LineString',
    coordinates: [
      [4, 6, 11],
      [4, 0, 3],
      [0, 0, 0],
    ],
  });
  expect(new Polyline({ type: 'Feature', properties: {}, geometry: bend }).at(7)).toEqual([4, 3, 7]);
});

test('slices, resampled and densified lines lie on the line', () => {
  expectVertices(bend.slice(2, 7), [
    [2, 0, 1.5],
    [4, 0, 3],
    [4, 3, 7],
  ]);
  expectVertices(bend.resample({ spacing: 7 }), [
    [0, 0, 0],
    [4, 3, 7],
    [4, 6, 11],
  ]);
  expectVertices(bend.resample({ count: 3 }), [
    [0, 0, 0],
    [4, 1, 3 + 8 / 6],
    [4, 6, 11],
  ]);
  expectVertices(bend.densify(3), [
    [0, 0, 0],
    [2, 0, 1.5],
    [4, 0, 3],
    [4, 3, 7],
    [4, 6, 11],
  ]);
  expect(
    new Polyline([
      [0, 0],
      [0.1 + 0.2, 0],
    ]).resample({ spacing: 0.1 }).coordinates,
  ).toHaveLength(4);
});

test('a projection has its chainage and its side, also beyond ends and hairpins', () => {
  expect(bend.project(6, 3)).toEqual({ position: [4, 3, 7], chainage: 7, offset: -2 });
  expect(bend.project(-3, 4)).toEqual({ position: [0, 0, 0], chainage: 0, offset: 5 });
  const hairpin = new Polyline([
    [0, 0],
    [10, 0],
    [10, 0],
    [0, 1],
  ]);
  expect([hairpin.project(13, 4).offset, hairpin.project(13, -4).offset]).toEqual([-5, -5]);
});

test('lines are joined in any order and direction', () => {
  const parts = [
    [
      [1, 0],
      [2, 0],
    ],
    [
      [4, 0],
      [3, 0],
    ],
    [
      [1, 0],
      [0, 0],
    ],
    [
      [2, 0],
      [2.9, 0],
    ],
  ];
  expect(Polyline.join(parts, { tolerance: 0.2 }).coordinates.map(([x]) => x)).toEqual([0, 1, 2, 2.9, 3, 4]);
  expect(() => Polyline.join(parts)).toThrow('lines[1]: it ends 0.1 from');
  expect(Polyline.join([bend.slice(0, 4), bend.slice(4)]).coordinates).toEqual(bend.coordinates);
});

test('an offset has mitred corners, and carries heights', () => {
  expectVertices(bend.offset(-1), [
    [0, -1, 0],
    [5, -1, 3],
    [5, 6, 11],
  ]);
  expectVertices(bend.offset(1), [
    [0, 1, 0],
    [3, 1, 2.25],
    [3, 6, 11],
  ]);
  expectVertices(
    new Polyline([
      [0, 0],
      [5, 0],
      [0, 0],
      [-1, 0],
    ])
      .slice(1)
      .offset(1),
    [
      [1, 1],
      [6, 1],
      [6, -1],
      [0, -1],
      [-1, -1],
    ],
  );
});

test('the offset of a ring is a ring', () => {
  const ring = new Polyline([...box(0, 0, 10, 6), [0, 0]]);
  expect(ringArea(ring.offset(1).coordinates)).toBeCloseTo(8 * 4, 9);
  expect(ringArea(ring.offset(-1).coordinates)).toBeCloseTo(12 * 8, 9);
  expect(() => ring.offset(4)).toThrow('no unbroken line runs 4 to the left');
});

test.each([0.01, 3, -3, 25, -25])('an offset of %d keeps its distance from rough meanders', (distance) => {
  for (let seed = 0; seed < 4; seed++) {
    const random = randomNumbers(seed);
    const at = (k) => [441_871 + 2 * k + random(), 6_329_700 + 20 * Math.sin(k / 6) + seed * random()];
    const river = new Polyline(Array.from({ length: 80 }, (_, k) => at(k)));
    const bank = river.offset(distance);
    const ratios = bank
      .resample({ count: 100 })
      .coordinates.map(([x, y]) => river.project(x, y).offset / distance);
    expect(Math.min(...ratios)).toBeGreaterThan(1 - 1e-6);
    expect(Math.max(...ratios)).toBeLessThanOrEqual(2);
    expect(bank.length).toBeGreaterThan(100);
  }
});

test('a draped line has the heights of the ground, and none is invented', () => {
  const ground = Raster.fromFunction({ nx: 9, ny: 9, dx: 1, dy: 1, x0: -1, y0: -1 }, (x, y) => x + 10 * y);
  expectVertices(bend.drape(ground), [
    [0, 0, 0],
    [4, 0, 4],
    [4, 6, 64],
  ]);
  expect(() => bend.offset(-2).drape(ground)).toThrow('no height at vertex 0 of the line');
});

test.each([
  [() => new Polyline([[0, 0]]), 'line: expected at least 2 positions'],
  [
    () =>
      new Polyline([
        [0, 0, 1],
        [1, 1],
      ]),
    'a height at every vertex or at none',
  ],
  [() => new Polyline([bend, bend]), 'line: expected one line'],
  [() => bend.at(11), "chainage: expected a distance from 0 to the line's length, 10, got 11"],
  [() => bend.slice(5, 2), 'to: expected more than 5'],
  [() => bend.resample({}), 'exactly one of spacing, count'],
  [() => bend.densify(1e-9), 'the limit is 10000000'],
  [() => bend.project(NaN, 0), 'x: expected a finite number'],
  [
    () =>
      new Polyline([
        [1, 1],
        [1, 1],
      ]).offset(1),
    'one of some length',
  ],
])('bad input %# is refused with its cause', (make, message) => {
  expect(make).toThrow(message);
});
