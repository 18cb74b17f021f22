import { expect, test } from '@jest/globals';
import { addon } from '../../lib/native/index.js';

const native = addon();
const doubles = (length) => new Float64Array(length);
const grid = { nx: 2, ny: 2, dx: 1, dy: 1, x0: 0, y0: 0 };
const raster = { grid, type: 'float64', data: doubles(4) };
const settings = {
  method: 'mean',
  besideMissing: 'reweight',
  threads: 1,
  minCount: 1,
  neighbours: 1,
  power: 2,
};
const two = doubles(2);
const places = [two, two, undefined, 1, 1];
const index = () => new native.PointIndex(two, two);

test.each([
  [
    () => native.sampleRaster({ ...raster, data: doubles(3) }, two, two, settings, two),
    'raster.data: expected 4 elements',
  ],
  [
    () => native.sampleRaster({ ...raster, type: 'int16' }, two, two, settings, two),
    'expected an Int16Array',
  ],
  [() => native.sampleRaster(raster, two, doubles(1), settings, two), 'y: expected 2 elements'],
  [() => native.sampleRaster(raster, two, two, settings, doubles(1)), 'out: expected 2 elements'],
  [() => native.resampleRaster(raster, grid, settings, two), 'out: expected 4 elements'],
  [
    () => native.resampleRaster(raster, { ...grid, dx: 0 }, settings, doubles(4)),
    'grid.dx: expected more than 0',
  ],
  [
    () => native.interpolateScattered(two, two, doubles(1), settings, two, two, two),
    'values: expected 2 elements',
  ],
  [() => native.interpolateScattered(two, two, two, settings, two, grid), 'out: expected 4 elements'],
  [
    () => native.interpolateScattered(two, two, two, settings, two, two, doubles(1)),
    'ys: expected 2 elements',
  ],
  [() => native.triangulate(Float64Array.of(0, NaN), two), 'point 1: expected coordinates'],
  [() => new native.PointIndex(two, Float64Array.of(0, NaN)), 'point 1: expected finite coordinates'],
  [() => new native.PointIndex(two, two, doubles(1)), 'z: expected 2 elements'],
  [() => index().nearest(...places, 2, new Int32Array(2), two), 'indices: expected 4 elements'],
  [() => index().countWithin(...places, new Uint32Array(1)), 'counts: expected 2 elements'],
  [
    () => index().within(...places, Uint32Array.of(0, 9, 2), new Int32Array(2), two),
    'offsets: expected places',
  ],
])('the binding itself refuses wrong arrays (%#)', (call, message) => {
  expect(call).toThrow(message);
});
