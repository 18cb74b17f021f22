import { FreshetError, invalidArgument, invalidFile, suggest } from '../core/index.js';
import { allocate, Raster } from '../raster/index.js';
import type { TileCache } from './cache.js';
import { drawSheets, drawTiles } from './drawn.js';
import { OWNERS } from './planes.js';
import { blankOutside, blockIn, type Region } from './region.js';
import { keyOf, placesOf, type Sampling, sampleTiles } from './sampling.js';
import type { Layer, ResultEvent, Source } from './source.js';
import { newReals, type Precision, type Reals, type Tiles } from './zarr/tiles.js';

/** Refuses a name that is not among the known ones, and suggests the nearest. */
export function requireName(what: string, name: string, known: readonly string[]): void {
  if (known.includes(name)) return;
  const hint = known.length > 0 ? suggest(String(name), known) : 'There is none at all.';
  throw new FreshetError('INVALID_ARGUMENT', `these results have no ${what} "${name}". ${hint}`);
}

/** Reads a source through a cache, as tiles or as rasters. Tiles are shared, so they must not be changed. */
export class Reader {
  readonly source: Source;
  readonly times: readonly number[];
  readonly #cache: TileCache;
  readonly #terrainEvents: readonly ResultEvent[];
  /** The tiles that the first so many terrain events changed. Records are mostly read in order. */
  #changed: { events: number; tiles: Tiles } = { events: 0, tiles: new Map() };

  constructor(source: Source, cache: TileCache) {
    this.source = source;
    this.times = source.series.get('time') ?? [];
    this.#cache = cache;
    this.#terrainEvents = source.events.filter(({ type }) => type === 'terrain');
  }

  /** The record that an index means; a negative one counts from the end. */
  recordAt(index: number, name = 'index'): number {
    const count = this.times.length;
    if (count === 0) throw new FreshetError('INVALID_ARGUMENT', `${this.source.path} holds no record yet`);
    if (Number.isInteger(index) && index >= -count && index < count) return index < 0 ? index + count : index;
    throw invalidArgument(name, `a whole number from ${-count} to ${count - 1}`, index);
  }

  field(name: string): Layer {
    requireName('field', name, [...this.source.fields.keys()]);
    return this.source.fields.get(name) as Layer;
  }

  /** Something of every stored field, by its name. */
  async eachField<Value>(read: (name: string) => Promise<Value>): Promise<Record<string, Value>> {
    const names = [...new Set(['depth', 'qx', 'qy', ...this.source.fields.keys()])];
    return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await read(name)])));
  }

  async tiles(name: string, record: number | undefined, wanted: readonly number[]): Promise<Tiles> {
    const { maps, generation, mapGeneration, subgrid } = this.source;
    const field = this.source.fields.get(name);
    const prefix = `${maps.has(name) ? mapGeneration : generation}/${name}/${record}/`;
    const tiles: Tiles = new Map();
    const missing = wanted.filter((tile) => {
      const values = this.#cache.get(prefix + tile);
      if (values) tiles.set(tile, values);
      return values === undefined;
    });
    if (missing.length === 0) return tiles;
    const read = await (subgrid && field && record !== undefined
      ? drawTiles(this, subgrid.list, [name, record, field.type], missing)
      : this.source.readTiles(name, record, missing));
    for (const tile of missing) {
      const values = read.get(tile);
      if (values) tiles.set(tile, values);
      this.#cache.set(prefix + tile, values ?? null);
    }
    return tiles;
  }

  #terrainEventsBefore(record: number | undefined): number {
    return this.#terrainEvents.findLastIndex((event) => event.record <= (record ?? -1)) + 1;
  }

  /**
   * Of subgrid terrain: the terrain or a field on some pixels, of which no others are drawn. Walls are NaN. The samples
   * of the terrain and of the owners serve many records, so those are cached, and not their tiles.
   */
  async sample(name: string, record: number | undefined, sampling: Sampling): Promise<Reals | undefined> {
    const { source } = this;
    const { subgrid, grid, tiling, terrain, generation } = source;
    if (!subgrid) return undefined;
    const places = placesOf(sampling, grid);
    const sampled = async (layer: string, type: Precision, events = 0): Promise<Reals> => {
      const key = `${generation}/${layer}/${events}/at ${keyOf(sampling)}`;
      const read = (wanted: number[]): Promise<Tiles> =>
        events > 0 ? this.terrainTiles(record, wanted) : source.readTiles(layer, undefined, wanted);
      const samples = this.#cache.get(key) ?? (await sampleTiles(tiling, places, type, read));
      this.#cache.set(key, samples);
      return samples;
    };
    const bed = await sampled('terrain', terrain.type, this.#terrainEventsBefore(record));
    if (name === 'terrain' || record === undefined) return bed.slice();
    const sheet = {
      column: 0,
      row: 0,
      width: grid.nx,
      places,
      bed,
      owners: await sampled(OWNERS, subgrid.owners),
    };
    return (await drawSheets(this, subgrid.list, [name, record, this.field(name).type], [sheet]))[0];
  }

  /** The ground under a record or, without one, at the start. */
  async terrainTiles(record: number | undefined, wanted: readonly number[]): Promise<Tiles> {
    const tiles = await this.tiles('terrain', undefined, wanted);
    const events = this.#terrainEventsBefore(record);
    if (events === 0) return tiles;
    const start = this.#changed.events <= events ? this.#changed : { events: 0, tiles: new Map() };
    const changed: Tiles = new Map(start.tiles);
    for (const event of this.#terrainEvents.slice(start.events, events)) await this.#apply(event, changed);
    this.#changed = { events, tiles: changed };
    for (const [tile, values] of tiles) tiles.set(tile, changed.get(tile) ?? values);
    return tiles;
  }

  async #apply(event: ResultEvent, changed: Tiles): Promise<void> {
    const { grid, tiling, terrain, path } = this.source;
    const raster = await event.readRaster?.();
    const block = raster && blockIn(grid, raster.grid);
    if (!block) throw invalidFile(path, `the terrain event at ${event.time} s has no raster on the grid`);
    for (const [tile, initial] of await this.tiles('terrain', undefined, tiling.tilesIn(block))) {
      const values = newReals(terrain.type, initial.length);
      values.set(changed.get(tile) ?? initial);
      const { i0, j0, nx, ny } = tiling.blockOf(tile);
      for (let j = Math.max(j0, block.j0); j < Math.min(j0 + ny, block.j0 + block.ny); j++) {
        for (let i = Math.max(i0, block.i0); i < Math.min(i0 + nx, block.i0 + block.nx); i++) {
          const level = raster.data[i - block.i0 + (j - block.j0) * block.nx];
          const place = i - i0 + (j - j0) * tiling.width;
          if (!Number.isNaN(level) && !Number.isNaN(values[place])) values[place] = level;
        }
      }
      changed.set(tile, values);
    }
  }

  /** A region's raster from its tiles; NaN where there is none. */
  assemble(tiles: Tiles, region: Region, { type, unit }: Layer): Raster<Reals> {
    const data = allocate(type, region.nx * region.ny).fill(Number.NaN);
    this.source.tiling.paste(tiles, region, data);
    blankOutside(region, data);
    return new Raster(region.grid, data, { unit });
  }

  /** The same for tiles that say nothing of walls, which become NaN. A missing tile is all `dry`. */
  async assembleWater(tiles: Tiles, region: Region, layer: Layer, dry = 0): Promise<Raster<Reals>> {
    const raster = this.assemble(new Map(), region, layer);
    const values = newReals(layer.type, this.source.tiling.cellsPerTile);
    for (const [tile, ground] of await this.tiles('terrain', undefined, region.tiles)) {
      const stored = tiles.get(tile);
      if (stored) values.set(stored);
      else values.fill(dry);
      for (let k = 0; k < values.length; k++) if (Number.isNaN(ground[k])) values[k] = Number.NaN;
      this.source.tiling.paste(new Map([[tile, values]]), region, raster.data);
    }
    blankOutside(region, raster.data);
    return raster;
  }

  async readStored(name: string, record: number, region: Region): Promise<Raster<Reals>> {
    const layer = this.field(name);
    return this.assembleWater(await this.tiles(name, record, region.tiles), region, layer);
  }
}
