import { invalidArgument, parseOptions, startIn } from '../core/index.js';
import type { Shapes } from '../geometry/index.js';
import type { Grid, Raster } from '../raster/index.js';
import { TileCache } from './cache.js';
import { type DerivedField, inPrecision, readField } from './derived.js';
import { exportGeoTiffs } from './export.js';
import { computeHazardMaps } from './hazard.js';
import { type CellHistory, readHistory } from './history.js';
import { computeHydrographs, type LineHydrograph, separateLines } from './hydrograph.js';
import { openSource } from './open.js';
import {
  checkFields,
  type ExportOptions,
  exportRequest,
  fieldSchema,
  hazardSchema,
  openSchema,
  outlineSchema,
  pointSchema,
  rangeSchema,
  regionSchema,
  type WetOptions,
} from './options.js';
import { type FloodOutline, outlineOf } from './outline.js';
import type { HazardMapName } from './quantities.js';
import type { RangeOptions } from './range.js';
import { Reader, requireName } from './reader.js';
import { type RegionOptions, regionOf } from './region.js';
import type { Sampling } from './sampling.js';
import type { Layer, ResultEvent } from './source.js';

/** The water at one moment. Walls are NaN. */
export interface ResultRecord {
  index: number;
  time: number;
  /** Steps taken so far. */
  step: number;
  /** The volumes of the ledger, as in `Flood.balance`. */
  balance: Record<string, number>;
  depth: Raster<Float32Array | Float64Array>;
  qx: Raster<Float32Array | Float64Array>;
  qy: Raster<Float32Array | Float64Array>;
  /** The further fields that the run stored, by name, if there are any. */
  fields?: Record<string, Raster<Float32Array | Float64Array>>;
}

/** The records of a run, and what follows from them. It keeps no file open, so there is nothing to close. */
export class Results {
  #reader: Reader;
  readonly #cache: TileCache;

  private constructor(reader: Reader, cache: TileCache) {
    this.#reader = reader;
    this.#cache = cache;
  }

  /** Opens a store, as a folder or a zip, even while it is written. `cacheBytes` is 128 MB by default. */
  static async open(path: string, options: { cacheBytes?: number } = {}): Promise<Results> {
    const cache = new TileCache(parseOptions(openSchema, options, 'options').cacheBytes);
    return new Results(new Reader(await openSource(path), cache), cache);
  }

  get grid(): Grid {
    return this.#reader.source.grid;
  }

  /** The time of each record, in seconds. */
  get times(): readonly number[] {
    return this.#reader.times;
  }

  /** The date of time 0 in ISO 8601, if the run has one. */
  get start(): string | undefined {
    return startIn(this.attributes);
  }

  /** The names of the fields that every record stores. */
  get fieldNames(): string[] {
    return [...this.#reader.source.fields.keys()];
  }

  /** The names that `series` takes. */
  get seriesNames(): string[] {
    return [...this.#reader.source.series.keys()];
  }

  /** The names of the maps that the run left. */
  get mapNames(): string[] {
    return [...this.#reader.source.maps.keys()];
  }

  get events(): readonly ResultEvent[] {
    return this.#reader.source.events;
  }

  /** What the run noted about itself. */
  get attributes(): Readonly<Record<string, unknown>> {
    return this.#reader.source.attributes;
  }

  /** @internal */
  get isOfSubgrid(): boolean {
    return this.#reader.source.subgrid !== undefined;
  }

  /** The memory that the cache holds now. */
  get cachedBytes(): number {
    return this.#cache.bytes;
  }

  /** Catches up with a run that is still writing. Tells whether anything has changed. */
  async reload(): Promise<boolean> {
    const stateOf = ({ source, times }: Reader): string =>
      String([source.generation, source.mapGeneration, times.length, source.events.length, source.maps.size]);
    const before = this.#reader;
    const now = new Reader(await before.source.reopen(), this.#cache);
    if (stateOf(now) === stateOf(before)) return false;
    this.#reader = now;
    return true;
  }

  /** The index of the record nearest to a time; the earlier of two that are as near. */
  indexAt(time: number): number {
    if (!Number.isFinite(time)) throw invalidArgument('time', 'a finite number', time);
    const { times } = this;
    const next = times.findIndex((other) => other >= time);
    if (next < 0) return this.#reader.recordAt(-1);
    return next > 0 && time - times[next - 1] <= times[next] - time ? next - 1 : next;
  }

  /** One number for each record, such as `'step'`, `'wetTiles'` or `'balance.stored'`. */
  series(name: string): Float64Array {
    requireName('series', name, this.seriesNames);
    return Float64Array.from(this.#reader.source.series.get(name) ?? []);
  }

  /** A record, by its index; -1 is the last. The rasters are the caller's own. */
  async read(index: number, options: RegionOptions = {}): Promise<ResultRecord> {
    const reader = this.#reader;
    const [record, { series }] = [reader.recordAt(index), reader.source];
    const region = regionOf(reader.source, parseOptions(regionSchema, options, 'options'));
    const { depth, qx, qy, ...fields } = await reader.eachField((name) =>
      reader.readStored(name, record, region),
    );
    const volumes = [...series].filter(([name]) => name.startsWith('balance.'));
    const balance = Object.fromEntries(volumes.map(([name, values]) => [name.slice(8), values[record]]));
    const step = series.get('step')?.[record] ?? Number.NaN;
    return {
      index: record,
      time: reader.times[record],
      step,
      balance,
      depth,
      qx,
      qy,
      ...(Object.keys(fields).length > 0 && { fields }),
    };
  }

  /** One stored or derived field of a record. A derived one takes cells no deeper than `threshold` (0) as dry. */
  async readField(
    name: DerivedField | (string & {}),
    index: number,
    options: WetOptions = {},
  ): Promise<Raster<Float32Array | Float64Array>> {
    const reader = this.#reader;
    const { threshold, ...where } = parseOptions(fieldSchema, options, 'options');
    const least = checkFields(reader, [name], threshold);
    return readField(reader, name, reader.recordAt(index), regionOf(reader.source, where), least);
  }

  /** The ground under a record or, without an index, at the start. */
  async readTerrain(
    index?: number,
    options: RegionOptions = {},
  ): Promise<Raster<Float32Array | Float64Array>> {
    const reader = this.#reader;
    const region = regionOf(reader.source, parseOptions(regionSchema, options, 'options'));
    const tiles = await reader.terrainTiles(
      index === undefined ? index : reader.recordAt(index),
      region.tiles,
    );
    return reader.assemble(tiles, region, { ...reader.source.terrain, unit: 'm' });
  }

  /**
   * The terrain or a stored field on some pixels of subgrid terrain. Other stores give nothing, as they hold every cell.
   * @internal
   */
  async sample(
    name: string,
    index: number,
    sampling: Sampling,
  ): Promise<Float32Array | Float64Array | undefined> {
    const reader = this.#reader;
    const isBare = name === 'terrain' && reader.times.length === 0;
    return reader.sample(name, isBare ? undefined : reader.recordAt(index), sampling);
  }

  /** A map that the run left. Unlike those of `hazardMaps`, it saw every step. */
  async readMap(name: string, options: RegionOptions = {}): Promise<Raster<Float32Array | Float64Array>> {
    const reader = this.#reader;
    requireName('map', name, this.mapNames);
    const region = regionOf(reader.source, parseOptions(regionSchema, options, 'options'));
    const tiles = await reader.tiles(name, undefined, region.tiles);
    return reader.assemble(tiles, region, reader.source.maps.get(name) as Layer);
  }

  /** The water in the cell that holds a point, through time. */
  async history(point: { x: number; y: number }, options: RangeOptions = {}): Promise<CellHistory> {
    const { x, y } = parseOptions(pointSchema, { point }, 'point').point;
    return readHistory(this.#reader, x, y, parseOptions(rangeSchema, options, 'options'));
  }

  /** Hazard maps over the records, by name; all ten unless `maps` says which. `threshold` is 0.01 m. */
  async hazardMaps<Name extends HazardMapName = HazardMapName>(
    options: RangeOptions & WetOptions & { maps?: readonly Name[] } = {},
  ): Promise<Record<Name, Raster<Float32Array | Float64Array>>> {
    const request = parseOptions(hazardSchema, options, 'options');
    return computeHazardMaps(this.#reader, regionOf(this.#reader.source, request), request);
  }

  /**
   * The discharge across a line at each record (m³/s): positive from left to right, looking along it.
   * Several lines or features give their sum; `hydrographs` keeps them apart.
   */
  async hydrograph(
    line: Shapes,
    options: RangeOptions = {},
  ): Promise<{ times: Float64Array; discharge: Float64Array }> {
    const range = parseOptions(rangeSchema, options, 'options');
    const [{ times, discharge }] = await computeHydrographs(this.#reader, [{ name: 'line', line }], range);
    return { times, discharge };
  }

  /** The same for each feature or line by itself, in their order. */
  async hydrographs(lines: Shapes, options: RangeOptions = {}): Promise<LineHydrograph[]> {
    return computeHydrographs(
      this.#reader,
      separateLines(lines),
      parseOptions(rangeSchema, options, 'options'),
    );
  }

  /** The water deeper than `threshold` (0.01 m) as polygons: at a record or, for `'max'`, at any time. */
  async outline(index: number | 'max', options: WetOptions = {}): Promise<FloodOutline> {
    const reader = this.#reader;
    const { threshold, ...where } = parseOptions(outlineSchema, options, 'options');
    let depth: Raster<Float32Array | Float64Array>;
    if (index !== 'max') depth = await this.readField('depth', index, where);
    else if (reader.source.maps.has('max-depth')) depth = await this.readMap('max-depth', where);
    else depth = (await this.hazardMaps({ ...where, maps: ['max-depth'] }))['max-depth'];
    return outlineOf(depth, inPrecision(reader, threshold));
  }

  /** Writes fields, with the series, the terrain and the maps, as one compressed NetCDF-4 file. */
  async writeNetcdf(path: string, options: ExportOptions = {}): Promise<void> {
    const [reader, request] = [this.#reader, exportRequest(this.#reader, path, options)];
    const { exportNetcdf } = await import('./netcdf.js');
    await exportNetcdf(reader, path, regionOf(reader.source, request), request);
  }

  /** Writes a GeoTIFF for each field and record into a folder, and returns their paths. */
  async writeGeoTiffs(folder: string, options: ExportOptions = {}): Promise<string[]> {
    const request = exportRequest(this.#reader, folder, options);
    return exportGeoTiffs(this.#reader, folder, regionOf(this.#reader.source, request), request);
  }

  /** Deletes all but the first `count` records from the disk, with the later events and the maps. */
  async truncate(count: number): Promise<void> {
    await this.#reader.source.truncate(count);
    await this.reload();
  }
}
