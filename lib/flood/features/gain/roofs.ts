// Rain falls on valid cells alone. That on buildings which are cut out of the model must be sent to the ground beside them.
import * as z from 'zod';
import { FreshetError, oneOf } from '../../../core/index.js';
import { polygonsOf, shapesSchema } from '../../../geometry/index.js';
import type { Reals } from '../../../native/index.js';
import { allocate, centreX, centreY, Raster, runsInPolygon } from '../../../raster/index.js';
import type { Site } from '../../cells/site.js';
import type { Feature, Laid, Layout, OptionsOf } from '../feature.js';

const options = {
  roofs: oneOf("'holes' or polygons", [z.enum(['holes']), shapesSchema('polygons')])
    .optional()
    .describe("Buildings to cut out, or the model's holes. Their rain goes to the nearest valid cell"),
};

export type RoofOptions = OptionsOf<typeof options>;

/** The gain sends their rain on. */
export const roofs = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  check(given: RoofOptions & { rain?: unknown }): void {
    if (given.roofs === 'holes' && !given.rain)
      throw new FreshetError('INVALID_ARGUMENT', 'roofs: there is no rain to fall on the holes');
  },
  memory: (given: RoofOptions, { cells, wholeCells, real }) =>
    given.roofs ? wholeCells * (2 * real + 16) + (wholeCells > cells ? 2 * wholeCells * real : 0) : 0,

  shape({ roofs: shapes }: RoofOptions, site: Site): void {
    if (!shapes || shapes === 'holes') return;
    // A mesh may go around them already.
    const runs =
      site.kind === 'mesh'
        ? polygonsOf(shapes, 'roofs').flatMap((rings) => site.runsIn(rings))
        : site.cover(shapes, 'roofs');
    for (const run of runs) site.bed.fill(Number.NaN, ...run);
  },
  lay: (): Laid => ({}),
} satisfies Feature<RoofOptions, Layout>;

const [OUTSIDE, ROOF] = [-1, -2];

/** For each cell of the maps, the valid cell that it lies in; or else whether it is a roof. */
function surveyRoofs(site: Site, given: NonNullable<RoofOptions['roofs']>): Int32Array {
  const { mapGrid: grid } = site;
  const { nx, ny } = grid;
  const owners = allocate('int32', nx * ny);
  for (let at = 0; at < owners.length; at++) {
    const cell = site.cellAt(centreX(grid, at % nx), centreY(grid, Math.floor(at / nx)));
    owners[at] = site.isValid(cell) ? cell : OUTSIDE;
  }
  if (given !== 'holes') {
    for (const [from, to] of polygonsOf(given, 'roofs').flatMap((rings) => runsInPolygon(grid, rings)))
      for (let at = from; at < to; at++) if (owners[at] === OUTSIDE) owners[at] = ROOF;
    return owners;
  }
  const missing = new Raster(
    grid,
    new Float32Array(owners).map((cell) => (cell < 0 ? 1 : Number.NaN)),
  );
  const { data: gaps } = missing.components({ diagonal: true }).labels;
  const open = new Set([0]);
  for (let i = 0; i < nx; i++) open.add(gaps[i]).add(gaps[i + (ny - 1) * nx]);
  for (let j = 0; j < ny; j++) open.add(gaps[j * nx]).add(gaps[nx - 1 + j * nx]);
  for (let at = 0; at < owners.length; at++) if (!open.has(gaps[at])) owners[at] = ROOF;
  return owners;
}

/** The area of roof that drains onto each cell, over its own. Each part of a roof goes to the nearest eaves, in equal shares if several are. */
function drainWhole(site: Site, given: NonNullable<RoofOptions['roofs']>): Reals {
  const { nx, dx, dy } = site.mapGrid;
  const owners = surveyRoofs(site, given);
  const around = (at: number): number[] =>
    [at % nx > 0 ? at - 1 : -1, at % nx < nx - 1 ? at + 1 : -1, at - nx, at + nx].filter(
      (next) => next >= 0 && next < owners.length,
    );
  // The roofs are taken in rings from the eaves inwards, and then drained ring by ring outwards.
  const [steps, order] = [new Map<number, number>(), [] as number[]];
  const reach = (at: number, step: number): void => {
    if (owners[at] !== ROOF || steps.has(at)) return;
    steps.set(at, step);
    order.push(at);
  };
  for (let at = 0; at < owners.length; at++)
    if (owners[at] === ROOF && around(at).some((next) => owners[next] >= 0)) reach(at, 1);
  for (const at of order) for (const next of around(at)) reach(next, Number(steps.get(at)) + 1);
  if (order.length === 0) site.warnings.push('roofs: none lies beside a valid cell, so they add no rain.');
  const [shares, carried] = [site.newField(), new Map<number, number>()];
  for (const at of order.toReversed()) {
    const step = Number(steps.get(at));
    const below = around(at).filter((next) =>
      step === 1 ? owners[next] >= 0 : steps.get(next) === step - 1,
    );
    const area = ((carried.get(at) ?? 0) + dx * dy) / below.length;
    for (const next of below) {
      if (step === 1) shares[owners[next]] += area / site.areaOf(owners[next]);
      else carried.set(next, (carried.get(next) ?? 0) + area);
    }
  }
  return shares;
}

/** A roof may span several ranks, so each drains them all and keeps its own rows. */
export function drainRoofs(site: Site, given: RoofOptions['roofs']): Reals | undefined {
  if (!given) return undefined;
  const shares = drainWhole(site.unsplit(), given);
  return site.split.ranks ? shares.slice(site.cellIn(0), site.cellIn(site.cells)) : shares;
}
