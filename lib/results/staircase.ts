import type { Position } from '../geometry/index.js';
import { firstCentreFrom, type Grid } from '../raster/index.js';

/** The west (axis 0) or south (axis 1) face of cell (i, j), which may lie just beyond the grid's edge. */
export interface Stair {
  i: number;
  j: number;
  axis: 0 | 1;
  /** 1 where flow along the axis goes from the line's left to its right, and otherwise -1. */
  sign: number;
}

/**
 * The faces that part the cell centres on a line's left from those on its right. They form an unbroken
 * path from corner to corner, so no water passes the line without passing one of them.
 */
export function staircaseAlong({ nx, ny, dx, dy, x0, y0 }: Grid, line: readonly Position[]): Stair[] {
  const corners = line.map(([x, y]) => [firstCentreFrom(x, x0, dx, nx), firstCentreFrom(y, y0, dy, ny)]);
  const [origin, size] = [
    [x0, y0],
    [dx, dy],
  ];
  const stairs: Stair[] = [];
  for (let k = 1; k < line.length; k++) {
    const [at, goal, from, to] = [[...corners[k - 1]], corners[k], line[k - 1], line[k]];
    const way = at.map((corner, axis) => Math.sign(goal[axis] - corner));
    // How far along the segment it next passes a column (0) or a row (1) of centres.
    const reach = (axis: number): number =>
      at[axis] === goal[axis]
        ? Number.POSITIVE_INFINITY
        : (origin[axis] + (at[axis] + way[axis] / 2) * size[axis] - from[axis]) / (to[axis] - from[axis]);
    while (at[0] !== goal[0] || at[1] !== goal[1]) {
      const moved = reach(1) < reach(0) ? 1 : 0;
      const across = 1 - moved;
      const offset =
        (from[across] + reach(moved) * (to[across] - from[across]) - origin[across]) / size[across];
      const [i, j] = at.map((corner, axis) => (axis === moved && way[axis] < 0 ? corner - 1 : corner));
      // Where the line runs well outside the grid, the edge beside it is not on it.
      const isNear = offset > -1 && offset < [nx, ny][across] + 1;
      if (isNear)
        stairs.push(moved === 1 ? { i, j, axis: 0, sign: way[1] } : { i, j, axis: 1, sign: -way[0] });
      at[moved] += way[moved];
    }
  }
  return stairs;
}
