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
import type { Drawing } from '../cells/subgrid/drawing.js';
import type { Feature, Laid, OptionsOf, Traits, WetLayout } from '../features/feature.js';
import { onPixels } from './pixel-maps.js';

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
    const data = site.drawing
      ? this.#onPixels(site.drawing, name, time)
      : site.toMap(this.valuesOf(name, time));
    return new Raster(site.mapGrid, data, { unit: FLOOD_MAPS[name] });
  }

  #onPixels(drawing: Drawing, name: FloodMapName, time: number): Reals {
    const site = this.#site;
    const values = this.valuesOf(name, time);
    const { maxDepth } = this.#arrays;
    const depth = drawing.field('maxDepth', maxDepth, maxDepth);
    if (name === 'max-depth' || !this.setup) return depth;
    const peaks = { site, maxDepth, depth, wetDepth: this.setup.wetDepth };
    if (!isClassed(name)) return onPixels(name, values, whenDryIn(name), peaks);
    const rootOf = (squares: Reals | undefined, map: FloodMapName): Reals =>
      onPixels(map, squares?.map(Math.sqrt) ?? values, 0, peaks);
    const speed = rootOf(this.setup.speedSquared, 'max-speed');
    classifyHazard(this.#tableOf(name), {
      depth: depth.map((deepest) => (deepest > peaks.wetDepth ? deepest : 0 * deepest)),
      speed,
      depthSpeed: rootOf(this.setup.dischargeSquared, 'max-depth-speed'),
    });
    return speed;
  }

  #tableOf(name: FloodMapName): HazardTable {
    return (name === 'hazard-table' && this.table) || ARR_HAZARD;
  }

  /** The same by cell. */
  valuesOf(name: FloodMapName, time: number): Reals {
    if (!this.names.includes(name)) {
      const tracked = this.names.join(', ');
      throw new FreshetError(
        'INVALID_ARGUMENT',
        `"${name}" is not among the maps that this flood tracks (${tracked}): see its option maps`,
      );
    }
    const { bed, precision } = this.#site;
    const whenDry = whenDryIn(name);
    const data = allocate(precision, bed.length);
    if (name === 'max-depth' || !this.setup) {
      data.set(this.#arrays.maxDepth);
    } else {
      const { lastWet } = this.setup;
      const valueAt = this.#reader(name, time, this.setup);
      for (let cell = 0; cell < bed.length; cell++) {
        data[cell] = Number.isNaN(bed[cell]) ? Number.NaN : lastWet[cell] === 0 ? whenDry : valueAt(cell);
      }
      if (isClassed(name)) {
        const depth = this.#arrays.maxDepth.map((deepest, cell) =>
          lastWet[cell] === 0 ? 0 * deepest : deepest,
        );
        const depthSpeed = this.setup.dischargeSquared?.map(Math.sqrt) ?? [];
        classifyHazard(this.#tableOf(name), {
          depth,
          speed: data,
          depthSpeed,
        });
      }
    }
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
