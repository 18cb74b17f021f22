import { type Bounds, boundsOf } from './bounds.js';
import { between, leftOf, planDistance } from './segments.js';
import type { Position } from './shapes.js';

export type Segment = [from: Position, to: Position];

/** Shares of the way along a segment. It is empty unless `from < to`. */
type Interval = [from: number, to: number];

/** A convex region, without its edge. */
export interface Obstacle {
  bounds: Bounds;
  /** The part of the endless line through a segment that is inside. */
  cut(segment: Segment): Interval;
}

const OBSTACLES_IN_A_GROUP = 32;

const sideways = (a: Position, b: Position, point: Position): number =>
  leftOf(a, b, point) / planDistance(a, b);

const lengthwise = (a: Position, b: Position, [x, y]: Position): number =>
  ((x - a[0]) * (b[0] - a[0]) + (y - a[1]) * (b[1] - a[1])) / planDistance(a, b);

/** Where some linear functions of position are all positive. */
function wherePositive([p, q]: Segment, measures: readonly ((point: Position) => number)[]): Interval {
  let [from, to] = [-Infinity, Infinity];
  for (const measure of measures) {
    const [atP, atQ] = [measure(p), measure(q)];
    if (atQ > atP) from = Math.max(from, atP / (atP - atQ));
    else if (atQ < atP) to = Math.min(to, atP / (atP - atQ));
    else if (atP <= 0) to = -Infinity;
  }
  return [from, to];
}

/** An anticlockwise convex polygon, shrunk by a margin. */
export function convexPolygon(corners: readonly Position[], margin: number): Obstacle {
  const edges = corners.map(
    (from, k) => (point: Position) => sideways(from, corners[(k + 1) % corners.length], point) - margin,
  );
  return { bounds: boundsOf(corners), cut: (segment) => wherePositive(segment, edges) };
}

/** The ground within a radius of a segment. */
export function aroundSegment([a, b]: Segment, radius: number): Obstacle {
  const { xMin, yMin, xMax, yMax } = boundsOf([a, b]);
  const box = [
    (point: Position) => lengthwise(a, b, point),
    (point: Position) => lengthwise(b, a, point),
    (point: Position) => radius - sideways(a, b, point),
    (point: Position) => radius + sideways(a, b, point),
  ];
  return {
    bounds: { xMin: xMin - radius, yMin: yMin - radius, xMax: xMax + radius, yMax: yMax + radius },
    cut(segment) {
      const span = planDistance(...segment);
      const inCircles = [a, b].map((centre): Interval => {
        const middle = lengthwise(...segment, centre);
        const half = Math.sqrt(radius ** 2 - sideways(...segment, centre) ** 2);
        return [(middle - half) / span, (middle + half) / span];
      });
      const parts = [...inCircles, wherePositive(segment, box)].filter(([from, to]) => from < to);
      return [Math.min(...parts.map(([from]) => from)), Math.max(...parts.map(([, to]) => to))];
    },
  };
}

const overlap = (a: Bounds, b: Bounds): boolean =>
  a.xMin <= b.xMax && b.xMin <= a.xMax && a.yMin <= b.yMax && b.yMin <= a.yMax;

/** The pieces of some segments that are in no obstacle. Obstacles near in the list should be near on the map. */
export function piecesClearOf(obstacles: readonly Obstacle[], segments: readonly Segment[]): Segment[] {
  const groups = Array.from({ length: Math.ceil(obstacles.length / OBSTACLES_IN_A_GROUP) }, (_, k) => {
    const members = obstacles.slice(k * OBSTACLES_IN_A_GROUP, (k + 1) * OBSTACLES_IN_A_GROUP);
    const corners = members.flatMap(({ bounds }) => [
      [bounds.xMin, bounds.yMin],
      [bounds.xMax, bounds.yMax],
    ]);
    return { members, bounds: boundsOf(corners) };
  });
  return segments.flatMap((segment) => {
    const box = boundsOf(segment);
    const isNear = ({ bounds }: { bounds: Bounds }): boolean => overlap(box, bounds);
    const near = groups.filter(isNear).flatMap(({ members }) => members.filter(isNear));
    const cuts = near.map((obstacle) => obstacle.cut(segment)).filter(([from, to]) => from < to && from < 1);
    const pieces: Segment[] = [];
    let start = 0;
    for (const [from, to] of [...cuts.sort((s, t) => s[0] - t[0]), [1, 1]]) {
      if (from > start) pieces.push([between(...segment, start), between(...segment, from)]);
      start = Math.max(start, to);
    }
    return pieces;
  });
}
