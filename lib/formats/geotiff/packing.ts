// The ways in which tiles are deflated.

import { promisify } from 'node:util';
import { constants, deflate } from 'node:zlib';
import { addon, type Reals } from '../../native/index.js';
import {
  allocate,
  isFloatType,
  type RasterData,
  type RasterRows,
  type RasterType,
} from '../../raster/index.js';
import { differenceSamples } from './predictors.js';

export interface Packing {
  /** TIFF's number for it. */
  predictor: 1 | 2 | 3;
  /** Copies a tile at once, and deflates it on another thread. */
  pack(tile: RasterData, width: number): Promise<Uint8Array>;
}

const bytesOf = (tile: RasterData): Uint8Array => new Uint8Array(tile.slice().buffer);

/** Lower levels of zlib find too few repeats, and higher ones take much longer for little more. */
const matched = (bytes: Uint8Array): Promise<Buffer> =>
  promisify(deflate)(bytes, { level: 4, chunkSize: bytes.length + 1024 });

const INTEGERS: Packing = {
  predictor: 2,
  pack(tile, width) {
    const bytes = bytesOf(tile);
    differenceSamples(bytes, width * tile.BYTES_PER_ELEMENT, tile.BYTES_PER_ELEMENT);
    // The predictor leaves runs and little else to match: twice as fast as level 1, for 5 % more bytes.
    return promisify(deflate)(bytes, { strategy: constants.Z_RLE, chunkSize: bytes.length + 1024 });
  },
};

/** Many times as fast as the two below. */
const RUNS: Packing = { predictor: 3, pack: (tile, width) => addon().deflateFloatRows(tile as Reals, width) };
/** For a smooth surface. */
const SMOOTH: Packing = {
  predictor: 3,
  pack: (tile, width) => matched(addon().predictFloatRows(tile as Reals, width)),
};
/** For values that come again, and for wet patches on dry land. */
const PATCHY: Packing = { predictor: 1, pack: (tile) => matched(bytesOf(tile)) };

export const quickPacking = (type: RasterType): Packing => (isFloatType(type) ? RUNS : INTEGERS);

const [STRIPS, ROWS_IN_STRIP, MOST_COLUMNS] = [8, 4, 2048];
/** What a slower way must save. */
const WORTH_IT = 0.97;

/** The way that makes a raster smallest, going by a trial on some strips that are cut as its tiles are. */
export async function tightPacking(
  { grid: { nx, ny }, type, read }: RasterRows,
  width: number,
): Promise<Packing> {
  if (!isFloatType(type)) return INTEGERS;
  const rows = Math.min(ROWS_IN_STRIP, ny);
  const apart = width * Math.ceil(nx / MOST_COLUMNS);
  const sample = allocate(type, STRIPS * Math.ceil(nx / apart) * rows * width);
  for (let strip = 0, at = 0; strip < STRIPS; strip++) {
    const from = Math.floor(((strip + 0.5) * (ny - rows)) / STRIPS);
    const data = await read(from, from + rows);
    for (let left = 0; left < nx; left += apart)
      for (let j = 0; j < rows; j++, at += width)
        sample.set(data.subarray(j * nx + left, j * nx + Math.min(left + width, nx)), at);
  }
  const ways = [RUNS, SMOOTH, PATCHY];
  const sizes = await Promise.all(
    ways.map(async (way) => (await way.pack(sample, width)).length * (way === RUNS ? WORTH_IT : 1)),
  );
  return ways[sizes.indexOf(Math.min(...sizes))];
}
