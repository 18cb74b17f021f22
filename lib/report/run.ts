import { basename, dirname, resolve } from 'node:path';
import {
  type CellWindow,
  copyWindow,
  type KnownRange,
  type MapDescription,
  type RunDescription,
  ValueRange,
} from '../cartography/index.js';
import { invalidArgument } from '../core/index.js';
import type { Raster } from '../raster/index.js';
import {
  ARR_HAZARD,
  FLOOD_MAP_NAMES,
  FLOOD_MAPS,
  type FloodMapName,
  hazardClassNames,
  type Results,
  UK_HAZARD,
  WET_THRESHOLD,
} from '../results/index.js';
import { type Display, QUANTITY_NAMES } from './display.js';

/** Cells along the side of what is read at once. */
const BLOCK = 512;
/** On a grid of no more cells, each map is read once and kept. */
const MOST_CELLS_KEPT = 2e6;
/** Of a larger grid, no more cells are drawn to find the range of a map. */
const MOST_CELLS_SCANNED = 4e6;
export const WATER_FIELDS = ['depth', 'qx', 'qy'] as const;

const MAP_STYLES: Record<FloodMapName, [string, MapDescription['palette']]> = {
  'max-depth': ['Maximum depth', 'blues'],
  'max-speed': ['Maximum speed', 'heat'],
  'max-unit-discharge': ['Maximum unit discharge', 'heat'],
  'max-level': ['Maximum water level', 'greens'],
  'max-head': ['Maximum head', 'greens'],
  'max-depth-speed': ['Maximum depth × speed', 'heat'],
  'arrival-time': ['Time of arrival', 'greens'],
  'time-of-max': ['Time of maximum depth', 'greens'],
  'end-time': ['Time last wet', 'greens'],
  duration: ['Duration of flooding', 'greens'],
  'hazard-arr': ['Hazard class (ARR)', 'heat'],
  'hazard-uk': ['Hazard rating (UK)', 'heat'],
  'hazard-table': ['Hazard class', 'heat'],
};

/** The legend of a map that holds the numbers of classes, from 1. */
export const numberedClasses = (names: readonly string[]): { from: number; label: string }[] =>
  names.map((label, k) => ({ from: k + 1, label }));

const MAP_CLASSES: Partial<Record<FloodMapName, MapDescription['classes']>> = {
  'hazard-arr': numberedClasses(hazardClassNames(ARR_HAZARD)),
  'hazard-uk': UK_HAZARD.map(({ from, name }) => ({ from, label: name })),
};

/** A run's name: that of its folder, or of the one above if that says nothing. */
export function nameOf(path: string): string {
  const name = basename(resolve(path));
  const above = dirname(resolve(path));
  return /^(results?(\.zarr)?|out(put)?)$/i.test(name) && basename(above) ? nameOf(above) : name;
}

/**
 * Rain wets every cell with a film that is no flood. Water in a flume, or after a light rain, may be shallower
 * everywhere than the usual threshold, which then shrinks to suit.
 */
export function depthToHide(deepest: number, hasRain: boolean): number {
  const inFlume = Math.min(WET_THRESHOLD, Number(`1e${Math.floor(Math.log10(Math.min(deepest, 1) / 20))}`));
  return (hasRain && [0.1, 0.05, 0.02].find((depth) => deepest >= 4 * depth)) || inFlume;
}

/** A map on some cells, from the model that has just stored it, if that is quicker than reading it back. */
export type MapSampler = (name: FloodMapName, window: CellWindow) => Float32Array | Float64Array | undefined;

/** Results as pages show them: windows of named fields, read in bounded memory. */
export class Run {
  readonly #ranges = new Map<string, Promise<KnownRange>>();
  readonly #kept = new Map<string, Promise<Raster['data']>>();
  #wetDepth = 0;
  #deepest = Infinity;

  private constructor(
    readonly results: Results,
    readonly display: Display,
    readonly drawMap?: MapSampler,
  ) {}

  static async of(results: Results, display: Display = {}, drawMap?: MapSampler): Promise<Run> {
    const run = new Run(results, display, drawMap);
    if (results.grid.nx * results.grid.ny <= MOST_CELLS_SCANNED && results.mapNames.includes('max-depth'))
      run.#deepest = (await run.#scan('max-depth'))[1] ?? Infinity;
    run.wetDepth = run.suitedDepth;
    return run;
  }

  /** The depth below which water is best left out. */
  get suitedDepth(): number {
    const { results } = this;
    const hasRain =
      results.seriesNames.includes('balance.rain') &&
      results.series('balance.rain').some((volume) => volume > 0);
    return this.display.hideBelow ?? depthToHide(this.#deepest, hasRain);
  }

  /** Shallower water is left out of all maps. */
  set wetDepth(depth: number) {
    if (depth !== this.#wetDepth) for (const known of [this.#ranges, this.#kept]) known.clear();
    this.#wetDepth = depth;
  }

  get maps(): MapDescription[] {
    return FLOOD_MAP_NAMES.filter((name) => this.results.mapNames.includes(name)).map((name) => {
      const [label, palette] = MAP_STYLES[name];
      return {
        name,
        label,
        palette,
        unit: FLOOD_MAPS[name].replace('2', '²').replace('1', ''),
        classes: MAP_CLASSES[name],
        ...this.display.maps?.[name],
      };
    });
  }

  describe(name: string, version: string, gauges: RunDescription['gauges']): RunDescription {
    const { grid, times, events } = this.results;
    const changes = events.filter(({ type, record }) => type === 'terrain' && record < times.length);
    return {
      name,
      version,
      grid,
      times: [...times],
      start: this.results.start,
      terrainRecords: [...new Set([0, ...changes.map(({ record }) => record)])],
      wetDepth: this.#wetDepth,
      maps: this.maps,
      styles: Object.fromEntries(QUANTITY_NAMES.map((name) => [name, this.display.maps?.[name] ?? {}])),
      gauges: gauges.map(({ name, x, y, maxDepth }) => ({ name, x, y, maxDepth })),
    };
  }

  async #readBlock(
    field: string,
    record: number,
    i: number,
    j: number,
    nx: number,
    ny: number,
  ): Promise<Raster['data']> {
    const { results } = this;
    const { x0, y0, dx, dy } = results.grid;
    const bounds = {
      xMin: x0 + (i + 0.25) * dx,
      xMax: x0 + (i + nx - 0.25) * dx,
      yMin: y0 + (j + 0.25) * dy,
      yMax: y0 + (j + ny - 0.25) * dy,
    };
    if (field === 'terrain')
      return (await results.readTerrain(results.times.length > 0 ? record : undefined, { bounds })).data;
    if (WATER_FIELDS.some((name) => name === field))
      return (await results.readField(field, record, { bounds })).data;
    const name = FLOOD_MAP_NAMES.find((known) => known === field);
    if (!name) throw invalidArgument('field', 'terrain, depth, qx, qy or a map', field);
    const read = async (map: FloodMapName): Promise<Raster['data']> =>
      (await results.readMap(map, { bounds })).data;
    return this.#flooded(name, await read(name), read);
  }

  /** Blanks a map where the land stayed dry. `read` gives another map on the same cells. */
  async #flooded<Data extends Raster['data']>(
    name: FloodMapName,
    data: Data,
    read: (map: FloodMapName) => Promise<Data | undefined> | Data | undefined,
  ): Promise<Data> {
    const { results } = this;
    // Of the times and levels, only a duration of zero means dry land.
    const mayBeZero = /level|head|time/.test(name);
    const least = name === 'max-depth' ? this.#wetDepth : mayBeZero ? -Infinity : 0;
    const isMasked =
      name !== 'max-depth' && this.#wetDepth > WET_THRESHOLD && results.mapNames.includes('max-depth');
    const depths = isMasked ? await read('max-depth') : undefined;
    for (let k = 0; k < data.length; k++)
      if (!(data[k] > least) || (depths && !(depths[k] > this.#wetDepth))) data[k] = NaN;
    return data;
  }

  /** Visits the parts of the grid that a window has cells in. */
  async #eachBlock(
    field: string,
    record: number,
    window: CellWindow,
    visit: (block: Parameters<typeof copyWindow>[0]) => void,
  ): Promise<void> {
    const { grid } = this.results;
    if (grid.nx * grid.ny <= MOST_CELLS_KEPT && FLOOD_MAP_NAMES.some((name) => name === field)) {
      const data = this.#kept.get(field) ?? this.#readBlock(field, 0, 0, 0, grid.nx, grid.ny);
      this.#kept.set(field, data);
      data.catch(() => this.#kept.delete(field));
      return visit({ i: 0, j: 0, nx: grid.nx, ny: grid.ny, data: await data });
    }
    const { stride } = window;
    // Cells that are far apart are read one by one, which leaves the tiles between them alone.
    const side = stride >= BLOCK / 4 ? 1 : BLOCK;
    const spans = (start: number, samples: number, cells: number): [number, number][] => {
      const found: [number, number][] = [];
      for (let k = 0; k < samples; k++) {
        const [cell, last] = [start + k * stride, found.at(-1)];
        if (cell < 0 || cell >= cells) continue;
        if (last && Math.floor(last[0] / side) === Math.floor(cell / side)) last[1] = cell - last[0] + 1;
        else found.push([cell, 1]);
      }
      return found;
    };
    for (const [j, ny] of spans(window.j, window.ny, grid.ny)) {
      for (const [i, nx] of spans(window.i, window.nx, grid.nx)) {
        visit({ i, j, nx, ny, data: await this.#readBlock(field, record, i, j, nx, ny) });
      }
    }
  }

  /** On subgrid terrain, just the pixels of a window. */
  async #drawn(field: string, record: number, window: CellWindow): Promise<Raster['data'] | undefined> {
    const name = FLOOD_MAP_NAMES.find((known) => known === field);
    if (name) {
      const data = this.drawMap?.(name, window);
      return data && this.#flooded(name, data, (map) => this.drawMap?.(map, window));
    }
    const isKnown = field === 'terrain' || WATER_FIELDS.some((known) => known === field);
    return isKnown && window.stride > 1 ? this.results.sample(field, record, window) : undefined;
  }

  async read(field: string, record: number, window: CellWindow): Promise<Float32Array> {
    const drawn = await this.#drawn(field, record, window);
    if (drawn) return new Float32Array(drawn);
    const samples = new Float32Array(window.nx * window.ny).fill(NaN);
    await this.#eachBlock(field, record, window, (block) => copyWindow(block, window, samples));
    return samples;
  }

  async #scan(map: string): Promise<KnownRange> {
    const range = new ValueRange();
    const { nx, ny } = this.results.grid;
    const stride = Math.ceil(Math.sqrt((nx * ny) / MOST_CELLS_SCANNED));
    const some = { i: 0, j: 0, nx: Math.ceil(nx / stride), ny: Math.ceil(ny / stride), stride };
    // People read the deepest water off the legend.
    const drawn = stride > 1 && map === 'max-depth' ? undefined : await this.#drawn(map, 0, some);
    if (drawn) range.addAll(drawn);
    else await this.#eachBlock(map, 0, { i: 0, j: 0, nx, ny, stride: 1 }, ({ data }) => range.addAll(data));
    return range.high >= range.low ? [range.low, range.high] : [];
  }

  /** Of every cell of a map, or of millions of them if it is drawn. */
  range(map: string): Promise<KnownRange> {
    const range = this.#ranges.get(map) ?? this.#scan(map);
    this.#ranges.set(map, range);
    range.catch(() => this.#ranges.delete(map));
    return range;
  }

  async history(field: (typeof WATER_FIELDS)[number], i: number, j: number): Promise<Float32Array> {
    const { grid, times } = this.results;
    const [ground] = await this.read('terrain', 0, { i, j, nx: 1, ny: 1, stride: 1 });
    if (Number.isNaN(ground) || times.length === 0) return new Float32Array(times.length).fill(NaN);
    const point = { x: grid.x0 + (i + 0.5) * grid.dx, y: grid.y0 + (j + 0.5) * grid.dy };
    return Float32Array.from((await this.results.history(point))[field]);
  }
}
