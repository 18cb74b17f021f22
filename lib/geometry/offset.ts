// A parallel line in three steps: each segment is moved sideways and outer corners are mitred; whatever is
// then too near to the line or inside a mitre is cut out; and the pieces that remain are linked.

import { FreshetError } from '../core/index.js';
import { boundsOf } from './bounds.js';
import { aroundSegment, convexPolygon, type Obstacle, piecesClearOf, type Segment } from './clip.js';
import { leftOf, planDistance } from './segments.js';
import type { Position } from './shapes.js';

/** A mitre is cut off square where it would pass twice the distance from its vertex. */
const SHARPEST_MITRE = (2 * Math.PI) / 3;

function moved([x, y, ...rest]: Position, heading: number, ahead: number, left: number): Position {
  const [east, north] = [Math.cos(heading), Math.sin(heading)];
  return [x + ahead * east - left * north, y + ahead * north + left * east, ...rest];
}

/** The moved segments, and the ground between them and the line, less a margin. */
function moveSideways(segments: readonly Segment[], distance: number, closed: boolean, margin: number) {
  const reach = Math.abs(distance);
  const headings = segments.map(([a, b]) => Math.atan2(b[1] - a[1], b[0] - a[0]));
  // The turn away from the offset's side, from segment k to the next; 0 at inner corners and open ends.
  const turns = headings.map((heading, k) => {
    if (k + 1 === headings.length && !closed) return 0;
    const change = heading - headings[(k + 1) % headings.length];
    const turn = Math.sign(distance) * Math.atan2(Math.sin(change), Math.cos(change));
    return turn < 1e-9 - Math.PI ? Math.PI : Math.max(turn, 0);
  });
  const overshoots = turns.map((turn) => reach * Math.tan(turn / (turn > SHARPEST_MITRE ? 4 : 2)));
  const sides: Segment[] = [];
  const obstacles: Obstacle[] = [];
  segments.forEach(([a, b], k) => {
    const [heading, next] = [headings[k], headings[(k + 1) % headings.length]];
    const tips = [moved(b, heading, overshoots[k], distance)];
    sides.push([moved(a, heading, -(overshoots.at(k - 1) ?? 0), distance), tips[0]]);
    if (turns[k] > SHARPEST_MITRE) {
      tips.push(moved(b, next, -overshoots[k], distance));
      sides.push([tips[0], tips[1]]);
    }
    obstacles.push(aroundSegment([a, b], reach - margin));
    if (overshoots[k] * turns[k] < margin) return;
    const mitre = [b, moved(b, heading, 0, distance), ...tips, moved(b, next, 0, distance)];
    obstacles.push(convexPolygon(distance > 0 ? mitre.reverse() : mitre, 16 * margin));
  });
  return { sides, obstacles };
}

const gapBetween = (before: readonly Position[], after: readonly Position[]): number =>
  planDistance(before[before.length - 1], after[0]);

/** The lines that some pieces make, where one starts at the end of another. */
function link(pieces: readonly Segment[], slack: number): Position[][] {
  const runs: Position[][] = [];
  for (const piece of pieces) {
    const run = runs.at(-1);
    if (run && gapBetween(run, piece) <= slack) run.push(piece[1]);
    else runs.push([...piece]);
  }
  const lines = new Set(runs);
  for (const line of lines) {
    for (;;) {
      let nearest = line;
      for (const other of lines) if (gapBetween(line, other) < gapBetween(line, nearest)) nearest = other;
      if (nearest === line || gapBetween(line, nearest) > slack) break;
      for (const position of nearest.slice(1)) line.push(position);
      lines.delete(nearest);
    }
  }
  return [...lines];
}

function sumOver(line: readonly Position[], term: (from: Position, to: Position) => number): number {
  return line.slice(1).reduce((sum, to, k) => sum + term(line[k], to), 0);
}

const isAnticlockwise = (ring: readonly Position[]): boolean =>
  sumOver(ring, (from, to) => leftOf(from, to, ring[0])) > 0;

/** The parallel of a line of some length, at a distance other than 0 to its left. */
export function offsetLine(line: readonly Position[], distance: number): Position[] {
  // Near the origin, map coordinates keep the digits that tell "too near" from "just clear".
  const [x0, y0] = line[0];
  const local = line.map(([x, y, ...rest]) => [x - x0, y - y0, ...rest]);
  const segments = local
    .slice(1)
    .map((to, k): Segment => [local[k], to])
    .filter((segment) => planDistance(...segment) > 0);
  const closed = gapBetween(local, local) === 0;
  const { xMin, yMin, xMax, yMax } = boundsOf(local);
  const reach = Math.abs(distance);
  const rounding = 1e-13 * (xMax - xMin + yMax - yMin + reach);
  // A cut along a tangent is as uncertain as the root of the rounding.
  const slack = 16 * Math.sqrt(rounding * reach);
  const { sides, obstacles } = moveSideways(segments, distance, closed, rounding);

  // Loops inside a meander with a narrow neck are left out, and so are scraps beside the ends.
  const isWanted = (run: Position[]): boolean =>
    gapBetween(run, run) > slack ? !closed : closed && isAnticlockwise(run) === isAnticlockwise(local);
  const [longest, second] = link(piecesClearOf(obstacles, sides), slack)
    .filter(isWanted)
    .map((run) => ({ run, length: sumOver(run, planDistance) }))
    .sort((a, b) => b.length - a.length);
  if (longest?.length > 4 * slack && !(second?.length > Math.min(reach, longest.length / 2))) {
    if (closed) longest.run[longest.run.length - 1] = longest.run[0];
    return longest.run.map(([x, y, ...rest]) => [x + x0, y + y0, ...rest]);
  }
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `distance: no unbroken line runs ${reach} to the ${distance > 0 ? 'left' : 'right'} of this one, which ` +
      'crosses itself or comes too near to itself. Take a smaller distance, or offset it in slices.',
  );
}
