import { Flood, Raster } from '../../lib/index.js';

export const G = 9.81;

export const gridOf = (nx, ny, dx = 1, dy = dx) => ({ nx, ny, dx, dy, x0: 0, y0: 0 });

export const field = (grid, valueAt) => Raster.fromFunction(grid, valueAt, 'float64');

export const box = (xMin, yMin, xMax, yMax) => [
  [xMin, yMin],
  [xMax, yMin],
  [xMax, yMax],
  [xMin, yMax],
];

/** A flood on level ground, 20 × 10 cells of 1 m unless the options bring a terrain. */
export const flatFlood = (options = {}) =>
  new Flood({ terrain: field(gridOf(20, 10), () => 0), roughness: 0.03, ...options });

/** Repeatable values from 0 to 1, with no relation between neighbours. */
export const noise = (x, y) => (Math.abs(Math.sin(12.9898 * x + 78.233 * y)) * 43758.5453) % 1;

export const valid = (raster) => [...raster.data].filter((value) => !Number.isNaN(value));

export const largest = (values) =>
  [...values].reduce((most, value) => (Number.isNaN(value) ? most : Math.max(most, Math.abs(value))), 0);

export const largestGap = (a, b) => largest(Float64Array.from(a, (value, k) => value - b[k]));

export const bytesOf = (flood) =>
  Buffer.concat(
    [flood.depth, flood.qx, flood.qy, flood.maxDepth].map(({ data }) => new Uint8Array(data.buffer)),
  );
