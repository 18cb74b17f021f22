import { expect, test } from '@jest/globals';
import { RASTER_TYPES, Raster } from '../../lib/raster/index.js';
import { drawn, largestGap, randomNumbers, rowsOf } from '../support/rasters.js';

const _ = NaN;
const utm = { nx: 40, ny: 30, dx: 0.5, dy: 2, x0: 441_871, y0: 6_329_700 };
const twisted = (x, y) => 3 + 0.2 * (x - utm.x0) - 0.1 * (y - utm.y0) + 0.01 * (x - utm.x0) * (y - utm.y0);

test('a bilinear function is sampled exactly, on any number of threads', () => {
  const random = randomNumbers(1);
  const xs = Float64Array.from({ length: 70_001 }, () => utm.x0 + 0.25 + 19.5 * random());
  const ys = xs.map(() => utm.y0 + 1 + 58 * random());
  const raster = Raster.fromFunction(utm, twisted, 'float64');
  const values = raster.sample(xs, ys, { threads: 1 });
  expect(
    largestGap(
      values,
      xs.map((x, k) => twisted(x, ys[k])),
    ),
  ).toBeLessThan(1e-12);
  expect(largestGap(raster.sample(xs, ys, { threads: 3 }), values)).toBe(0);
});

test.each(RASTER_TYPES)('%s is sampled as it is', (type) => {
  const raster = drawn([
    [10, 20],
    [100, 127],
  ]).convert(type);
  expect([...raster.sample([1, 0.5], Int16Array.of(1, 2))]).toEqual([64.25, 10]);
});

test('the outer half cell is level, and beyond it there is NaN', () => {
  const xs = [-0.001, 0, 0.25, 1, 2, 2.001, NaN, Infinity, -1e300];
  for (const rows of [
    [[1, 3]],
    [
      [1, 3],
      [1, 3],
    ],
  ]) {
    expect([
      ...drawn(rows).sample(
        xs,
        xs.map(() => 0.75),
      ),
    ]).toEqual([_, 1, 1, 2, 3, _, _, _, _]);
  }
});

test('beside a missing cell the valid ones share the weight, or the point is missing', () => {
  const holed = drawn([
    [4, _],
    [0, 8],
  ]);
  const [xs, ys] = [
    [0.75, 1.25, 1, 0.5],
    [0.75, 1.25, 0.5, 1.5],
  ];
  for (const raster of [holed, holed.convert('int16', { nodata: -9999 })]) {
    expect([...raster.sample(xs, ys)]).toEqual([(3 * 4 + 3 * 8) / 15, _, 4, 4]);
    expect([...raster.sample(xs, ys, { besideMissing: 'missing' })]).toEqual([_, _, 4, 4]);
    expect([...raster.sample(xs, ys, { method: 'nearest' })]).toEqual([0, _, 8, 4]);
  }
});

test('the result can go into shared memory of the caller', () => {
  const out = new Float64Array(new SharedArrayBuffer(24), 8);
  expect(drawn([[1, 3]]).sample([0.5, 1], [0.5, 0.5], { out })).toBe(out);
  expect([...out]).toEqual([1, 2]);
});

test('a profile has the vertices of its line and steps of half a cell', () => {
  const plane = Raster.fromFunction({ nx: 9, ny: 9, dx: 1, dy: 1, x0: 0, y0: 0 }, (x, y) => x + 10 * y);
  const { chainage, value } = plane.profile([
    [1, 1],
    [2, 1],
    [2, -0.5],
  ]);
  expect([...chainage]).toEqual([0, 0.5, 1, 1.5, 2, 2.5]);
  expect([...value]).toEqual([11, 11.5, 12, 7, 7, _]);
});

test('bilinear resampling keeps a bilinear function', () => {
  const target = { nx: 300, ny: 140, dx: 0.05, dy: 0.3, x0: utm.x0 + 1.1, y0: utm.y0 + 3.3 };
  const source = Raster.fromFunction({ ...utm, crs: 'EPSG:32632' }, twisted, 'float64');
  const moved = source.resample(target, { threads: 2 });
  expect(largestGap(moved.data, Raster.fromFunction(target, twisted, 'float64').data)).toBeLessThan(1e-12);
  expect(moved.grid.crs).toBe('EPSG:32632');
});

test('the mean keeps the volume on cells that are not in line', () => {
  const raster = Raster.fromFunction({ ...utm, nx: 42, ny: 14 }, randomNumbers(2), 'float64');
  const volume = raster.data.reduce((a, b) => a + b);
  expect(raster.resample(1.4, { method: 'mean' }).statistics().volume).toBeCloseTo(volume, 9);
});

test('coarser cells take the valid cells under them, and no neighbour by rounding', () => {
  const rows = [
    [1, 2, 3, _, _, _],
    [5, 4, 8, 7, _, _],
  ];
  const raster = drawn(rows, { dx: 0.1, dy: 0.1, x0: 441_871.3 });
  expect(rowsOf(raster.resample(0.2, { method: 'max' }))).toEqual([[5, 8, _]]);
  expect(rowsOf(raster.resample(0.2, { method: 'min' }))).toEqual([[1, 3, _]]);
  expect(rowsOf(raster.resample(0.2, { method: 'mean' }))).toEqual([[3, 6, _]]);
});

test('integer classes are not blended unless asked', () => {
  const classes = drawn([[1, 5]]).convert('uint8');
  const wider = classes.resample({ nx: 5, ny: 1, dx: 0.5, dy: 1, x0: 0, y0: 0 });
  expect([wider.type, wider.nodata, ...wider.data]).toEqual(['uint8', 255, 1, 1, 5, 5, 255]);
  expect(rowsOf(classes.resample(0.5, { method: 'bilinear' }))[0]).toEqual([1, 2, 4, 5]);
});

const one = drawn([[1]], { crs: 'EPSG:31370' });
test.each([
  [() => one.sample([1, 2], [1]), 'ys.length: expected 2, one for each point, got 1'],
  [() => one.sample(1, 1), 'xs: expected a list or typed array of numbers, got 1'],
  [() => one.sample([1, null], [1, 1]), 'xs[1]: expected a number, got null'],
  [() => one.sample([1], [1], { out: new Float64Array(2) }), 'out.length: expected 1'],
  [() => one.sample([1], [1], { out: new Float32Array(1) }), 'out: expected a Float64Array'],
  [() => one.sample([1], [1], { thread: 1 }), 'Did you mean "threads"?'],
  [() => one.resample(0), 'target: expected a grid or a cell size above 0'],
  [() => one.resample(1e-7), 'of memory'],
  [() => one.resample({ ...one.grid, x0: 9 }), 'from (9, 0) to (10, 1) and holds no cell'],
  [() => one.resample({ ...one.grid, crs: 'EPSG:4326' }), 'EPSG:31370 and EPSG:4326 differ'],
])('bad input %# is refused with its cause', (make, message) => {
  expect(make).toThrow(message);
});
