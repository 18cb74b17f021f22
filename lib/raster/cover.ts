import type { Rings } from '../geometry/index.js';
import { centreY, type Grid } from './grid.js';

/** Cells of one row, from one index into the data up to another. */
export type Run = readonly [from: number, to: number];

/** The first of `count` cells whose centre is at or beyond a position. */
export function firstCentreFrom(position: number, origin: number, size: number, count: number): number {
  return Math.min(Math.max(Math.ceil((position - origin) / size - 0.5), 0), count);
}

/**
 * The cells whose centres lie in a polygon, holes left out. A centre on a west or south edge is in, so two
 * polygons that share an edge share no cell and miss none.
 */
export function runsInPolygon(grid: Grid, rings: Rings): Run[] {
  const { nx, ny, dx, dy, x0, y0 } = grid;
  const crossings = new Map<number, number[]>();
  for (const ring of rings) {
    ring.forEach((here, k) => {
      const next = ring[(k + 1) % ring.length];
      const [low, high] = here[1] < next[1] ? [here, next] : [next, here];
      const end = firstCentreFrom(high[1], y0, dy, ny);
      for (let j = firstCentreFrom(low[1], y0, dy, ny); j < end; j++) {
        const x = low[0] + ((centreY(grid, j) - low[1]) / (high[1] - low[1])) * (high[0] - low[0]);
        const row = crossings.get(j) ?? [];
        row.push(firstCentreFrom(x, x0, dx, nx) + j * nx);
        crossings.set(j, row);
      }
    });
  }
  const runs: Run[] = [];
  for (const row of crossings.values()) {
    row.sort((a, b) => a - b);
    for (let k = 0; k < row.length; k += 2) if (row[k] < row[k + 1]) runs.push([row[k], row[k + 1]]);
  }
  return runs;
}

/** The cells whose centres lie in a circle. */
export function runsInCircle(grid: Grid, x: number, y: number, radius: number): Run[] {
  const { nx, ny, dx, dy, x0, y0 } = grid;
  const runs: Run[] = [];
  const end = firstCentreFrom(y + radius, y0, dy, ny);
  for (let j = firstCentreFrom(y - radius, y0, dy, ny); j < end; j++) {
    const half = Math.sqrt(Math.max(radius ** 2 - (centreY(grid, j) - y) ** 2, 0));
    const [from, to] = [x - half, x + half].map((edge) => firstCentreFrom(edge, x0, dx, nx) + j * nx);
    if (from < to) runs.push([from, to]);
  }
  return runs;
}

/** The same cells in order, each once. Runs may then go on into the next row. */
export function mergeRuns(runs: readonly Run[]): Run[] {
  const merged: [number, number][] = [];
  for (const [from, to] of runs.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}
