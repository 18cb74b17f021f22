import * as z from 'zod';
import { linesOf } from '../../../geometry/index.js';
import type {
  BreachSetup,
  FloodStructuresSetup,
  LinkSetup,
  OpeningSetup,
  ThinSetup,
} from '../../../native/index.js';
import {
  asAtFirst,
  type Corrected,
  isCorrected,
  LAWS_REVISED,
  type Ledger,
  namesOf,
  sharedReals,
} from '../../../stepping/index.js';
import { type Crossed, type Tread, treadKey } from '../../cells/face.js';
import type { Site } from '../../cells/site.js';
import type { Feature, Laid, Layout, Meter, OptionsOf } from '../feature.js';
import { facesCrossing, newCrossing, sectionOf } from '../meters.js';
import { type Barriers, isThin, barriers as lines, treadsAlong } from './barriers.js';
import { layBreach } from './breach.js';
import { layBuildings, layTerrainChange, outlineOf } from './ground.js';
import { layLink } from './links.js';
import { OnPixels } from './on-subgrid.js';
import { type StructureOptions, structureSchema } from './options.js';
import { checkOpening, checkWidth, layThin } from './thin.js';

/** A breach that has started, or a building that has collapsed. */
export interface Failure {
  /** Of its structure. */
  name: string;
  time: number;
  /** Its middle. */
  x: number;
  y: number;
}

const pathOf = (k: number): string => `structures[${k}]`;

const meanOf = (positions: readonly (readonly number[])[]): number[] =>
  [0, 1].map((axis) => positions.reduce((sum, position) => sum + position[axis], 0) / positions.length);

/** Stores have always known the faces of a raster by their axes. */
function identityOf(kind: Site['kind'], setup: FloodStructuresSetup): unknown {
  if (kind === 'mesh') return setup;
  return {
    ...setup,
    thin: setup.thin.map(({ sides, ...rest }) => ({ ...rest, axes: sides.map((side) => side / 2) })),
  };
}

/** Lays a model's structures: first those that shape the ground, then those that stand on it. */
class Structures {
  readonly setup: FloodStructuresSetup = {
    thin: [],
    links: [],
    breaches: [],
    buildings: [],
    terrainChanges: [],
  };
  readonly meters: Meter[];
  readonly #kind: Site['kind'];
  readonly #fragile: { name: string; times: Float64Array; places: number[][] }[] = [];
  readonly #thin: Corrected<ThinSetup>[] = [];
  readonly #links: Corrected<LinkSetup>[] = [];
  readonly #breaches: Corrected<BreachSetup>[] = [];
  readonly onPixels = new OnPixels();

  constructor(site: Site, structures: readonly StructureOptions[], barriers: Barriers, ledger: Ledger) {
    this.#kind = site.kind;
    this.meters = namesOf(structures, 'structures', pathOf).map((name, k) => ({
      name,
      crossing: newCrossing(site, `structure-${k}`),
    }));
    for (const [k, given] of structures.entries()) this.#layGround(site, given, k);
    const levees = this.#layThin(site, structures);
    for (const [k, given] of structures.entries()) {
      const path = pathOf(k);
      if (given.type === 'culvert' || given.type === 'pump' || given.type === 'exchange') {
        const state = site.state.keep(`link-${k}`, sharedReals('float64', 1));
        const link = layLink(site, barriers, given, { ...this.meters[k], path, state, ledger });
        this.#links.push(link);
        this.onPixels.links.push({ link: link.now, path });
      } else if (given.type === 'breach') {
        const lines = linesOf(given.line, `${path}.line`);
        this.#follow(k, facesCrossing(site, lines, `${path}.line`));
        const breach = layBreach(site, given, levees, path, this.#watch(site, k, [meanOf(lines[0])]));
        this.#breaches.push(breach);
        this.onPixels.breaches.push({ meter: this.meters[k], lines, places: breach.now.cells });
      }
    }
    this.setup.thin = this.#thin.map(({ now }) => now);
    this.setup.links = this.#links.map(({ now }) => now);
    this.setup.breaches = this.#breaches.map(({ now }) => now);
    this.#listRevisions(site);
  }

  #listRevisions(site: Site): void {
    const { thin, links } = this.setup;
    const [movesEnds, cutsOn] = [this.#links.some(isCorrected), this.#breaches.some(isCorrected)];
    const changes = [
      (thin.length > 0 || links.some(({ opening }) => opening)) && LAWS_REVISED.change,
      (movesEnds || this.#thin.some(isCorrected)) &&
        'ends keep to their own side of a barrier, and default sills leave out the noise of the ground',
      cutsOn && 'a breach cuts through the whole of its dike',
    ].filter(Boolean);
    site.books.hasMovedCells ||= links.length > 0 || cutsOn;
    if (changes.length > 0)
      site.revisions.push({
        edition: 2,
        part: 'structures',
        change: changes.join('; '),
        before: () => identityOf(this.#kind, this.#asAtFirst()),
      });
  }

  #asAtFirst(): FloodStructuresSetup {
    const blunt = <Laid extends { opening?: OpeningSetup }>(laid: Laid): Laid => ({
      ...laid,
      opening: laid.opening && { ...laid.opening, isSharp: undefined },
    });
    return {
      ...this.setup,
      thin: this.#thin.map(asAtFirst).map(blunt),
      links: this.#links.map(asAtFirst).map(blunt),
      breaches: this.#breaches.map(asAtFirst),
    };
  }

  /** In order of time. */
  get failures(): Failure[] {
    return this.#fragile
      .flatMap(({ name, times, places }) => places.map(([x, y], k) => ({ name, time: times[k], x, y })))
      .filter(({ time }) => Number.isFinite(time))
      .sort((a, b) => a.time - b.time);
  }

  /** Every cell that they act on or read. */
  *cells(site: Site): Iterable<Iterable<number>> {
    const { thin, links, breaches, buildings, terrainChanges } = this.setup;
    for (const { cells, sides } of thin)
      yield* [cells, cells.map((cell, k) => site.neighboursOf(cell)[sides[k]])];
    // The edge of a block must keep clear of the drawdown at an end.
    const withRing = (cells: Iterable<number>): number[] =>
      [...cells].flatMap((cell) => [cell, ...site.neighboursOf(cell)]).filter((cell) => cell >= 0);
    for (const { from, to } of links) yield* [from, to].map((cells) => withRing(new Set(withRing(cells))));
    for (const { cells, watched } of breaches) yield* [cells, watched];
    for (const { cells, around } of buildings.flatMap((group) => group.buildings)) yield* [cells, around];
    for (const { cells } of terrainChanges) yield cells;
  }

  #follow(k: number, faces: readonly Crossed[], isOneWay = false): void {
    this.meters[k].section = sectionOf(faces, this.meters[k].crossing, isOneWay);
  }

  #followInto(site: Site, k: number, places: Iterable<number>): void {
    this.#follow(k, outlineOf(site, places), true);
    this.onPixels.areas.push({ meter: this.meters[k], places });
  }

  /** The times at which some things fail, which the solver fills in. */
  #watch(site: Site, k: number, places: number[][]): Float64Array {
    const times = site.state.keep(`failures-${k}`, sharedReals('float64', places.length).fill(Infinity));
    this.#fragile.push({ name: this.meters[k].name, times, places });
    return times;
  }

  #layGround(site: Site, given: StructureOptions, k: number): void {
    if (given.type === 'terrain-change') {
      const change = layTerrainChange(site, given, pathOf(k));
      this.setup.terrainChanges.push(change);
      this.#followInto(site, k, change.cells);
    } else if (given.type === 'building') {
      const group = layBuildings(site, given, pathOf(k));
      const footprints = group.buildings.map(({ cells }) => [...cells]);
      const places = footprints.map((cells) => meanOf(cells.map((cell) => site.centreOf(cell))));
      this.setup.buildings.push({ ...group, collapses: this.#watch(site, k, places) });
      this.#followInto(site, k, footprints.flat());
    }
  }

  /** Where two claim a face, the later one has it. Returns the faces of each that a breach can cut. */
  #layThin(site: Site, structures: readonly StructureOptions[]): Tread[][] {
    const owners = new Map<string, number>();
    const claims = [...structures.entries()].flatMap(([k, given]) => {
      if (!isThin(given)) return [];
      const { treads, lines } = treadsAlong(site, given.line, `${pathOf(k)}.line`);
      if (treads.length === 0) return [];
      checkWidth(site, given, treads, lines, pathOf(k));
      for (const tread of treads) owners.set(treadKey(tread), k);
      return { k, given, treads };
    });
    const standing = claims
      .filter(({ given }) => given.type === 'levee')
      .flatMap(({ k, treads }) => treads.filter((tread) => owners.get(treadKey(tread)) === k));
    return claims.map(({ k, given, treads }) => {
      const own = treads.filter((tread) => owners.get(treadKey(tread)) === k);
      if (given.type !== 'levee') checkOpening(site, own, standing, pathOf(k));
      const thin = layThin(site, given, own, pathOf(k));
      this.#thin.push(thin);
      this.onPixels.thin.push({
        setup: thin.now,
        meter: this.meters[k],
        treads: own,
        isLevee: given.type === 'levee',
        path: pathOf(k),
      });
      this.#follow(
        k,
        own.map(({ ahead, slot, sign }) => ({ cell: ahead, slot, sign: -sign })),
      );
      return given.type === 'weir' || given.type === 'levee' ? own : [];
    });
  }
}

export const isGroundMover = ({ type }: { type: string }): boolean =>
  ['breach', 'building', 'terrain-change'].includes(type);

const options = {
  structures: z.array(structureSchema).default([]).describe('Each is followed in time as a hydrograph'),
};

type Given = OptionsOf<typeof options>;

export const structures = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  movesGround: (given: Given) => (given.structures.some(isGroundMover) ? 'solver' : undefined),
  // A rank lays them out on all of the ground.
  memory: (given: Given, { cells, wholeCells, real }) =>
    given.structures.length > 0 && wholeCells > cells ? 3 * wholeCells * real : 0,

  lay(given: Given, layout: Layout): Laid & { failures(): Failure[] } {
    const { site, ledger } = layout;
    const whole = given.structures.length > 0 ? site.unsplit() : site;
    const laid = new Structures(whole, given.structures, layout.of(lines).barriers, ledger);
    site.takeGroundFrom(whole);
    const { setup, meters } = laid;
    return {
      setup: { structures: setup },
      identity: () => ({ structures: identityOf(site.kind, setup) }),
      cells: [...laid.cells(site)],
      ports: () => setup.links.flatMap(({ from, to }) => [from, to]),
      meters,
      ...laid.onPixels.hooks,
      failures: () => laid.failures,
    };
  },
} satisfies Feature<Given, Layout>;
