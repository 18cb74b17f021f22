// A Zarr shard: an index of where each tile lies, then the compressed tiles. One file holds one field of
// one record, and a reader fetches only the tiles that it wants.
import { invalidFile, messageOf } from '../../core/index.js';
import { decompress, type Frames } from './blosc.js';
import type { Files, ReadPart } from './files.js';
import { bytesOf, newReals, type Precision, type Tiles, type Tiling } from './tiles.js';

export const ENTRY = 16;
const ABSENT = 2n ** 64n - 1n;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  return crc;
});

/** `before` is the checksum of the bytes that came first. */
export function crc32c(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let k = 0; k < bytes.length; k++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[k]) & 255];
  return ~crc >>> 0;
}

/** The entries of tiles whose frames follow each other from `start`. */
export function indexTiles(lengths: Uint32Array, start: number): Buffer {
  const words = new Uint32Array((ENTRY / 4) * lengths.length).fill(0xffffffff);
  for (let tile = 0, offset = start; tile < lengths.length; offset += lengths[tile++])
    if (lengths[tile] > 0) words.set([offset, offset / 2 ** 32, lengths[tile], 0], (ENTRY / 4) * tile);
  return bytesOf(words);
}

export const checksumOf = (index: Buffer): Buffer => bytesOf(Uint32Array.of(crc32c(index)));

/** What comes before the frames. */
export function headOf({ lengths }: Pick<Frames, 'lengths'>): Buffer {
  const index = indexTiles(lengths, ENTRY * lengths.length + 4);
  return Buffer.concat([index, checksumOf(index)]);
}

const STAMPED_TILES = 8;

/**
 * Tells one shard from another without reading it all: a checksum of its index, and of the checksums that some
 * evenly spaced tiles end with.
 */
export async function stampOf(read: ReadPart, { count }: Tiling): Promise<number> {
  const index = await read(0, ENTRY * count);
  const ends: number[] = [];
  for (let at = 0; at + ENTRY <= index.length; at += ENTRY) {
    if (index.readInt32LE(at + 4) !== -1) ends.push(index.readUIntLE(at, 6) + index.readUIntLE(at + 8, 6));
  }
  const chosen = ends.filter((_, k) => k % Math.ceil(ends.length / STAMPED_TILES) === 0);
  const tails = await Promise.all(chosen.map((end) => read(Math.max(end - 4, 0), 4)));
  return crc32c(Buffer.concat([index, ...tails]));
}

/** Those of the wanted tiles that the shard holds. Given its `stamp`, it refuses any other shard. */
export function readShard(
  files: Files,
  key: string,
  { tiling, precision, stamp }: { tiling: Tiling; precision: Precision; stamp?: number },
  wanted: readonly number[],
): Promise<Tiles> {
  const damaged = (cause: string): Error => invalidFile(`${files.path}/${key}`, `it is damaged: ${cause}`);
  return files.withFile(key, async (read) => {
    const size = ENTRY * tiling.count;
    const index = await read(0, size + 4);
    if (index.length < size + 4 || index.readUInt32LE(size) !== crc32c(index.subarray(0, size))) {
      throw damaged('its list of tiles fails the checksum');
    }
    const present = wanted
      .filter((tile) => index.readBigUInt64LE(ENTRY * tile) !== ABSENT)
      .map((tile) => {
        const [from, length] = [0, 8].map((at) => Number(index.readBigUInt64LE(ENTRY * tile + at)));
        return { tile, from, to: from + length };
      });
    const tiles: Tiles = new Map();
    for (let first = 0, end = 1; first < present.length; first = end++) {
      // Tiles that follow each other in the file are fetched together.
      while (end < present.length && end - first < 64 && present[end].from === present[end - 1].to) end++;
      const start = present[first].from;
      const bytes = await read(start, present[end - 1].to - start);
      for (const { tile, from, to } of present.slice(first, end)) {
        const values = newReals(precision, tiling.cellsPerTile);
        try {
          decompress(bytes.subarray(from - start, to - start), values);
        } catch (error) {
          throw damaged(`tile ${tile}: ${messageOf(error)}`);
        }
        tiles.set(tile, values);
      }
    }
    if (stamp !== undefined && stamp !== (await stampOf(read, tiling)))
      throw damaged('it is not the file that was written in this place');
    return tiles;
  });
}
