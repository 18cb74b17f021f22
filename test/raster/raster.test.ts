import { expect, test } from '@jest/globals';
import { cellAt, Raster } from '../../lib/raster/index.js';

const grid = { nx: 3, ny: 2, dx: 2, dy: 10, x0: 100, y0: 500 };

test('a raster wraps its array without a copy', () => {
  const data = new Float32Array(6);
  expect(new Raster(grid, data).data).toBe(data);
});

test('a function is evaluated at cell centres, east first and from the south', () => {
  const { data, type } = Raster.fromFunction(grid, (x, y) => x + 1000 * y);
  expect(type).toBe('float32');
  expect([...data]).toEqual([505101, 505103, 505105, 515101, 515103, 515105]);
});

test('a point on a shared edge belongs to the higher cell, and the outer edges are inside', () => {
  const tenths = { nx: 10, ny: 1, dx: 0.1, dy: 1, x0: 0, y0: 0 };
  expect([0, 0.3, 1, 1.01, -0.01, NaN].map((x) => cellAt(tenths, x, 0.5))).toEqual([0, 3, 9, -1, -1, -1]);
});

test.each([
  [() => new Raster(grid, new Float32Array(5)), 'data.length: expected nx × ny = 6, got 5'],
  [() => new Raster(grid, [1, 2, 3, 4, 5, 6]), 'data: expected a typed array'],
  [() => new Raster({ ...grid, dy: -1 }, new Float32Array(6)), 'grid.dy: expected more than 0, got -1'],
  [() => new Raster({ ...grid, nx: 1.5 }, new Float32Array(3)), 'grid.nx: expected a whole number, got 1.5'],
  [() => new Raster({ ...grid, csr: 'local' }, new Float32Array(6)), 'Did you mean "crs"?'],
  [() => new Raster(grid, new Uint8Array(6), { nodata: -1 }), 'nodata: expected a value that fits uint8'],
  [() => Raster.fromFunction(grid, () => 300, 'uint8'), 'a number that fits uint8, got 300'],
  [() => Raster.fromFunction(grid, () => undefined), 'got nothing'],
  [() => Raster.fromFunction({ ...grid, nx: 1e7, ny: 1e7 }, () => 0), 'needs 400 TB of memory'],
])('bad input %# is refused with its cause', (make, message) => {
  expect(make).toThrow(message);
});
