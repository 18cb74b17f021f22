// Blosc 1 frames of one block, shuffled and deflated. It is the only standard Zarr codec that groups the
// bytes of floats by significance, and this subset of it is read with nothing but Node's zlib.
import { inflateSync } from 'node:zlib';
import { addon } from '../../native/index.js';
import type { RasterRows } from '../../raster/index.js';
import { type Reals, type Tiles, Tiling, wordsOf } from './tiles.js';

const HEADER = 16;
/** The header, the offset of the only block, and that block's length. */
const PREAMBLE = HEADER + 8;
const [SHUFFLED, UNSPLIT, ZLIB] = [0x01, 0x10, 3 << 5];

function unshuffle(planes: Uint8Array, values: Reals): void {
  const [words, count, step] = [wordsOf(values), values.length, values.BYTES_PER_ELEMENT / 4];
  for (let half = 0; half < step; half++) {
    for (let to = half, at = 4 * half * count; to < words.length; to += step, at++) {
      words[to] =
        planes[at] |
        (planes[at + count] << 8) |
        (planes[at + 2 * count] << 16) |
        (planes[at + 3 * count] << 24);
    }
  }
}

/** The frames of an array's tiles, one after the other. A tile that is left out has a length of 0. */
export interface Frames {
  lengths: Uint32Array;
  body: Uint8Array;
}

const TILES_AT_ONCE = 512;

/** Of `count` tiles in all. The work is done off this thread. */
export async function compress(tiles: Tiles, count: number): Promise<Frames> {
  const numbers = [...tiles.keys()].sort((a, b) => a - b);
  const [lengths, parts] = [new Uint32Array(count), [] as Uint8Array[]];
  for (let first = 0; first < numbers.length; first += TILES_AT_ONCE) {
    const batch = numbers.slice(first, first + TILES_AT_ONCE);
    const made = await addon().frameTiles(batch.map((tile) => tiles.get(tile) as Reals));
    for (const [k, tile] of batch.entries()) lengths[tile] = made.lengths[k];
    parts.push(made.frames);
  }
  return { lengths, body: parts.length === 1 ? parts[0] : Buffer.concat(parts) };
}

/** Of floats, a row of tiles at a time, with the number of its first. Each is compressed while the next is read. */
export async function* compressRows(
  { grid, read }: RasterRows,
  { width, height, across, up }: Tiling,
): AsyncGenerator<{ first: number; frames: Frames }> {
  let pending: Promise<Frames> | undefined;
  for (let row = 0; row < up; row++) {
    const [from, to] = [row * height, Math.min((row + 1) * height, grid.ny)];
    const band = new Tiling({ nx: grid.nx, ny: to - from }, [width, height]);
    const next = compress(band.cut((await read(from, to)) as Reals), across);
    // A failure is reported when its turn comes.
    next.catch(() => undefined);
    if (pending) yield { first: (row - 1) * across, frames: await pending };
    pending = next;
  }
  if (pending) yield { first: (up - 1) * across, frames: await pending };
}

/** Fills `values` from a frame. Throws if the frame is of another kind, or its checksum is wrong. */
export function decompress(frame: Buffer, values: Reals): void {
  const size = values.byteLength;
  if (frame[2] !== (SHUFFLED | UNSPLIT | ZLIB) || frame.readUInt32LE(4) !== size) {
    throw new Error('not a tile as freshet compresses them');
  }
  const planes = inflateSync(frame.subarray(PREAMBLE), { maxOutputLength: size, chunkSize: size + 64 });
  if (planes.length !== size) throw new Error('too short');
  unshuffle(planes, values);
}
