import { randomUUID } from 'node:crypto';
import { readdir, realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import {
  checkWritableName,
  FreshetError,
  fileSystemError,
  invalidArgument,
  move,
  noteOutput,
  removeTree,
  spareInput,
  syncToDisk,
  systemCode,
} from '../../core/index.js';
import type { Anchors } from '../../native/index.js';
import { Split } from '../../ranks/index.js';
import {
  checkGrid,
  describeGrid,
  type Grid,
  Raster,
  type RasterRows,
  sameCells,
} from '../../raster/index.js';
import { ANCHORS, OWNERS } from '../planes.js';
import { folderFiles } from '../zarr/files.js';
import { bytesOf, type Precision, precisionOf, type Reals, type Tiles, Tiling } from '../zarr/tiles.js';
import type { StoreFolder } from './folder.js';
import { Lock } from './lock.js';
import {
  anchorKey,
  EVENTS,
  type Layer,
  looksLikeStore,
  type Manifest,
  mapKey,
  ROOT,
  STAMPS,
  wholeKey,
} from './manifest.js';
import { folderFor, tileFor } from './split-folder.js';

/** What a model whose cells are not on a grid says of them. */
export interface CellList {
  /** The kind of model, which tells readers what the arrays mean. */
  model: string;
  /** They never change. `sizes` names the dimensions of one that has not one value for each cell. */
  arrays: Record<string, { values: Float64Array; sizes?: Record<string, number> }>;
}

/** A value for each cell of a list, as a store takes it: in a single row. */
export const cellRow = (values: Reals, crs?: string): Raster =>
  new Raster({ nx: values.length, ny: 1, dx: 1, dy: 1, x0: 0, y0: 0, crs }, values);

export interface StoreOptions {
  /** With `cells`, that of a {@link cellRow}. */
  grid: Grid;
  cells?: CellList;
  /** Of the fields. */
  precision: Precision;
  /** Its missing cells are the walls, for the whole run. */
  terrain: Raster | RasterRows;
  roughness?: number | Raster | RasterRows;
  /**
   * The records are then those of the cells of subgrid terrain, and not of the grid's pixels. The anchors' `x` and `y`
   * are float32, and `z` is float64.
   */
  subgrid?: { owners: RasterRows; anchors: Anchors };
  /** Any JSON; `Results.attributes` gives it back. */
  attributes?: Record<string, unknown>;
  /** Replaces a store that is there. Nothing but a store is ever replaced. */
  overwrite?: boolean;
  /** With ranks, all of them write the store together. Each gives rasters and fields of the rows that it holds. */
  split?: Split;
}

export function realsOf({ type, data, nodata }: Raster): Reals {
  if (type === 'float32' || type === 'float64') return data as Reals;
  return Float64Array.from(data, (value) => (value === nodata ? Number.NaN : value));
}

/** A copy in tiles of the own rows of a raster, which must lie on the rows that are held. */
export function cutLayer(
  name: string,
  raster: Raster,
  split: Split,
  tiling: Tiling,
): { layer: Layer; tiles: Tiles } {
  const grid = split.gridOf(split.held);
  if (!sameCells(raster.grid, grid))
    throw invalidArgument(name, describeGrid(grid), describeGrid(raster.grid));
  const values = split.ownPart(realsOf(raster));
  return { layer: { type: precisionOf(values), unit: raster.unit }, tiles: tiling.cut(values) };
}

/** A raster, which is copied at once; or rows of floats, which are read as they are written. */
export function takeLayer(
  name: string,
  given: Raster | RasterRows,
  split: Split,
  tiling: Tiling,
): { layer: Layer; tiles?: Tiles; writeTo(folder: StoreFolder): Promise<void> } {
  const keyIn = (folder: StoreFolder): string => mapKey(name, folder.manifest);
  if (given instanceof Raster) {
    const { layer, tiles } = cutLayer(name, given, split, tiling);
    return { layer, tiles, writeTo: (folder) => folder.writeLayer(keyIn(folder), tiles) };
  }
  const layer = { type: given.type as Precision, unit: given.unit };
  return { layer, writeTo: (folder) => folder.writeRows(keyIn(folder), given) };
}

/** Gives the tiles of the anchors' levels. */
async function writeAnchors(folder: StoreFolder, list: Tiling, anchors: Anchors): Promise<Tiles> {
  for (const axis of ['x', 'y', 'z'] as const)
    await folder.writeLayer(anchorKey(ANCHORS[axis]), list.cut(anchors[axis]), list);
  return list.cut(anchors.z);
}

/** What systems and GDAL drop into any folder. */
const LITTER = /^\.|^(thumbs\.db|desktop\.ini)$|\.aux\.xml$/i;

/** Refuses to replace a store that the command has read, or into which somebody has put a file. */
async function spareGuests(path: string): Promise<void> {
  spareInput(path);
  const entries = await readdir(path, { withFileTypes: true });
  const guest = entries.find((entry) => entry.isFile() && entry.name !== ROOT && !LITTER.test(entry.name));
  if (!guest) return;
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `${path} holds ${guest.name}, which is no part of a store. Move it first.`,
  );
}

const inFile = (path: string): FreshetError =>
  new FreshetError('INVALID_ARGUMENT', `${path} is a file or lies in one, and a store is a folder`);

/** The lock on the store that is to be replaced, if there is one. */
async function clearWay(path: string, overwrite: boolean): Promise<Lock | undefined> {
  const names = await readdir(path).catch((error: unknown) => {
    if (systemCode(error) === 'ENOENT') return [];
    if (systemCode(error) === 'ENOTDIR') throw inFile(path);
    throw fileSystemError(error, 'write', path);
  });
  if (names.length === 0) return undefined;
  if (!looksLikeStore(folderFiles(path))) {
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `${path} is not a results store and is not empty. Choose another.`,
    );
  }
  if (overwrite) await spareGuests(path);
  const lock = await Lock.take(path);
  if (overwrite) return lock;
  await lock.release();
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `${path} exists already. Choose another, or ask to overwrite it.`,
  );
}

/** Removes a store that nothing is writing to. Anything else is refused. */
export async function removeStore(path: string): Promise<void> {
  await (await clearWay(path, true))?.release();
  await removeTree(path).catch((error: unknown) => Promise.reject(fileSystemError(error, 'write', path)));
}

/**
 * Builds a store without records beside its place and renames it, so that it is there whole or not at all. `ground` is
 * tiled as the fields are, and NaN in walls.
 */
export async function createStore(
  given: string,
  options: StoreOptions,
): Promise<{ folder: StoreFolder; lock?: Lock; ground: Tiles }> {
  checkWritableName(given);
  const grid = checkGrid(options.grid);
  const { split = new Split(grid), subgrid } = options;
  const tiling = new Tiling(split.gridOf(split.owned), split.ranks && tileFor(split));
  const terrain = takeLayer('terrain', options.terrain, split, tiling);
  const roughness =
    typeof options.roughness === 'object'
      ? takeLayer('roughness', options.roughness, split, tiling)
      : options.roughness;
  const owners = subgrid && takeLayer(OWNERS, subgrid.owners, split, tiling);
  const arrays = Object.entries(options.cells?.arrays ?? {}).map(([name, { values, sizes }]) => ({
    name,
    values,
    sizes: sizes ?? { cell: grid.nx },
  }));
  const manifest: Manifest = {
    version: subgrid ? 3 : options.cells ? 2 : 1,
    generation: split.gather(randomUUID())[0],
    mapGeneration: randomUUID(),
    grid,
    cells: options.cells && {
      model: options.cells.model,
      arrays: Object.fromEntries(arrays.map(({ name, sizes }) => [name, sizes])),
    },
    subgrid: owners && { cells: subgrid.anchors.z.length, owners: owners.layer.type },
    tile: [tiling.width, tiling.height],
    precision: options.precision,
    records: 0,
    eventBytes: 0,
    terrain: terrain.layer,
    roughness: typeof roughness === 'object' ? roughness.layer : roughness,
    fields: {},
    series: ['time'],
    maps: {},
    attributes: structuredClone(options.attributes ?? {}),
  };
  const path = await realpath(given).catch(() => resolve(given));
  const [fresh, stale] = ['partial', 'old'].map((ending) =>
    join(dirname(path), `.${basename(path)}.${manifest.generation.slice(0, 8)}.${ending}`),
  );
  const former = split.isLead ? await clearWay(given, options.overwrite ?? false) : undefined;
  let lock: Lock | undefined;
  try {
    const draft = folderFor(fresh, manifest, split);
    if (split.isLead) lock = await Lock.take(fresh);
    await draft.writeCoordinates();
    for (const { name, values, sizes } of arrays) await draft.write(wholeKey(name, sizes), bytesOf(values));
    for (const layer of [terrain, roughness, owners])
      if (typeof layer === 'object') await layer.writeTo(draft);
    const ground =
      subgrid && draft.list ? await writeAnchors(draft, draft.list, subgrid.anchors) : terrain.tiles;
    if (!ground) throw invalidArgument('terrain', 'a Raster', options.terrain);
    for (const key of [EVENTS, STAMPS]) await draft.write(key, '');
    await draft.publish();
    await draft.commit();
    if (former) await move(path, stale);
    if (lock) {
      await move(fresh, path);
      lock.store = path;
      noteOutput(path);
      await syncToDisk(dirname(path));
    }
    return { folder: folderFor(path, draft.manifest, split), lock, ground };
  } catch (error) {
    await lock?.release();
    // Windows tells that only now.
    if (systemCode(Object(error).cause) === 'ENOTDIR') throw inFile(given);
    if (!['ENOTEMPTY', 'EEXIST'].includes(systemCode(error) ?? ''))
      throw fileSystemError(error, 'write', given);
    throw new FreshetError('BUSY', `${given} is being written by another run.`);
  } finally {
    await former?.release();
    for (const spare of split.isLead ? [fresh, stale] : []) await removeTree(spare).catch(() => undefined);
  }
}
