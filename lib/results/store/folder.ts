import { type FileHandle, mkdir, open, readdir } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import {
  fileSystemError,
  removeTree,
  replaceFile,
  syncToDisk,
  writeDurably,
  writeWhole,
} from '../../core/index.js';
import { Split } from '../../ranks/index.js';
import type { RasterRows } from '../../raster/index.js';
import { CONVENTIONS } from '../coordinates.js';
import { compress, compressRows, type Frames } from '../zarr/blosc.js';
import { folderFiles } from '../zarr/files.js';
import { groupMetadata } from '../zarr/metadata.js';
import { headOf, readShard, stampOf } from '../zarr/shard.js';
import { bytesOf, type Precision, type Tiles, Tiling } from '../zarr/tiles.js';
import { arraysOf, type Placement, placementOf } from './arrays.js';
import { type Checkpoint, type Mark, readCheckpoint } from './checkpoint.js';
import {
  CHECKPOINT,
  type Checksums,
  listOf,
  type Manifest,
  RECORDS_PER_CHUNK,
  ROOT,
  seriesKey,
} from './manifest.js';

const SYNCS_AT_ONCE = 32;

async function writeAll(file: FileHandle, position: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; )
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
}

/** Closing the file shows the change to other machines. */
export async function writeInto(
  path: string,
  mode: 'w' | 'r+',
  ...pieces: [position: number, Uint8Array][]
): Promise<void> {
  const file = await open(path, mode);
  try {
    for (const [position, bytes] of pieces) await writeAll(file, position, bytes);
  } finally {
    await file.close();
  }
}

/** Nothing is still being written when it throws. */
async function allEnded<Result>(writes: readonly Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(writes);
  return Promise.all(writes);
}

/** Writes the files of a store. Nothing counts until {@link StoreFolder.commit} has named it. */
export class StoreFolder {
  readonly path: string;
  readonly tiling: Tiling;
  /** Of the rows that this process writes. */
  readonly ownTiling: Tiling;
  /** Of the fields, if they are those of the cells of subgrid terrain. */
  readonly list: Tiling | undefined;
  readonly split: Split;
  /** With all that has been staged. */
  manifest: Manifest;
  readonly #placement: Placement;
  readonly #open = new Map<string, { key: string; file: FileHandle }>();
  /** The text of each array's own zarr.json, where it is known. */
  readonly #published = new Map<string, string>();
  /** The files and folders that have changed since the last commit. */
  readonly #unsynced = new Set<string>();
  #committed: Manifest;

  constructor(path: string, manifest: Manifest, split = new Split(manifest.grid)) {
    this.path = path;
    this.split = split;
    this.manifest = manifest;
    this.#committed = manifest;
    this.tiling = new Tiling(manifest.grid, manifest.tile);
    this.ownTiling = this.tiling;
    this.list = listOf(manifest);
    this.#placement = placementOf(manifest);
  }

  /** The next commit waits until this file is on the disk. */
  protected changed(key: string): void {
    for (let part = key; part !== '.'; part = dirname(part)) this.#unsynced.add(part);
  }

  async write(key: string, content: string | Uint8Array): Promise<void> {
    await writeWhole(join(this.path, key), content);
    this.changed(key);
  }

  /** Replaces a file that counts already. */
  replace(key: string, content: string | Uint8Array | Uint8Array[]): Promise<void> {
    return writeDurably(join(this.path, key), content);
  }

  /** Returns the shard's stamp. */
  async writeShard(key: string, frames: Frames, tiling = this.tiling): Promise<number> {
    const [head, { body }] = [headOf(frames), frames];
    await replaceFile(join(this.path, key), (temporary) =>
      writeInto(temporary, 'w', [0, head], [head.length, body]),
    );
    this.changed(key);
    return stampOf(async (from, length) => {
      const [part, at] = from < head.length ? [head, from] : [bytesOf(body), from - head.length];
      return part.subarray(at, at + length);
    }, tiling);
  }

  /** Writes a shard that is no record's. */
  async writeLayer(key: string, tiles: Tiles, tiling?: Tiling): Promise<void> {
    const stamp = await this.writeShard(key, await compress(tiles, (tiling ?? this.ownTiling).count), tiling);
    this.#stamp(key, stamp);
  }

  /** The same from a raster that is never in memory at once. */
  async writeRows(key: string, rows: RasterRows): Promise<void> {
    const { tiling } = this;
    await replaceFile(join(this.path, key), async (temporary) => {
      const lengths = new Uint32Array(tiling.count);
      let end = headOf({ lengths }).length;
      await writeInto(temporary, 'w');
      for await (const { first, frames } of compressRows(rows, tiling)) {
        lengths.set(frames.lengths, first);
        await writeInto(temporary, 'r+', [end, frames.body]);
        end += frames.body.length;
      }
      await writeInto(temporary, 'r+', [0, headOf({ lengths })]);
    });
    this.changed(key);
    this.#stamp(key, await folderFiles(this.path).withFile(key, (read) => stampOf(read, tiling)));
  }

  #stamp(key: string, stamp: number): void {
    this.stage({ checksums: { ...this.checksums, shards: { ...this.checksums.shards, [key]: stamp } } });
  }

  writeFields(fields: readonly (readonly [key: string, Frames])[]): Promise<number[]> {
    return allEnded(fields.map(([key, frames]) => this.writeShard(key, frames, this.list)));
  }

  /** Of a field, or of anything else that is tiled as the fields are. */
  readTiles(key: string, precision: Precision): Promise<Tiles> {
    const tiling = this.list ?? this.tiling;
    return readShard(folderFiles(this.path), key, { tiling, precision }, tiling.tilesIn());
  }

  /** The records that it follows are on the disk before it is. */
  async writeCheckpoint(contentAt: (mark: Mark) => Buffer[]): Promise<void> {
    await this.commitStaged();
    await this.replace(CHECKPOINT, contentAt(this.manifest));
  }

  readCheckpoint(): Promise<(Checkpoint & Mark) | undefined> {
    return readCheckpoint(folderFiles(this.path));
  }

  async writeCoordinates(): Promise<void> {
    for (const { name, values } of this.#placement.axes) await this.write(`${name}/c.0`, bytesOf(values));
  }

  /** Writes into a file in place, which is safe only beyond what has been committed. */
  async writeAt(name: string, key: string, position: number, bytes: Uint8Array): Promise<void> {
    try {
      let held = this.#open.get(name);
      if (held?.key !== key) {
        this.#open.delete(name);
        await held?.file.close();
        held = { key, file: await open(join(this.path, key), 'r+') };
        this.#open.set(name, held);
      }
      await writeAll(held.file, position, bytes);
      this.#unsynced.add(key);
    } catch (error) {
      throw fileSystemError(error, 'write', join(this.path, key));
    }
  }

  /** Writes one record's value of each series. */
  async writeValues(record: number, series: readonly (readonly [string, number])[]): Promise<void> {
    await allEnded(series.map(([name, value]) => this.#writeValue(name, record, value)));
  }

  async #writeValue(name: string, record: number, value: number): Promise<void> {
    const [key, place] = [
      seriesKey(name, Math.floor(record / RECORDS_PER_CHUNK)),
      record % RECORDS_PER_CHUNK,
    ];
    if (place > 0) return this.writeAt(name, key, 8 * place, bytesOf(Float64Array.of(value)));
    await this.write(key, bytesOf(new Float64Array(RECORDS_PER_CHUNK).fill(Number.NaN).fill(value, 0, 1)));
  }

  get checksums(): Checksums {
    return this.manifest.checksums ?? { series: {}, events: 0, shards: {} };
  }

  /** Changes that are to count from the next commit on. */
  stage(changes: Partial<Manifest>): void {
    this.manifest = { ...this.manifest, ...changes };
  }

  async commitStaged(): Promise<void> {
    if (this.manifest !== this.#committed) await this.commit();
  }

  /**
   * Replaces the root, which holds a copy of every array's metadata, so all of them change at once. All that it
   * names is on the disk first.
   */
  async commit(changes: Partial<Manifest> = {}): Promise<void> {
    const manifest = { ...this.manifest, ...changes };
    const keys = [...this.#unsynced];
    for (let first = 0; first < keys.length; first += SYNCS_AT_ONCE)
      await allEnded(keys.slice(first, first + SYNCS_AT_ONCE).map((key) => syncToDisk(join(this.path, key))));
    this.#unsynced.clear();
    const root = {
      ...groupMetadata({ Conventions: CONVENTIONS, source: 'freshet', freshet: JSON.stringify(manifest) }),
      consolidated_metadata: {
        kind: 'inline',
        must_understand: false,
        metadata: arraysOf(manifest, this.#placement),
      },
    };
    await this.replace(ROOT, JSON.stringify(root));
    this.manifest = manifest;
    this.#committed = manifest;
  }

  /** Brings each array's own metadata up to the root's, for programs that do not read the copy there. */
  async publish(): Promise<void> {
    for (const [name, metadata] of Object.entries(arraysOf(this.manifest, this.#placement))) {
      const text = JSON.stringify(metadata);
      if (this.#published.get(name) !== text) await this.write(`${name}/${ROOT}`, text);
      this.#published.set(name, text);
    }
  }

  /** Removes the entries of one of the store's folders that `isSpare` picks, and what a killed writer left. */
  async sweep(key: string, isSpare: (name: string) => boolean): Promise<void> {
    const folder = join(this.path, key);
    try {
      await mkdir(folder, { recursive: true });
      for (const name of await readdir(folder)) {
        if (!isSpare(name) && !/^\..*\.partial$/.test(name)) continue;
        await removeTree(join(folder, name));
        this.#published.delete(name);
        const gone = posix.join(key, name);
        for (const one of this.#unsynced) if (`${one}/`.startsWith(`${gone}/`)) this.#unsynced.delete(one);
      }
    } catch (error) {
      throw fileSystemError(error, 'write', folder);
    }
  }

  async closeFiles(): Promise<void> {
    const held = [...this.#open.values()];
    this.#open.clear();
    await Promise.all(held.map(({ file }) => file.close()));
  }
}
