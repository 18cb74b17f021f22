// Blosc 1 frames of one block, shuffled and deflated. It is the only standard Zarr codec that groups the
// bytes of floats by significance, and this subset of it needs nothing but Node's zlib.
import { promisify } from 'node:util';
import { constants, deflate, inflateSync } from 'node:zlib';
import { type Reals, wordsOf } from './tiles.js';

const HEADER = 16;
/** The header, the offset of the only block, and that block's length. */
const PREAMBLE = HEADER + 8;
const [SHUFFLED, UNSPLIT, ZLIB] = [0x01, 0x10, 3 << 5];

function shuffle(values: Reals): Uint8Array {
  const [words, count, step] = [wordsOf(values), values.length, values.BYTES_PER_ELEMENT / 4];
  const planes = Buffer.allocUnsafe(values.byteLength);
  for (let half = 0; half < step; half++) {
    for (let from = half, to = 4 * half * count; from < words.length; from += step, to++) {
      const word = words[from];
      planes[to] = word;
      planes[to + count] = word >> 8;
      planes[to + 2 * count] = word >> 16;
      planes[to + 3 * count] = word >> 24;
    }
  }
  return planes;
}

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

/** Deflates on Node's thread pool. Shuffled floats hold runs but few repeats, so none are searched for. */
export async function compress(values: Reals): Promise<Buffer> {
  const size = values.byteLength;
  const options = { strategy: constants.Z_RLE, level: 1, memLevel: 5, windowBits: 12, chunkSize: size + 256 };
  let stream = await promisify(deflate)(shuffle(values), options);
  // Blosc takes a block of exactly its own size for one that is not compressed.
  if (stream.length === size) stream = await promisify(deflate)(shuffle(values), { level: 0 });
  const frame = Buffer.allocUnsafe(PREAMBLE + stream.length);
  frame.set([2, 1, SHUFFLED | UNSPLIT | ZLIB, values.BYTES_PER_ELEMENT]);
  for (const [k, value] of [size, size, frame.length, HEADER + 4, stream.length].entries()) {
    frame.writeUInt32LE(value, 4 + 4 * k);
  }
  stream.copy(frame, PREAMBLE);
  return frame;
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
