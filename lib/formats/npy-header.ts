import { describeValue, invalidFile } from '../core/index.js';
import type { RasterType } from '../raster/index.js';
import { unsupportedFile } from './refusals.js';

export const MAGIC = '\x93NUMPY';
export const CODES: Record<RasterType, string> = {
  ...{ float32: 'f4', float64: 'f8', int8: 'i1', uint8: 'u1' },
  ...{ int16: 'i2', uint16: 'u2', int32: 'i4', uint32: 'u4' },
};

/** What the start of a `.npy` file says of its array. */
export interface NpyHeader {
  readonly type: RasterType;
  readonly bigEndian: boolean;
  readonly fortranOrder: boolean;
  readonly shape: number[];
  /** The byte at which the elements start. */
  readonly start: number;
}

/** Parses the first bytes of a `.npy` file of any version. `path` is for messages. */
export function parseNpyHeader(path: string, bytes: Buffer): NpyHeader {
  if (bytes.length < 12 || bytes.toString('latin1', 0, 6) !== MAGIC) {
    throw invalidFile(path, bytes.length < 12 ? 'the file is empty or cut short' : 'not a NumPy .npy file');
  }
  const start = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  if (start > bytes.length) throw invalidFile(path, 'the NumPy header is cut short or too long');
  const text = bytes.toString('latin1', 10, start);
  const [descr, order, shape] = [
    /'descr':\s*('[^']*'|\[)/,
    /'fortran_order':\s*(True|False)/,
    /'shape':\s*\(([\d\sL,]*)\)/,
  ].map((pattern) => pattern.exec(text)?.[1]);
  if (!descr || !order || shape === undefined) throw invalidFile(path, 'the NumPy header is damaged');
  const code = descr.slice(2, -1).replace('b1', 'u1');
  const type = (Object.keys(CODES) as RasterType[]).find((name) => CODES[name] === code);
  if (!type) {
    const got = descr === '[' ? 'records' : describeValue(descr.slice(1, -1));
    throw unsupportedFile(
      path,
      `expected float32, float64 or integers of up to 32 bits, got ${got}; convert it with astype`,
    );
  }
  const sizes = (shape.match(/\d+/g) ?? []).map(Number);
  return { type, bigEndian: descr[1] === '>', fortranOrder: order === 'True', shape: sizes, start };
}
