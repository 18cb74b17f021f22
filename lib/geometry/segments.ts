import { invalidArgument } from '../core/index.js';
import type { Position } from './shapes.js';

/** Refuses coordinates that are not numbers, which arithmetic would turn into some. */
export function checkPoint(x: number, y: number): void {
  if (typeof x !== 'number') throw invalidArgument('x', 'a number', x);
  if (typeof y !== 'number') throw invalidArgument('y', 'a number', y);
}

export const planDistance = (a: Position, b: Position): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

/** The position at a share of the way from one to another. It is exact at both ends. */
export const between = (a: Position, b: Position, share: number): number[] =>
  a.slice(0, b.length).map((start, axis) => (share === 1 ? b[axis] : start + share * (b[axis] - start)));

/** How far along a segment, from 0 to 1, it is nearest to a point. */
export function shareAlong(a: Position, b: Position, x: number, y: number): number {
  const east = b[0] - a[0];
  const north = b[1] - a[1];
  const share = ((x - a[0]) * east + (y - a[1]) * north) / (east * east + north * north);
  return share > 0 ? Math.min(share, 1) : 0;
}

/** Twice the area of a triangle: positive if the point is to the left of the way from a to b. */
export const leftOf = (a: Position, b: Position, [x, y]: Position): number =>
  (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
