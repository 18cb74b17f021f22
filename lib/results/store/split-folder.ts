import { dirname, join } from 'node:path';
import { fileSystemError, move, writeDurably, writeWhole } from '../../core/index.js';
import type { Split } from '../../ranks/index.js';
import type { Frames } from '../zarr/blosc.js';
import { folderFiles } from '../zarr/files.js';
import { checksumOf, ENTRY, indexTiles, readShard, stampOf } from '../zarr/shard.js';
import { type Precision, type Tiles, Tiling } from '../zarr/tiles.js';
import { type Checkpoint, encodeCheckpoint, type Mark, readCheckpoint } from './checkpoint.js';
import { StoreFolder, writeInto } from './folder.js';
import { CHECKPOINT, type Manifest } from './manifest.js';

/** The tiles of a store that is written by bands: as low as lets every cut fall between them, and so wider. */
export function tileFor({ whole, cuts }: Split): [number, number] {
  const height = [16, 8, 4, 2].find((rows) => cuts.slice(0, -1).every((cut) => cut % rows === 0)) ?? 1;
  return [Math.min(whole.nx, 4096 / height), height];
}

/** A store that all ranks write together. Each writes its own tiles and checkpoint, and the lead all else. */
export class SplitFolder extends StoreFolder {
  override readonly ownTiling: Tiling;
  readonly #firstTile: number;
  /** Checkpoints take turns in two sets of files, so that the last one is whole until the next is. */
  #turn = 0;

  constructor(path: string, manifest: Manifest, split: Split) {
    super(path, manifest, split);
    this.ownTiling = new Tiling(split.gridOf(split.owned), manifest.tile);
    this.#firstTile = this.tiling.tileOf(split.owned[0] * split.whole.nx);
  }

  override async write(key: string, content: string | Uint8Array): Promise<void> {
    if (this.split.isLead) await super.write(key, content);
  }

  override async replace(key: string, content: string | Uint8Array | Uint8Array[]): Promise<void> {
    if (this.split.isLead) await super.replace(key, content);
  }

  override async writeAt(name: string, key: string, position: number, bytes: Uint8Array): Promise<void> {
    if (this.split.isLead) await super.writeAt(name, key, position, bytes);
  }

  override async sweep(key: string, isSpare: (name: string) => boolean): Promise<void> {
    if (this.split.isLead) await super.sweep(key, isSpare);
  }

  /** A band's entries in the index follow each other, and so do its tiles. Only the lead learns the stamp. */
  override async writeShard(key: string, frames: Frames, tiling?: Tiling): Promise<number> {
    const { split } = this;
    // An event has a grid of its own, and the lead has all of it.
    if (tiling) return split.isLead ? super.writeShard(key, frames, tiling) : 0;
    const { lengths, body } = frames;
    const [draftKey, indexBytes] = [`${dirname(key)}/.shard.partial`, ENTRY * this.tiling.count];
    if (split.isLead) await writeWhole(join(this.path, draftKey), '');
    const before = split.gather(body.length).slice(0, split.ranks?.rank);
    const start = before.reduce((sum, bytes) => sum + bytes, indexBytes + 4);
    const index = indexTiles(lengths, start);
    const draft = join(this.path, draftKey);
    try {
      await writeInto(draft, 'r+', [ENTRY * this.#firstTile, index], [start, body]);
      split.gather('written');
      if (!split.isLead) return 0;
      const whole = await folderFiles(this.path).withFile(draftKey, (read) => read(0, indexBytes));
      await writeInto(draft, 'r+', [indexBytes, checksumOf(whole)]);
      await move(draft, join(this.path, key));
      this.changed(key);
      return await folderFiles(this.path).withFile(key, (read) => stampOf(read, this.tiling));
    } catch (error) {
      throw fileSystemError(error, 'write', join(this.path, key));
    }
  }

  /** One after the other, so that all ranks are at the same one. */
  override async writeFields(fields: readonly (readonly [key: string, Frames])[]): Promise<number[]> {
    const stamps = [];
    for (const [key, frames] of fields) stamps.push(await this.writeShard(key, frames));
    return stamps;
  }

  override async readTiles(key: string, precision: Precision): Promise<Tiles> {
    const wanted = this.ownTiling.tilesIn().map((tile) => tile + this.#firstTile);
    const tiles = await readShard(folderFiles(this.path), key, { tiling: this.tiling, precision }, wanted);
    return new Map([...tiles].map(([tile, values]) => [tile - this.#firstTile, values]));
  }

  get #ownCheckpoint(): string {
    return `${CHECKPOINT}-${this.#turn}-${this.split.ranks?.rank}`;
  }

  override async writeCheckpoint(contentAt: (mark: Mark) => Buffer[]): Promise<void> {
    this.#turn = 1 - this.#turn;
    await writeDurably(join(this.path, this.#ownCheckpoint), contentAt(this.manifest));
    this.split.gather('written');
    await super.writeCheckpoint(encodeCheckpoint({ data: { turn: this.#turn }, arrays: {} }));
    this.split.gather('named');
  }

  override async readCheckpoint(): Promise<(Checkpoint & Mark) | undefined> {
    const named = await super.readCheckpoint();
    this.#turn = Number(Object(named?.data).turn === 1);
    return named && ((await readCheckpoint(folderFiles(this.path), this.#ownCheckpoint)) ?? named);
  }
}

export const folderFor = (path: string, manifest: Manifest, split?: Split): StoreFolder =>
  split?.ranks ? new SplitFolder(path, manifest, split) : new StoreFolder(path, manifest);
