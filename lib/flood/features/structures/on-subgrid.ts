// Structures are laid on the pixels. This is what they need once there are cells over those.

import { FreshetError, rounded } from '../../../core/index.js';
import { type Position, planDistance } from '../../../geometry/index.js';
import type { LinkSetup, Reals, ThinSetup } from '../../../native/index.js';
import { describePoint } from '../../../raster/index.js';
import type { Tread } from '../../cells/face.js';
import type { Site } from '../../cells/site.js';
import type { Subgrid } from '../../cells/subgrid/subgrid.js';
import type { Laid, Meter } from '../feature.js';
import { sectionOf } from '../meters.js';
import { outlineOf } from './ground.js';

const SMALLER = 'Give a finestCellSize, or a smaller cellSize';

/** A cell that has pixels of both ends goes to the one that has more of its own there. */
function partEnds(subgrid: Subgrid, link: LinkSetup, path: string): void {
  const ends = [link.from, link.to].map((places) => {
    const [owners, shares] = [subgrid.ownersOf(places), new Map<number, number>()];
    for (const cell of owners) shares.set(cell, (shares.get(cell) ?? 0) + 1 / places.length);
    return { places, owners, shares };
  });
  [link.from, link.to] = ends.map(({ places, owners, shares }, k) => {
    const others = ends[1 - k].shares;
    const kept = places.filter((_, n) => (shares.get(owners[n]) ?? 0) > (others.get(owners[n]) ?? 0) + 1e-9);
    if (2 * kept.length >= places.length) return kept;
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `${path}: both of its ends lie in the water of one cell. ${SMALLER}.`,
    );
  });
}

/** The faces of a weir or the like that have the same cell on both sides, and so do nothing. */
function idleTreads(
  subgrid: Subgrid,
  treads: readonly Tread[],
  path: string,
): { tread: Tread; cell: number }[] {
  const [ahead, behind] = (['ahead', 'behind'] as const).map((key) =>
    subgrid.ownersOf(treads.map((tread) => tread[key])),
  );
  const idle = treads.flatMap((tread, k) => (ahead[k] === behind[k] ? { tread, cell: ahead[k] } : []));
  if (idle.length < treads.length) return idle;
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `${path}: water gets around all of it within a cell. Draw it from bank to bank. ${SMALLER}.`,
  );
}

/** Of those, the ones that have been under water. A free end always has some. */
function idleWarnings(
  site: Site,
  maxDepth: Reals,
  { treads, idle, path }: { treads: readonly Tread[]; idle: { tread: Tread; cell: number }[]; path: string },
): string[] {
  const flooded = idle.filter(
    ({ tread, cell }) => site.bed[cell] + maxDepth[cell] > site.pixels.bed[tread.ahead] + 0.1,
  );
  const length = flooded.reduce((sum, { tread }) => sum + tread.width, 0);
  const whole = treads.reduce((sum, { width }) => sum + width, 0);
  if (length === 0 || length <= Math.min(0.1 * whole, 2 * site.spanOf(flooded[0].cell))) return [];
  const [x, y] = flooded[flooded.length >> 1].tread.position;
  return [
    `${path}: ${rounded(length)} m of it, as at ${describePoint(x, y)}, have one cell's water on both sides, so they neither hold nor pass any. ${SMALLER}.`,
  ];
}

/** A line that reaches a cell further at both ends, so that it parts all cells that it touches. */
function lengthened(site: Site, line: readonly Position[]): Position[] {
  const beyond = (end: Position, inner: Position): Position => {
    const share = site.spanOf(Math.max(site.cellAt(end[0], end[1]), 0)) / planDistance(end, inner);
    return Number.isFinite(share) ? [0, 1].map((axis) => end[axis] + share * (end[axis] - inner[axis])) : end;
  };
  return [
    beyond(line[0], line[1]),
    ...line.slice(1, -1),
    beyond(line[line.length - 1], line[line.length - 2]),
  ];
}

/** A model's structures as they lie on the pixels. */
export class OnPixels {
  readonly thin: { setup: ThinSetup; meter: Meter; treads: Tread[]; isLevee: boolean; path: string }[] = [];
  readonly links: { link: LinkSetup; path: string }[] = [];
  readonly breaches: { meter: Meter; lines: Position[][]; places: Iterable<number> }[] = [];
  /** Buildings, and ground that moves. */
  readonly areas: { meter: Meter; places: Iterable<number> }[] = [];
  readonly #looks: (() => string[])[] = [];

  get hooks(): Pick<Laid, 'claim' | 'takeCells' | 'inspect'> {
    return {
      claim: () => ({
        cuts: this.thin.flatMap(({ treads }) => treads.map(({ ahead, slot }) => ({ cell: ahead, slot }))),
        // A levee parts the cells that it crosses, which splits them anyway.
        small: [
          ...this.thin
            .filter(({ isLevee }) => !isLevee)
            .map(({ treads }) => treads.flatMap(({ ahead, behind }) => [ahead, behind])),
          ...this.links.flatMap(({ link }) => [link.from, link.to]),
          ...this.breaches.map(({ places }) => places),
        ],
      }),
      takeCells: (site, subgrid, { maxDepth }) => this.#takeCells(site, subgrid, maxDepth),
      inspect: () => this.#looks.flatMap((look) => look()),
    };
  }

  #takeCells(site: Site, subgrid: Subgrid, maxDepth: Reals): void {
    for (const { link, path } of this.links) partEnds(subgrid, link, path);
    for (const { setup, meter, treads, path } of this.thin) {
      const idle = idleTreads(subgrid, treads, path);
      this.#looks.push(() => idleWarnings(site, maxDepth, { treads, idle, path }));
      setup.meter = { signs: Float64Array.from(treads, ({ sign }) => -sign), crossing: meter.crossing };
      meter.section = undefined;
    }
    for (const { meter, lines } of this.breaches)
      meter.section = sectionOf(
        site.facesCrossing(lines.map((line) => lengthened(site, line))),
        meter.crossing,
      );
    for (const { meter, places } of this.areas)
      meter.section = sectionOf(outlineOf(site, subgrid.ownersOf(places)), meter.crossing, true);
  }
}
