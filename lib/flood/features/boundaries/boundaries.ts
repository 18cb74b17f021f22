import * as z from 'zod';
import { FreshetError, type Series, toSeries } from '../../../core/index.js';
import { BOUNDARY_LAWS, type BoundarySetup, type Reals } from '../../../native/index.js';
import { asAtFirst, type Corrected, isCorrected, type Ledger, namesOf } from '../../../stepping/index.js';
import { type Face, faceKey } from '../../cells/face.js';
import type { Site } from '../../cells/site.js';
import type { Feature, Laid, Layout, OptionsOf } from '../feature.js';
import type { FrictionOptions } from '../friction.js';
import type { NonHydrostaticOptions } from '../non-hydrostatic.js';
import { bedSlope, lastFall } from './bed-slope.js';
import { checkSide } from './corner.js';
import { type BoundaryOptions, boundarySchema } from './options.js';
import { layWave } from './wave.js';

type OpenBoundary = BoundaryOptions & { type: (typeof BOUNDARY_LAWS)[number] };

const isOpen = (boundary: BoundaryOptions): boundary is OpenBoundary => boundary.type !== 'wall';

const findFaces = (site: Site, { side, line, faces }: BoundaryOptions, name: string): Face[] =>
  side === 'all' ? site.outerEdge() : site.facesOfBoundary({ side, line, faces }, name);

/** What the boundaries of a model leave closed. */
export interface Closure {
  /** Also by a wall that is given as one. */
  isClaimed(face: Face): boolean;
  /** The highest that any of them imposes. Water up to there would stand without the wall too. */
  level: number;
}

const takesLevel = (type: string): boolean => type.endsWith('level') || type === 'wave';

/** What a boundary's values are measured from in the solver. */
export const datumOf = (site: Site, type: string): number => (takesLevel(type) ? site.datum : 0);

function imposedSeries(site: Site, boundary: BoundaryOptions, faces: readonly Face[], name: string): Series {
  if (!('value' in boundary) || boundary.value === undefined) return toSeries(0);
  const datum = datumOf(site, boundary.type);
  const series = site.series(
    `${name}.value`,
    boundary.value,
    boundary.interpolation,
    (value) => value - datum,
  );
  const highest = series.values.reduce((a, b) => Math.max(a, b));
  if (takesLevel(boundary.type) && site.valuesAt(site.bed, faces).every((bed) => bed > highest)) {
    site.warnings.push(`${name}: its level is below the ground all along it, so it acts as a free fall.`);
  }
  return series;
}

function requireFriction(site: Site, roughness: number | Reals, faces: readonly Face[], name: string): void {
  const smooth: Face | undefined = faces[site.valuesAt(roughness, faces).indexOf(0)];
  if (!smooth) return;
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `${name}: there is no normal depth without friction, and ${site.describe(smooth.cell)} has none`,
  );
}

function layBoundary(
  site: Site,
  boundary: OpenBoundary,
  faces: readonly Face[],
  { name, path, ledger }: { name: string; path: string; ledger: Ledger },
): Corrected<BoundarySetup> {
  const { type, side } = boundary;
  const isAimed = type === 'discharge' || type === 'unit-discharge' || type === 'velocity';
  const isFitted = type === 'normal-depth' && boundary.value === undefined;
  const slope = isFitted ? bedSlope(site, faces, side === 'all', path) : undefined;
  const now = {
    law: BOUNDARY_LAWS.indexOf(type),
    cells: Uint32Array.from(faces, ({ cell }) => cell),
    sides: Uint32Array.from(faces, ({ slot }) => slot),
    cosines: Float64Array.from(faces, ({ cosine }) => cosine),
    skews: Float64Array.from(faces, ({ skew }) => (isAimed ? skew : 0)),
    value: slope ? toSeries(slope) : imposedSeries(site, boundary, faces, path),
    depth: isAimed ? site.series(`${path}.depth`, boundary.depth ?? 0, boundary.interpolation) : toSeries(0),
    account: ledger.open({ name, type, ...(slope && { slope }), size: () => faces.length }),
  };
  return { now, atFirst: slope && side !== 'all' ? { value: toSeries(lastFall(site, faces)) } : {} };
}

/** Where two boundaries claim a face, the later one has it. `side: 'all'` takes only those that the others leave. */
function layBoundaries(
  site: Site,
  given: readonly BoundaryOptions[],
  roughness: number | Reals,
  ledger: Ledger,
  isNonHydrostatic: boolean,
): { open: BoundarySetup[]; names: string[]; closure: Closure } {
  const pathOf = (k: number): string => `boundaries[${k}]`;
  const names = namesOf(given, 'boundaries', pathOf);
  const owners = new Map<number, { face: Face; owner: number }>();
  const allFirst = [...given.entries()].sort(
    ([, a], [, b]) => Number(b.side === 'all') - Number(a.side === 'all'),
  );
  for (const [owner, boundary] of allFirst)
    for (const face of findFaces(site, boundary, pathOf(owner))) owners.set(faceKey(face), { face, owner });
  const owned = given.map((): Face[] => []);
  for (const { face, owner } of owners.values()) owned[owner].push(face);
  const isClaimed = (face: Face): boolean => owners.has(faceKey(face));

  let level = -Infinity;
  const laid = given.flatMap((boundary, k) => {
    if (!isOpen(boundary)) return [];
    const { type, side } = boundary;
    const [path, faces] = [pathOf(k), owned[k]];
    if (faces.length === 0) {
      const others = side === 'all' ? 'other' : 'later';
      throw new FreshetError(
        'INVALID_ARGUMENT',
        `${path}: has 0 faces, as ${others} boundaries take them all`,
      );
    }
    if (type === 'normal-depth') requireFriction(site, roughness, faces, path);
    const span = side === 'west' || side === 'east' ? site.split.whole.ny : site.split.whole.nx;
    if (side && side !== 'all' && (site.kind === 'mesh' || faces.length < span))
      checkSide(site, site.outerEdge(), { side, faces, name: path }, isClaimed);
    const one = layBoundary(site, boundary, faces, { name: names[k], path, ledger });
    const { value: still } = one.now;
    if (type === 'wave') one.now.wave = layWave(site, boundary, { faces, still, isNonHydrostatic }, path);
    if (isNonHydrostatic) one.now.isNonHydrostatic = true;
    if (takesLevel(type)) level = one.now.value.values.reduce((a, b) => Math.max(a, b), level);
    return one;
  });
  const hasSameGround = !site.revisions.some(({ part }) => part === 'terrain');
  if (laid.some((one) => (hasSameGround ? isCorrected(one) : one.atFirst.value))) {
    const change = 'the default slope of normal depth is fitted to as much of the bed as its noise calls for';
    const before = (): unknown => laid.map(asAtFirst);
    site.revisions.push({ edition: 2, part: 'boundaries', change, ...(hasSameGround && { before }) });
  }
  return {
    open: laid.map(({ now }) => now),
    names: names.filter((_, k) => isOpen(given[k])),
    closure: { isClaimed, level },
  };
}

const options = { boundaries: z.array(boundarySchema).default([]).describe('Walls wherever none is given') };

type Given = OptionsOf<typeof options> & FrictionOptions & NonHydrostaticOptions;

export const boundaries = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],

  /** It gives the names of the open ones. */
  lay(given: Given, { site, ledger, setup }: Layout): Laid & { names: string[]; closure: Closure } {
    const roughness = (given.friction === 'manning' ? setup.roughness : undefined) ?? 1;
    const { open, ...found } = layBoundaries(site, given.boundaries, roughness, ledger, given.nonHydrostatic);
    const cells = open.map((boundary) => boundary.cells);
    return {
      ...found,
      setup: { boundaries: open },
      identity: () => ({ boundaries: open }),
      cells,
      ports: () => cells,
    };
  },
} satisfies Feature<Given, Layout>;
