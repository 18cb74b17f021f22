/** `nx` by `ny` cells of a grid, `stride` apart, from cell (i, j). It may reach outside the grid. */
export interface CellWindow {
  i: number;
  j: number;
  nx: number;
  ny: number;
  stride: number;
}

/** Copies into `samples` those cells of a window that lie in a block of values, which starts at cell (i, j). */
export function copyWindow(
  block: { i: number; j: number; nx: number; ny: number; data: ArrayLike<number>; nodata?: number },
  { i, j, nx, ny, stride }: CellWindow,
  samples: Float32Array = new Float32Array(nx * ny).fill(NaN),
): Float32Array {
  const { data, nodata } = block;
  const first = (start: number, from: number): number => Math.max(0, Math.ceil((from - start) / stride));
  const [west, east] = [first(i, block.i), Math.min(nx, first(i, block.i + block.nx))];
  for (let row = first(j, block.j), end = Math.min(ny, first(j, block.j + block.ny)); row < end; row++) {
    const start = i - block.i + (j + row * stride - block.j) * block.nx;
    for (let column = west; column < east; column++) {
      const value = data[start + column * stride];
      samples[column + row * nx] = value === nodata ? NaN : value;
    }
  }
  return samples;
}
