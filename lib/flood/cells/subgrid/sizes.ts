import { invalidArgument } from '../../../core/index.js';
import type { Grid } from '../../../raster/index.js';

const MOST_PIXELS_TO_A_SIDE = 256;

/** 0 unless a size is a whole number of pixels. Those of real files are seldom round, so 0.1 % is near enough. */
export function wholePixelsIn({ dx, dy }: Grid, size: number, name: string): number {
  const factor = Math.round(size / dx);
  const isWhole = [dx, dy].every((pixel) => Math.abs((factor * pixel) / size - 1) < 1e-3);
  if (isWhole && factor > MOST_PIXELS_TO_A_SIDE)
    throw invalidArgument(name, `at most ${MOST_PIXELS_TO_A_SIDE} of the terrain's pixels`, size);
  return isWhole ? factor : 0;
}

export const pixelsToASide = (grid: Grid, cellSize = grid.dx): number =>
  wholePixelsIn(grid, cellSize, 'cellSize') || 1;

/** The last cell of a row or column takes up a remainder, or is itself at least half a cell. */
export const cellsOver = (grid: Grid, factor: number): Grid => ({
  ...grid,
  nx: Math.max(Math.round(grid.nx / factor), 1),
  ny: Math.max(Math.round(grid.ny / factor), 1),
  dx: grid.dx * factor,
  dy: grid.dy * factor,
});
