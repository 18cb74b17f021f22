// Lines with heights that fix a crest or a channel in the terrain.

import { invalidArgument } from '../../core/index.js';
import { linesOf, type Position, planDistance, type Shapes, shareAlong } from '../../geometry/index.js';
import { mergeRuns, type Run } from '../../raster/index.js';
import type { Site } from './site.js';

/** The cells within half a width of a stretch, and all that it touches: side by side, so that they hold and carry water. */
function runsAlong(site: Site, from: Position, to: Position, width: number): Run[] {
  const length = planDistance(from, to);
  const [east, north] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const size = site.spanOf(Math.max(site.cellAt(from[0], from[1]), 0));
  const least = site.kind === 'mesh' ? size : site.leastGap(from, to);
  const [half, beyond] = [Math.max(width, 1.001 * least) / 2, 0.75 * size];
  const corner = ([x, y]: Position, along: number, aside: number): Position => [
    x + along * east - aside * north,
    y + along * north + aside * east,
  ];
  const ends = [from, to].flatMap(([x, y]) => site.runsAround(x, y, Math.max(half, beyond)));
  const ring = [corner(from, 0, half), corner(from, 0, -half), corner(to, 0, -half), corner(to, 0, half)];
  return mergeRuns([...ends, ...site.runsIn([ring])]);
}

/** `pick` chooses between the ground and the line's height. Missing cells stay missing. */
export function fixAlong(
  site: Site,
  shapes: Shapes,
  width: number,
  pick: typeof Math.max,
  name: string,
): void {
  const lines = linesOf(shapes, name);
  if (lines.flat().some((position) => !Number.isFinite(position[2])))
    throw invalidArgument(name, 'lines whose vertices have heights', undefined);
  const nearest = new Map<number, { distance: number; level: number }>();
  let isMet = false;
  for (const [from, to] of lines.flatMap((line) => line.slice(1).map((end, k) => [line[k], end]))) {
    const runs = planDistance(from, to) > 0 ? runsAlong(site, from, to, width) : [];
    isMet ||= runs.length > 0;
    for (const [first, end] of site.split.heldOf(runs)) {
      for (let place = first; place < end; place++) {
        const centre = site.centreOf(site.cellIn(place));
        const share = Math.min(Math.max(shareAlong(from, to, ...centre), 0), 1);
        const point = from.map((start, axis) => start + share * (to[axis] - start));
        const distance = planDistance(point, centre);
        if (distance < (nearest.get(place)?.distance ?? Infinity))
          nearest.set(place, { distance, level: point[2] });
      }
    }
  }
  if (!isMet) throw site.missed(name, 'touches no cell', lines.flat());
  for (const [place, { level }] of nearest) site.bed[place] = pick(site.bed[place], level - site.datum);
}
