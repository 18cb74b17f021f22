// A warning for parts of the outer edge that are closed, but were probably meant to be open.

import { GRAVITY } from '../../../core/index.js';
import type { Position } from '../../../geometry/index.js';
import { describePoint } from '../../../raster/index.js';
import { type Face, faceKey, normalOf, type OuterFace } from '../../cells/face.js';
import type { Site } from '../../cells/site.js';
import type { Feature, Laid, WetLayout } from '../feature.js';
import { boundaries, type Closure } from './boundaries.js';

/** By how much water must have risen, and the ground behind it must be higher, for it to be a pond that would drain (m). */
const DEEP = 0.5;
const FALL = 0.25;
/** Faster water than this Froude number is passing by. */
const STILL = 0.05;
const MOST_PONDS_TRIED = 200;

const FLOW = ['depth', 'qx', 'qy'] as const;

/** Depth, qx and qy at some places of the pixels, which are in rising order. */
type Water = (places: Uint32Array) => ArrayLike<number>[];

/** Looks for still, deep water on ground that falls towards an edge that no boundary claims. */
class PondWatch {
  readonly #site: Site;
  readonly #closure: Closure;
  readonly #water: Water;
  readonly #initial = new Map<number, number>();

  constructor(site: Site, closure: Closure, water: Water, startsWet: boolean) {
    this.#site = site;
    this.#closure = closure;
    this.#water = water;
    if (!startsWet) return;
    const faces = this.#ownFaces();
    const [depth] = this.#waterAt(faces);
    for (const [k, { cell }] of faces.entries()) this.#initial.set(cell, depth[k]);
  }

  #ownFaces(): OuterFace[] {
    return this.#site
      .outerEdge()
      .filter((face) => this.#site.split.owns(face.cell) && !this.#closure.isClaimed(face))
      .sort((a, b) => a.cell - b.cell);
  }

  #waterAt(faces: readonly Face[]): ArrayLike<number>[] {
    return this.#water(Uint32Array.from(faces, ({ cell }) => cell - this.#site.split.offset));
  }

  /** Cells inwards from a face, ever further apart. */
  #behind(face: Face): { cell: number }[] {
    const site = this.#site;
    const [[x, y], [east, north]] = [site.centreOf(face.cell), normalOf(face)];
    const cells = [];
    for (let distance = 2 * site.sizeOf(face.cell); ; distance *= Math.SQRT2) {
      const cell = site.cellAt(x - distance * east, y - distance * north);
      if (!site.isValid(cell)) return cells;
      cells.push({ cell });
    }
  }

  /** All ranks must call it together. */
  look(): string[] {
    const site = this.#site;
    const [{ bed }, faces] = [site, this.#ownFaces()];
    const [depth, qx, qy] = this.#waterAt(faces);
    const own = faces.flatMap((face, k) => {
      const ground = bed[face.cell - site.split.offset];
      const isDeep =
        depth[k] - Math.max(this.#initial.get(face.cell) ?? 0, this.#closure.level - ground) > DEEP;
      const isStill = Math.hypot(qx[k], qy[k]) < STILL * depth[k] * Math.sqrt(GRAVITY * depth[k]);
      return isDeep && isStill ? { face, depth: depth[k], bed: ground } : [];
    });
    const deep = site.split
      .gather(own)
      .flat()
      .sort((a, b) => b.depth - a.depth || faceKey(a.face) - faceKey(b.face));
    const tried = deep.filter((_, k) => k % Math.ceil(deep.length / MOST_PONDS_TRIED) === 0);
    const rays = tried.map(({ face }) => this.#behind(face));
    const levels = site.valuesAt(bed, rays.flat());
    // One high cell may be a pier or a house.
    const pond = tried.find(
      (one, k) => levels.splice(0, rays[k].length).filter((level) => level > one.bed + FALL).length > 1,
    );
    return pond ? [pondWarning(pond.depth, site.centreOf(pond.face.cell))] : [];
  }
}

const pondWarning = (depth: number, [x, y]: Position): string =>
  `boundaries: water ponds ${depth.toFixed(1)} m deep against the closed edge of the model at ${describePoint(x, y)}, where the ground falls towards it. ` +
  "Open the edge there, as with { side: 'all', type: 'free' }, or extend the terrain. If it is a real wall, list it with type: 'wall'.";

export const closedEdge = {
  options: {},
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],

  lay({ initial }: { initial?: unknown }, { site, ledger, arrays, of }: WetLayout): Laid {
    const { depth, qx, qy } = arrays;
    const water: Water = (places) =>
      site.drawing?.valuesAt(places, FLOW, { depth, qx, qy }) ??
      FLOW.map((name) => Array.from(places, (place) => arrays[name][place]));
    const watch = new PondWatch(site.pixels, of(boundaries).closure, water, initial !== undefined);
    // A lake that only settles has been put there.
    return { inspect: () => (ledger.balance.inflow + ledger.balance.rain > 0 ? watch.look() : []) };
  },
} satisfies Feature<{ initial?: unknown }>;
