import { Raster } from '../../lib/raster/index.js';

/** A float32 raster of unit cells, written as on a map: the northern row first. */
export function drawn(rows: number[][], place = {}): Raster {
  const grid = { nx: rows[0].length, ny: rows.length, dx: 1, dy: 1, x0: 0, y0: 0, ...place };
  return new Raster(grid, Float32Array.from(rows.toReversed().flat()));
}

/** The values as on a map, with NaN for missing cells. */
export function rowsOf({ grid: { nx, ny }, data, nodata }: Raster): number[][] {
  const values = Array.from(data, (value) => (value === nodata ? NaN : value));
  return Array.from({ length: ny }, (_, j) => values.slice(j * nx, (j + 1) * nx)).reverse();
}

/** The same numbers from 0 to 1 on every machine (Park and Miller's generator). */
export function randomNumbers(seed: number): () => number {
  let state = seed * 7919 + 12345;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** The largest difference between two lists; infinite if their lengths or their NaNs differ. */
export function largestGap(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  let gap = found.length === expected.length ? 0 : Infinity;
  for (let k = 0; k < found.length; k++) {
    if (!Object.is(found[k], expected[k])) gap = Math.max(gap, Math.abs(found[k] - expected[k]));
  }
  return Number.isNaN(gap) ? Infinity : gap;
}

export const box = (west: number, south: number, east: number, north: number): number[][] => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];

/** Positive for an anticlockwise ring. */
export function ringArea(ring: number[][]): number {
  const cross = ([x, y]: number[], k: number): number => {
    const next = ring[(k + 1) % ring.length];
    return x * next[1] - y * next[0];
  };
  return ring.map(cross).reduce((a, b) => a + b) / 2;
}
