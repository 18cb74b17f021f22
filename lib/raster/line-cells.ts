import { FreshetError } from '../core/index.js';
import { type Position, shareAlong } from '../geometry/index.js';
import { firstCentreFrom } from './cover.js';
import { centreX, centreY, type Grid } from './grid.js';

/** The point of a line that is nearest to a cell's centre. */
export interface Foot {
  /** Index of the vertex at which its segment starts. */
  segment: number;
  /** How far along that segment it is, from 0 to 1. */
  share: number;
  distance: number;
}

/** What a Map can hold. */
const MOST_CELLS = 2 ** 24;

type Visit = (i: number, j: number) => void;

/** The least and greatest x of the part of a segment between two heights, if there is one. */
function spanBetween(a: Position, b: Position, south: number, north: number): number[] | undefined {
  if (Math.max(a[1], b[1]) < south || Math.min(a[1], b[1]) > north) return undefined;
  const shares = a[1] === b[1] ? [0, 1] : [south, north].map((y) => (y - a[1]) / (b[1] - a[1]));
  const [first, second] = shares.map((share) => a[0] + Math.min(Math.max(share, 0), 1) * (b[0] - a[0]));
  return [Math.min(first, second), Math.max(first, second)];
}

/** The cells that a segment passes through. Each shares a side with the next, so no water slips between. */
function visitCrossed({ nx, ny, dx, dy, x0, y0 }: Grid, a: Position, b: Position, visit: Visit): void {
  // As for points, a shared edge goes to the higher cell and the outer edges are in.
  const nudged = (cells: number, count: number): number =>
    cells + (Math.abs(cells - count) <= 1e-9 ? -2e-9 : 1e-9);
  const [from, to] = [a, b].map(([x, y]) => [nudged((x - x0) / dx, nx), nudged((y - y0) / dy, ny)]);
  const last = Math.min(Math.floor(Math.max(from[1], to[1])), ny - 1);
  for (let j = Math.max(Math.floor(Math.min(from[1], to[1])), 0); j <= last; j++) {
    const [west, east] = spanBetween(from, to, j, j + 1) ?? [0, -1];
    for (let i = Math.max(Math.floor(west), 0); i <= Math.min(east, nx - 1); i++) visit(i, j);
  }
}

/** The cells whose centres may be within reach of a segment. */
function visitNear(grid: Grid, a: Position, b: Position, reach: number, visit: Visit): void {
  const { nx, ny, dx, dy, x0, y0 } = grid;
  const end = firstCentreFrom(Math.max(a[1], b[1]) + reach, y0, dy, ny);
  for (let j = firstCentreFrom(Math.min(a[1], b[1]) - reach, y0, dy, ny); j < end; j++) {
    const span = spanBetween(a, b, centreY(grid, j) - reach, centreY(grid, j) + reach);
    if (!span) continue;
    const to = firstCentreFrom(span[1] + reach, x0, dx, nx);
    for (let i = firstCentreFrom(span[0] - reach, x0, dx, nx); i < to; i++) visit(i, j);
  }
}

/** The cells that a line passes through, and those whose centres are within `reach` of it. */
export function cellsAlong(grid: Grid, line: readonly Position[], reach: number): Map<number, Foot> {
  const feet = new Map<number, Foot>();
  const inReach = reach * (1 + 1e-9);
  for (let segment = 0; segment + 1 < line.length; segment++) {
    const [a, b] = [line[segment], line[segment + 1]];
    const offer =
      (limit: number): Visit =>
      (i, j) => {
        const [x, y] = [centreX(grid, i), centreY(grid, j)];
        const share = shareAlong(a, b, x, y);
        const distance = Math.hypot(a[0] + share * (b[0] - a[0]) - x, a[1] + share * (b[1] - a[1]) - y);
        const cell = i + j * grid.nx;
        if (distance <= limit && distance < (feet.get(cell)?.distance ?? Infinity)) {
          if (feet.size === MOST_CELLS)
            throw new FreshetError(
              'TOO_LARGE',
              `width: one line covers more than ${MOST_CELLS} cells. Use a polygon.`,
            );
          feet.set(cell, { segment, share, distance });
        }
      };
    visitCrossed(grid, a, b, offer(Infinity));
    if (reach > 0) visitNear(grid, a, b, inReach, offer(inReach));
  }
  return feet;
}
