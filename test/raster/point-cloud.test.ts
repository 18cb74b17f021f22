import { expect, test } from '@jest/globals';
import { PointCloud, Raster } from '../../lib/raster/index.js';
import { largestGap, randomNumbers, rowsOf } from '../support/rasters.js';

const _ = NaN;
const random = randomNumbers(5);
const list = (length, make = random) => Float64Array.from({ length }, make);
const whole = () => Math.floor(8 * random());
const corners = new PointCloud({
  x: [0, 2, 0, 2],
  y: [0, 0, 2, 2],
  z: Int16Array.of(-8, -1, 2, 3),
  values: { depth: [1, _, 3, _], name: ['a', 'b', 'c', 'd'] },
});

test('columns are wrapped, added and filtered together', () => {
  const x = Float64Array.of(1);
  expect(new PointCloud({ x, y: x }).x).toBe(x);
  const east = corners.withValues({ n: [1, 2, 3, 4] }).filter((k) => corners.x[k] > 1);
  expect([east.count, [...east.z], east.values.name, [...east.values.n]]).toEqual([
    2,
    [-1, 3],
    ['b', 'd'],
    [2, 4],
  ]);
  expect(east.bounds).toEqual({ xMin: 2, yMin: 0, xMax: 2, yMax: 2 });
});

test.each([
  ['in plan', random, false, 0.1],
  ['in space', random, true, 0.2],
  ['on a lattice full of ties and repeats', whole, false, Math.SQRT2],
])('searches %s agree with trying every point', (_name, make, space, radius) => {
  const cloud = new PointCloud({ x: list(300, make), y: list(300, make), z: list(300, make) });
  const [xs, ys, zs] = [0, 1, 2].map(() => list(60, make));
  const options = space ? { z: zs } : {};
  const [first, five] = [1, 5].map((count) => cloud.nearest(xs, ys, { ...options, count }));
  const { offsets, indices, distances } = cloud.within(xs, ys, radius, options);
  xs.forEach((x, p) => {
    const away = cloud.x.map((_x, k) =>
      Math.sqrt((cloud.x[k] - x) ** 2 + (cloud.y[k] - ys[p]) ** 2 + (space ? (cloud.z[k] - zs[p]) ** 2 : 0)),
    );
    const order = [...away.keys()].sort((a, b) => away[a] - away[b]);
    expect([first.indices[p], ...five.indices.subarray(5 * p, 5 * p + 5)]).toEqual([
      order[0],
      ...order.slice(0, 5),
    ]);
    const near = order.filter((k) => away[k] <= radius);
    expect([...indices.subarray(offsets[p], offsets[p + 1])]).toEqual(near);
    expect(
      largestGap(
        distances.subarray(offsets[p], offsets[p + 1]),
        near.map((k) => away[k]),
      ),
    ).toBeLessThan(1e-14);
  });
});

test('neighbours that do not exist have index -1', () => {
  const found = corners.nearest([0, NaN], [0.5, 0], { count: 3, radius: 1.5 });
  expect([...found.indices]).toEqual([0, 2, -1, -1, -1, -1]);
  expect([...found.distances.subarray(0, 3)]).toEqual([0.5, 1.5, Infinity]);
  expect([...new PointCloud({ x: [], y: [] }).nearest([0], [0]).indices]).toEqual([-1]);
  expect([...corners.within([], [], 1).offsets]).toEqual([0]);
});

test.each([
  [{ method: 'nearest' }, -8],
  [{ method: 'nearest', radius: 0.4 }, _],
  [{ method: 'inverse-distance', neighbours: 2 }, (-8 * 9 - 1) / 10],
  [{ method: 'inverse-distance', radius: 1.6, power: 1 }, (-8 * 3 - 1) / 4],
  [{ method: 'inverse-distance', radius: 1.6, minCount: 3 }, _],
  [{ method: 'mean', radius: 9 }, -1],
  [{ method: 'mean', radius: 9, value: 'depth' }, 2],
  [{ method: 'mean', radius: 1.6, minCount: 3 }, _],
  [{ method: 'min', radius: 9 }, -8],
  [{ method: 'max', radius: 2.1 }, 2],
  [{ method: 'least-absolute', radius: 9 }, -1],
  [{}, -6.25],
  [{ maxEdge: 2.5 }, _],
])('%j gives %d, at a point and on a grid', (options, expected) => {
  const cell = { nx: 1, ny: 1, dx: 1, dy: 1, x0: 0, y0: -0.5 };
  const found = [corners.sample([0.5], [0], options)[0], corners.toRaster(cell, options, 'float64').data[0]];
  expect(largestGap(found, [expected, expected])).toBeLessThan(1e-14);
});

test('without a radius, a cell takes the points in it', () => {
  const cloud = new PointCloud({ x: [10.1, 11.9, 12, 17], y: [4, 5, 5, 5], z: [1, 3, 7, 9], crs: 'local' });
  const raster = cloud.toRaster(2, { method: 'mean' });
  expect(raster.grid).toEqual({ nx: 4, ny: 1, dx: 2, dy: 2, x0: 10, y0: 4, crs: 'local' });
  expect(rowsOf(raster)).toEqual([[2, 7, _, 9]]);
  expect(rowsOf(cloud.toRaster(2, { method: 'max', minCount: 2 }))).toEqual([[3, _, _, _]]);
});

test.each(['linear', 'cubic', 'inverse-distance'])(
  '%s passes through the points, and the mean of repeats',
  (method) => {
    const cloud = new PointCloud({ x: [0, 2, 0, 1, 1], y: [0, 0, 3, 1, 1], z: [5, 6, 7, 1, 3] });
    expect(largestGap(cloud.sample(cloud.x, cloud.y, { method }), [5, 6, 7, 2, 2])).toBeLessThan(1e-13);
  },
);

test.each(['linear', 'cubic'])(
  '%s keeps a plane at UTM coordinates, up to the hull and no further',
  (method) => {
    const [x0, y0] = [441_871.3, 6_329_700.9];
    const plane = (x, y) => 0.5 * (x - x0) - 2 * (y - y0);
    const x = list(900, (_v, k) => x0 + 0.1 * (k % 30));
    const y = list(900, (_v, k) => y0 + 0.1 * Math.floor(k / 30));
    const cloud = new PointCloud({ x, y, z: x.map((_v, k) => plane(x[k], y[k])) });
    const grid = { nx: 61, ny: 61, dx: 0.05, dy: 0.05, x0: x0 - 0.075, y0: y0 - 0.075 };
    const hull = { xMin: x0, yMin: y0, xMax: x0 + 2.9, yMax: y0 + 2.9 };
    const raster = cloud.toRaster(grid, { method, threads: 1 }, 'float64');
    const expected = Raster.fromFunction(grid, plane, 'float64').crop(hull);
    expect(largestGap(raster.trim().data, expected.data)).toBeLessThan(1e-8);
    expect(largestGap(cloud.toRaster(grid, { method, threads: 2 }, 'float64').data, raster.data)).toBe(0);
  },
);

test('the cubic surface has no kinks, and is nearer to a smooth one than flat triangles are', () => {
  const wave = (x, y) => Math.sin(3 * x) * Math.cos(2 * y);
  // A shaken lattice has no triangle narrower than a step, in which a bend would pass for a kink.
  const x = list(400, (_v, k) => ((k % 20) + 0.6 * random()) / 20);
  const y = list(400, (_v, k) => (Math.floor(k / 20) + 0.6 * random()) / 20);
  const cloud = new PointCloud({ x, y, z: x.map((_v, k) => wave(x[k], y[k])) });
  const step = 1e-4;
  const xs = list(6000, (_v, k) => 0.2 + step * k);
  const [linear, cubic] = ['linear', 'cubic'].map((method) => cloud.sample(xs, xs, { method }));
  const exact = xs.map((at) => wave(at, at));
  expect(largestGap(cubic, exact)).toBeLessThan(largestGap(linear, exact) / 4);
  // Second differences grow with the square of the step on a smooth curve, and with the step at a kink.
  const bend = (values, n) =>
    Math.max(...values.subarray(2 * n).map((v, k) => Math.abs(v - 2 * values[k + n] + values[k])));
  expect(bend(cubic, 4) / bend(cubic, 1)).toBeGreaterThan(14);
  expect(bend(linear, 4) / bend(linear, 1)).toBeLessThan(8);
});

test.each([
  [() => new PointCloud({ x: [1, NaN], y: [1, 2] }), 'x[1]: expected a finite number, got NaN'],
  [() => new PointCloud({ x: [1], y: [1], values: { a: [1, 2] } }), 'values.a.length: expected 1'],
  [() => corners.sample([0], [0], { value: 'dept' }), 'Did you mean "depth"?'],
  [() => corners.sample([0], [0], { value: 'name' }), 'a column of numbers, not of text'],
  [() => corners.sample([0], [0], { value: 'depth' }), 'not on one line'],
  [() => corners.sample([0], [0], { method: 'mean' }), 'radius: expected a distance'],
  [
    () => corners.sample([0], [0], { power: 3 }),
    'power: it goes with inverse-distance; the method is linear',
  ],
  [() => corners.toRaster({ nx: 1, ny: 1, dx: 1, dy: 1, x0: 5e5, y0: 0 }), 'lie apart from the points'],
  [() => corners.within([0], [0], -1), 'radius: expected at least 0'],
  [() => corners.nearest([0, 0, 0], [0, 0, 0], { count: 2e9 }), 'Ask for fewer places'],
  [() => new PointCloud({ x: [1], y: [1] }).nearest([0], [0], { z: [0] }), 'has no heights'],
  [() => new PointCloud({ x: [1], y: [1] }).toRaster(1), 'no column "z"'],
])('bad input %# is refused with its cause', (make, message) => {
  expect(make).toThrow(message);
});
