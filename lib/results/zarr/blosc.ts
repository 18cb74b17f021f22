// Blosc 1 frames of one block, shuffled and deflated. It is the only standard Zarr codec that groups the
// bytes of floats by significance, and this subset of it is read with nothing but Node's zlib.
import { deflateSync, inflateSync } from 'node:zlib';
import { addon } from '../../native/index.js';
import { type Reals, wordsOf } from './tiles.js';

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

function frameOf(values: Reals, deflated: Uint8Array): Uint8Array[] {
  const size = values.byteLength;
  // Blosc takes a block of exactly its own size for one that is not compressed.
  const stream = deflated.length === size ? deflateSync(inflateSync(deflated), { level: 0 }) : deflated;
  const preamble = Buffer.allocUnsafe(PREAMBLE);
  preamble.set([2, 1, SHUFFLED | UNSPLIT | ZLIB, values.BYTES_PER_ELEMENT]);
  for (const [k, value] of [size, size, PREAMBLE + stream.length, HEADER + 4, stream.length].entries()) {
    preamble.writeUInt32LE(value, 4 + 4 * k);
  }
  return [preamble, stream];
}

const TILES_AT_ONCE = 512;

/** The frame of each tile, in pieces. The work is done off this thread. */
export async function compress(tiles: readonly Reals[]): Promise<Uint8Array[][]> {
  const frames: Uint8Array[][] = [];
  for (let first = 0; first < tiles.length; first += TILES_AT_ONCE) {
    const batch = tiles.slice(first, first + TILES_AT_ONCE);
    const { streams, ends } = await addon().deflateTiles(batch);
    frames.push(...batch.map((values, k) => frameOf(values, streams.subarray(ends[k - 1] ?? 0, ends[k]))));
  }
  return frames;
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
