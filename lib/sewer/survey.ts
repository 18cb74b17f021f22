import { FreshetError } from '../core/index.js';
import type { Piece } from './pieces.js';

type Point = readonly [x: number, y: number];
type Edge = readonly [low: Point, high: Point];

const xAt = ([[x0, y0], [x1, y1]]: Edge, y: number): number => x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);

/**
 * The symmetric section with the width, area and wetted perimeter that a surveyed ring has at every depth.
 * Between two heights of its vertices, the ring is a set of trapezia.
 */
export function surveyedPieces(points: readonly Point[]): Piece[] {
  const invert = points.reduce((least, [, y]) => Math.min(least, y), Infinity);
  const ring = points.map(([x, y]): Point => [x - points[0][0], y - invert]);
  const edges = ring.map((a, k) => {
    const b = ring[(k + 1) % ring.length];
    return { edge: (a[1] <= b[1] ? [a, b] : [b, a]) as Edge, isRising: a[1] < b[1] };
  });
  const heights = [...new Set(ring.map(([, y]) => y))].sort((a, b) => a - b);
  const pieces: Piece[] = [];
  let [halfWidth, leftRises]: [number, boolean | undefined] = [0, undefined];
  for (const [k, low] of heights.entries()) {
    const high = heights[k + 1] ?? low;
    const walls = edges
      .filter(({ edge }) => high > low && edge[0][1] <= low && edge[1][1] >= high)
      .map(({ edge, isRising }) => ({ below: xAt(edge, low), above: xAt(edge, high), isRising }))
      .sort((a, b) => a.below + a.above - b.below - b.above);
    leftRises ??= walls[0]?.isRising;
    // In a ring that does not cross itself, walls keep their order, and rise and fall by turns.
    const isTangled = walls.some(
      (wall, n) =>
        wall.isRising !== (leftRises === (n % 2 === 0)) ||
        (n > 0 && Math.min(wall.below - walls[n - 1].below, wall.above - walls[n - 1].above) < -1e-9),
    );
    if (isTangled) {
      const where = `between heights ${Number((low + invert).toFixed(4))} and ${Number((high + invert).toFixed(4))} m`;
      throw new FreshetError(
        'INVALID_ARGUMENT',
        `points: the ring crosses itself ${where}; list the points in order around the wall`,
      );
    }
    const [below, above] = (['below', 'above'] as const).map(
      (end) => walls.reduce((sum, wall, n) => sum + (n % 2 ? wall[end] : -wall[end]), 0) / 2,
    );
    const ledges = edges.reduce(
      (sum, { edge: [a, b] }) => sum + (a[1] === low && b[1] === low ? Math.abs(b[0] - a[0]) : 0),
      0,
    );
    if (ledges > 0) pieces.push({ from: [low, halfWidth], to: [low, below], length: ledges / 2 });
    const length = walls.reduce((sum, wall) => sum + Math.hypot(high - low, wall.above - wall.below), 0) / 2;
    if (high > low) pieces.push({ from: [low, below], to: [high, above], length });
    halfWidth = above;
  }
  return pieces;
}
