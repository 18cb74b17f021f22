import { expect } from '@jest/globals';
import { Raster } from '../../lib/raster/index.js';

// Globals are slow to reach under jest.
const { round, sin } = Math;
const { is } = Object;

/** Larger than one tile each way, and no multiple of 16. */
export const GRID = { nx: 301, ny: 263, dx: 2, dy: 0.5, x0: 382000.1, y0: 6354000.3, crs: 'EPSG:32756' };

const RANGES = {
  int8: [-128, 127],
  uint8: [0, 255],
  int16: [-32768, 32767],
  uint16: [0, 65535],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
};

/** Values over the whole range of a type, with no symmetry, and some missing. */
export function sampleRaster(type, grid = GRID) {
  const range = RANGES[type];
  let cell = 0;
  const { data } = Raster.fromFunction(
    grid,
    () => {
      const wave = sin((++cell) ** 1.1);
      if (range) return round(range[0] + ((range[1] - range[0]) * (1 + wave)) / 2) || 0;
      return cell % 97 === 5 ? NaN : 1000 * wave;
    },
    type,
  );
  return new Raster(grid, data, { nodata: range?.[1] });
}

/** Compares long arrays, and names the first cell that differs. */
export function expectSameValues(actual, expected) {
  expect(actual.length).toBe(expected.length);
  const cell = expected.findIndex((value, at) => !is(value, actual[at]));
  if (cell >= 0) expect({ cell, value: actual[cell] }).toEqual({ cell, value: expected[cell] });
}

/** The cells of a raster from column i0 and row j0. */
export function cellsOf({ grid, data }, i0, j0, nx, ny) {
  return Array.from(
    { length: nx * ny },
    (_, at) => data[i0 + (at % nx) + (j0 + Math.floor(at / nx)) * grid.nx],
  );
}

/**
 * A little-endian TIFF of 3 × 2 bytes, 1 to 6, in one strip. `tags` adds to or replaces its tags:
 * text, whole numbers, or `{ doubles }`.
 */
export function handmadeTiff(tags = {}, pixels = Buffer.from([1, 2, 3, 4, 5, 6])) {
  const all = { 256: [3], 257: [2], 258: [8], 273: [8], 279: [pixels.length], ...tags };
  const entries = Object.entries(all);
  const head = Buffer.alloc(8);
  head.write('II*\0');
  head.writeUInt32LE(8 + pixels.length, 4);
  const directory = Buffer.alloc(2 + 12 * entries.length + 4);
  directory.writeUInt16LE(entries.length);
  const values = [];
  let end = 8 + pixels.length + directory.length;
  for (const [index, [tag, value]] of entries.entries()) {
    let [type, array] = [4, Array.isArray(value) && Uint32Array.from(value)];
    if (typeof value === 'string') [type, array] = [2, Uint8Array.from(Buffer.from(`${value}\0`))];
    else if (value.doubles) [type, array] = [12, Float64Array.from(value.doubles)];
    const [at, bytes] = [2 + 12 * index, Buffer.from(array.buffer)];
    directory.writeUInt16LE(Number(tag), at);
    directory.writeUInt16LE(type, at + 2);
    directory.writeUInt32LE(array.length, at + 4);
    if (bytes.length <= 4) bytes.copy(directory, at + 8);
    else {
      directory.writeUInt32LE(end, at + 8);
      values.push(bytes);
      end += bytes.length;
    }
  }
  return Buffer.concat([head, pixels, directory, ...values]);
}
