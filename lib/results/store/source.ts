import { FreshetError, invalidFile } from '../../core/index.js';
import { allocate, Raster } from '../../raster/index.js';
import { isOfPlane, OWNERS, ofCells } from '../planes.js';
import type { ResultEvent, Source } from '../source.js';
import { type Files, readAll } from '../zarr/files.js';
import { readShard } from '../zarr/shard.js';
import { bytesOf, type Precision, type Tiles, Tiling } from '../zarr/tiles.js';
import { checkSeries, stampOfRecord } from './checksums.js';
import { truncateStore } from './cut-back.js';
import {
  anchorKey,
  anchorType,
  eventArray,
  fieldKey,
  listOf,
  mapKey,
  readEvents,
  readManifest,
  readSeries,
  wholeKey,
} from './manifest.js';

/** Opens a store. What `earlier` has read of its series is not read again. */
export async function openStore(files: Files, earlier?: Source): Promise<Source> {
  const manifest = await readManifest(files);
  const {
    generation,
    mapGeneration,
    grid,
    records,
    terrain,
    roughness = Number.NaN,
    attributes,
    cells,
    subgrid,
  } = manifest;
  const tiling = new Tiling(grid, manifest.tile);
  const [fields, maps] = [manifest.fields, manifest.maps].map((layers) => new Map(Object.entries(layers)));
  const list = listOf(manifest);
  for (const name of list ? [...fields.keys()].filter(isOfPlane) : []) fields.delete(name);

  /** A store that was cut back or replaced has other data under the same names. */
  async function unlessChanged<Result>(reading: Promise<Result>, isMap = false): Promise<Result> {
    await reading.catch(() => undefined);
    const stamp = isMap ? 'mapGeneration' : 'generation';
    if (files.isZip || (await readManifest(files))[stamp] === manifest[stamp]) return reading;
    throw new FreshetError(
      'BUSY',
      `${files.path} has been cut back or replaced since it was opened. Reload it.`,
    );
  }
  const stamps = manifest.checksums?.shards ?? {};
  const read = (
    key: string,
    layout: Tiling,
    precision: Precision,
    wanted: readonly number[],
    isMap = false,
  ): Promise<Tiles> =>
    unlessChanged(readShard(files, key, { tiling: layout, precision, stamp: stamps[key] }, wanted), isMap);
  async function readRecord(name: string, record: number, wanted: readonly number[]): Promise<Tiles> {
    const stamp = await stampOfRecord(files, manifest, name, record);
    return readShard(
      files,
      fieldKey(name, record, manifest),
      { tiling: list ?? tiling, precision: manifest.precision, stamp },
      wanted,
    );
  }

  const series = new Map<string, readonly number[]>();
  for (const name of manifest.series) {
    const known = (earlier?.generation === generation && earlier.series.get(name)) || [];
    const values = known.concat(await readSeries(files, name, known.length, records));
    series.set(name, Object.freeze(values));
    try {
      checkSeries(files, manifest, name, values);
    } catch (error) {
      await unlessChanged(Promise.reject(error));
    }
  }
  if (!series.get('time')?.every((time, k, times) => time >= times[Math.max(k - 1, 0)])) {
    throw invalidFile(files.path, 'it is damaged: its times are missing or out of order');
  }

  const stored = await unlessChanged(readEvents(files, manifest));
  const events = stored.map(({ raster, ...event }, k): ResultEvent => {
    if (!raster) return event;
    const readRaster = async (): Promise<Raster> => {
      const [own, { nx, ny }] = [new Tiling(raster.grid), raster.grid];
      const data = allocate(raster.type, nx * ny).fill(Number.NaN);
      own.paste(
        await read(mapKey(eventArray(k)), own, raster.type, own.tilesIn()),
        { i0: 0, j0: 0, nx, ny },
        data,
      );
      return new Raster(raster.grid, data, { unit: raster.unit });
    };
    return { ...event, readRaster };
  });

  const source: Source = {
    ...{
      path: files.path,
      generation,
      mapGeneration,
      grid,
      tiling,
      attributes,
      series,
      fields,
      maps,
      terrain,
      roughness,
      events,
    },
    cells: cells && {
      model: cells.model,
      async readArray(name) {
        const sizes = cells.arrays[name];
        if (!sizes) return undefined;
        const values = new Float64Array(Object.values(sizes).reduce((count, size) => count * size, 1));
        const bytes = await readAll(files, wholeKey(name, sizes));
        if (bytes.length !== values.byteLength) throw invalidFile(files.path, `its ${name} is damaged`);
        bytes.copy(bytesOf(values));
        return values;
      },
    },
    subgrid: subgrid && list && { list, owners: subgrid.owners },
    readTiles(given, record, wanted) {
      const name = given.replace(ofCells(''), '');
      if (record !== undefined) return unlessChanged(readRecord(name, record, wanted));
      if (list && name !== given) return read(anchorKey(name), list, anchorType(name), wanted);
      if (subgrid && name === OWNERS) return read(mapKey(name), tiling, subgrid.owners, wanted);
      const layer =
        name === 'roughness' && typeof roughness !== 'number' ? roughness : (maps.get(name) ?? terrain);
      return read(mapKey(name, manifest), tiling, layer.type, wanted, maps.has(name));
    },
    reopen: async () => (files.isZip ? source : openStore(files, source)),
    truncate: (count) => unlessChanged(Promise.resolve()).then(() => truncateStore(files.path, count)),
  };
  return source;
}
