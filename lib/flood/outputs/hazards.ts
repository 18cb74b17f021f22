import * as z from 'zod';
import { FreshetError, oneOf } from '../../core/index.js';
import type { CellArrays, HazardArray, HazardSetup, Reals } from '../../native/index.js';
import { allocate, Raster } from '../../raster/index.js';
import {
  ARR_HAZARD,
  classifyHazard,
  FLOOD_MAP_NAMES,
  FLOOD_MAPS,
  type FloodMapName,
  HAZARD_MAP_NAMES,
  type HazardTable,
  hazardTableSchema,
  WET_THRESHOLD,
} from '../../results/index.js';
import type { Site } from '../cells/site.js';
import type { Drawing, Painter } from '../cells/subgrid/drawing.js';
import type { Feature, Laid, OptionsOf, Traits, WetLayout } from '../features/feature.js';
import { paintOfMap } from './pixel-maps.js';

const options = {
  maps: oneOf("'all' or a list of maps", [z.array(z.enum([...FLOOD_MAP_NAMES, 'all'])), z.literal('all')])
    .optional()
    .describe('The hazard maps to track at every step, beside the greatest depth'),
  hazardTable: hazardTableSchema
    .optional()
    .describe('Limits of your own for the classes of the map hazard-table'),
  wetDepth: z
    .number()
    .positive()
    .default(WET_THRESHOLD)
    .describe('The depth above which the maps count a cell as wet (m)'),
};

/** What the solver must track for each map, beyond which cells are wet. */
const SOURCES: Record<FloodMapName, HazardArray | undefined> = {
  'max-depth': undefined,
  'max-speed': 'speedSquared',
  'max-unit-discharge': 'dischargeSquared',
  'max-depth-speed': 'dischargeSquared',
  'max-level': undefined,
  'max-head': 'head',
  'arrival-time': 'arrival',
  'time-of-max': 'timeOfMax',
  'end-time': undefined,
  duration: 'wetSeconds',
  'hazard-arr': 'speedSquared',
  'hazard-uk': 'rating',
  'hazard-table': 'speedSquared',
};

type HazardOptions = OptionsOf<typeof options> & Traits;

function namesIn({ maps = [], hazardTable }: HazardOptions): FloodMapName[] {
  const wanted = [maps].flat().flatMap((name) => (name === 'all' ? HAZARD_MAP_NAMES : name));
  return FLOOD_MAP_NAMES.filter(
    (name) => name === 'max-depth' || wanted.includes(name) || (name === 'hazard-table' && hazardTable),
  );
}

const whenDryIn = (name: FloodMapName): number => (/time|level|head/.test(name) ? Number.NaN : 0);
const isClassed = (name: FloodMapName): boolean => name === 'hazard-arr' || name === 'hazard-table';

/** On fixed ground the highest level follows from the greatest depth. */
function trackedArrays(given: HazardOptions): ('lastWet' | HazardArray)[] {
  const [names, { movesGround }] = [namesIn(given), given];
  if (names.length === 1 && !movesGround) return [];
  const sources = new Set(names.flatMap((name) => SOURCES[name] ?? []));
  if (names.some(isClassed)) sources.add('dischargeSquared');
  return ['lastWet', ...sources, ...(movesGround ? (['level'] as const) : [])];
}

/** The maps that the solver keeps up at every step. */
export class Hazards {
  readonly names: FloodMapName[];
  readonly setup: HazardSetup | undefined;
  readonly table: HazardTable | undefined;
  readonly #site: Site;
  readonly #arrays: CellArrays;

  constructor(given: HazardOptions, { site, arrays, fields }: WetLayout) {
    this.#site = site;
    this.#arrays = arrays;
    this.names = namesIn(given);
    this.table = given.hazardTable;
    const { lastWet, ...others } = fields;
    this.setup = lastWet && { wetDepth: given.wetDepth, lastWet, ...others };
  }

  maxLevelAt(cell: number): number {
    const { bed, datum } = this.#site;
    const { level, lastWet } = this.setup ?? {};
    return datum + (level && lastWet?.[cell] ? level[cell] : bed[cell] + this.#arrays.maxDepth[cell]);
  }

  /** The value of a map in a cell that has been wet. */
  #reader(name: FloodMapName, time: number, setup: HazardSetup): (cell: number) => number {
    const { lastWet } = setup;
    const values = setup[SOURCES[name] ?? 'lastWet'] ?? lastWet;
    switch (name) {
      case 'max-level':
        return (cell) => this.maxLevelAt(cell);
      case 'max-head':
        return (cell) => values[cell] + this.#site.datum;
      case 'arrival-time':
      case 'time-of-max':
      case 'hazard-uk':
        return (cell) => values[cell];
      case 'end-time':
        return (cell) => (lastWet[cell] < 0 ? time : lastWet[cell]);
      case 'duration':
        return (cell) => Math.max(values[cell] + (lastWet[cell] < 0 ? time : 0), 0);
      default:
        return (cell) => Math.sqrt(values[cell]);
    }
  }

  /** A copy of a map as it stands at a time. */
  map(name: FloodMapName, time: number): Raster<Reals> {
    const site = this.#site;
    const { drawing } = site;
    const data = drawing
      ? drawing.whole(this.painter(drawing, name, time))
      : site.toMap(this.valuesOf(name, time));
    return new Raster(site.mapGrid, data, { unit: FLOOD_MAPS[name] });
  }

  /** Of a map on subgrid terrain. */
  painter(drawing: Drawing, name: FloodMapName, time: number): Painter {
    this.#requireTracked(name);
    const [{ maxDepth }, { bed, datum }] = [this.#arrays, this.#site];
    const painterOf = (map: FloodMapName): Painter =>
      drawing.painter(drawing.planesOf(maxDepth, false), {
        ...paintOfMap(map, { values: () => this.#tracked(map, time), maxDepth, bed, datum }),
        wetDepth: name === 'max-depth' ? 0 : this.setup?.wetDepth,
        blanksDry: Number.isNaN(whenDryIn(map)),
      });
    if (!isClassed(name)) return painterOf(name);
    const [depth, speed, depthSpeed] = (['max-depth', 'max-speed', 'max-depth-speed'] as const).map(
      painterOf,
    );
    return (sheet) =>
      classifyHazard(this.#tableOf(name), {
        depth: depth(sheet),
        speed: speed(sheet),
        depthSpeed: depthSpeed(sheet),
      });
  }

  #tableOf(name: FloodMapName): HazardTable {
    return (name === 'hazard-table' && this.table) || ARR_HAZARD;
  }

  #requireTracked(name: FloodMapName): void {
    if (this.names.includes(name)) return;
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `"${name}" is not among the maps that this flood tracks (${this.names.join(', ')}): see its option maps`,
    );
  }

  /** A map by cell. */
  valuesOf(name: FloodMapName, time: number): Reals {
    this.#requireTracked(name);
    if (!isClassed(name) || !this.setup) return this.#tracked(name, time);
    const { lastWet } = this.setup;
    return classifyHazard(this.#tableOf(name), {
      depth: this.#arrays.maxDepth.map((deepest, cell) => (lastWet[cell] === 0 ? 0 * deepest : deepest)),
      speed: this.#tracked('max-speed', time),
      depthSpeed: this.#tracked('max-depth-speed', time),
    });
  }

  /** The same for one that has no classes. */
  #tracked(name: FloodMapName, time: number): Reals {
    const { bed, precision } = this.#site;
    const data = allocate(precision, bed.length);
    if (name === 'max-depth' || !this.setup) {
      data.set(this.#arrays.maxDepth);
      return data;
    }
    const [{ lastWet }, whenDry] = [this.setup, whenDryIn(name)];
    const valueAt = this.#reader(name, time, this.setup);
    for (let cell = 0; cell < bed.length; cell++)
      data[cell] = Number.isNaN(bed[cell]) ? Number.NaN : lastWet[cell] === 0 ? whenDry : valueAt(cell);
    return data;
  }
}

export const hazards = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  fields: Object.fromEntries(
    trackedArrays({ maps: FLOOD_MAP_NAMES, wetDepth: 0, movesGround: true }).map((name) => [
      name,
      { isUsed: (given: HazardOptions) => trackedArrays(given).includes(name) },
    ]),
  ),

  check({ maps = [], hazardTable }: OptionsOf<typeof options>): void {
    if (maps.includes('hazard-table') && !hazardTable)
      throw new FreshetError('INVALID_ARGUMENT', 'maps: hazard-table needs the limits of a hazardTable');
  },

  lay(given: HazardOptions, layout: WetLayout): Laid & { maps: Hazards } {
    const maps = new Hazards(given, layout);
    return {
      maps,
      setup: { hazards: maps.setup },
      identity: () => ({ maps: [maps.names, maps.setup?.wetDepth], hazardTable: maps.table }),
    };
  },
} satisfies Feature<OptionsOf<typeof options>>;
