import { promisify } from 'node:util';
import { inflate } from 'node:zlib';
import type { Layout } from './layout.js';

const CLEAR = 256;
const END = 257;
const CODES = 4096;

/** TIFF 6.0, section 13. Every entry of the table is a stretch of the output, so none is stored twice. */
function decodeLzw(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  const starts = new Uint32Array(CODES);
  const lengths = new Uint16Array(CODES);
  let next = END + 1;
  let width = 9;
  let bits = 0;
  let held = 0;
  let written = 0;
  let previous = 0;
  for (let read = 0; written < size; ) {
    for (; held < width && read < input.length; held += 8) bits = (bits << 8) | input[read++];
    if (held < width) break;
    held -= width;
    const code = (bits >>> held) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      next = END + 1;
      width = 9;
      previous = 0;
      continue;
    }
    if (previous > 0 && next < CODES) {
      starts[next] = written - previous;
      lengths[next++] = previous + 1;
      if (next + 1 === 1 << width && width < 12) width++;
    }
    if (code >= next) throw new Error('an LZW code is not in the table');
    if (code < CLEAR) {
      output[written++] = code;
      previous = 1;
    } else {
      previous = lengths[code];
      const end = Math.min(written + previous, size);
      for (let from = starts[code]; written < end; ) output[written++] = output[from++];
    }
  }
  return output.subarray(0, written);
}

/** TIFF 6.0, section 9. */
function decodePackBits(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let written = 0;
  for (let read = 0; read + 1 < input.length && written < size; ) {
    const header = input[read++];
    if (header < 128) {
      const run = input.subarray(read, read + Math.min(header + 1, size - written));
      output.set(run, written);
      read += header + 1;
      written += run.length;
    } else if (header > 128) {
      output.fill(input[read++], written, written + 257 - header);
      written += 257 - header;
    }
  }
  return output.subarray(0, written);
}

/** With room for the whole block, zlib finishes in one trip to its thread. */
const decodeDeflate = (input: Uint8Array, size: number): Promise<Uint8Array> =>
  promisify(inflate)(input, { chunkSize: Math.min(size + 64, 2 ** 30), maxOutputLength: size });

type Decoder = (input: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>;

/** Decodes into a buffer of known size: the package's streaming decoder never returns from a damaged block. */
async function zstdDecoder(): Promise<Decoder> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  return (input, size) => decoder.decode(input, size);
}

/** LERC stores NaN as a mask beside the values, and may itself be compressed again. */
async function lercDecoder({ lercWrapper, type, interleaved }: Layout): Promise<Decoder> {
  const { default: lerc } = await import('lerc');
  const unwrap = lercWrapper === 2 ? await zstdDecoder() : lercWrapper === 1 ? decodeDeflate : undefined;
  return async (input, size) => {
    const blob = unwrap ? await unwrap(input, 2 * size + 4096) : input;
    const { pixels, mask } = lerc.decode(new Uint8Array(blob).buffer, { returnPixelInterleavedDims: true });
    const [values] = pixels;
    if (mask && type.startsWith('float')) {
      for (let at = 0; at < values.length; at++)
        if (!mask[Math.floor(at / interleaved)]) values[at] = Number.NaN;
    }
    return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  };
}

/** A function that expands one block to at most `size` bytes, and throws on damage. */
export async function decoderFor(layout: Layout): Promise<Decoder> {
  switch (layout.compression) {
    case 'none':
      return (input) => input;
    case 'lzw':
      return decodeLzw;
    case 'packbits':
      return decodePackBits;
    case 'deflate':
      return decodeDeflate;
    case 'zstd':
      return zstdDecoder();
    case 'lerc':
      return lercDecoder(layout);
  }
}
