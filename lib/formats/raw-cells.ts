import { type FileHandle, open, stat } from 'node:fs/promises';
import { invalidFile, replaceFile } from '../core/index.js';
import { ARRAY_CLASSES, allocate, type RasterData, type RasterType } from '../raster/index.js';
import type { Window } from './raster-format.js';

/** Where the cells of one band stand in a file of bare numbers. */
export interface RawLayout {
  readonly type: RasterType;
  readonly bigEndian?: boolean;
  /** The byte at which cell (0, 0), in the south-west, starts. */
  readonly start: number;
  /** Bytes from a cell to its eastern neighbour. */
  readonly east: number;
  /** Bytes from a cell to its northern neighbour; negative where the northern row comes first. */
  readonly north: number;
}

const CHUNK_BYTES = 2 ** 22;
/** Reading past this many unwanted bytes is quicker than another call. */
const LARGEST_SKIP = 2 ** 16;

export const sizeOfType = (type: RasterType): number => ARRAY_CLASSES[type].BYTES_PER_ELEMENT;

export const bytesOf = (data: RasterData): Buffer =>
  Buffer.from(data.buffer, data.byteOffset, data.byteLength);

/** Refuses a file whose length is not what its header implies. `cells` describes them. */
export async function requireLength(path: string, bytes: number, cells: string): Promise<void> {
  const { size } = await stat(path);
  if (size === bytes) return;
  const fault = size < bytes ? 'the file is cut short or its header is wrong' : 'its header does not fit it';
  throw invalidFile(path, `${fault}: ${cells} take ${bytes} bytes, and it has ${size}`);
}

async function fill(path: string, handle: FileHandle, bytes: Buffer, position: number): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    const { bytesRead } = await handle.read(bytes, done, bytes.length - done, position + done);
    if (bytesRead === 0) throw invalidFile(path, 'the file is cut short');
    done += bytesRead;
  }
}

/** Reads a window, a few lines of the file at a time, so that memory follows the window. */
export async function readRawCells(path: string, layout: RawLayout, window: Window): Promise<RasterData> {
  const { type, east, north } = layout;
  const { nx, ny } = window.grid;
  const size = sizeOfType(type);
  const data = allocate(type, nx * ny, `${path}, at ${nx} × ${ny} cells,`);
  const corner = layout.start + window.i0 * east + window.j0 * north;
  // A line is a row or, in C order, a column.
  const inRows = east <= Math.abs(north);
  const [lines, length, step, lineStep] = inRows ? [ny, nx, east, north] : [nx, ny, north, east];
  const [outStep, outLineStep] = inRows ? [1, nx] : [nx, 1];
  const [lineBytes, stride, hop] = [(length - 1) * step + size, Math.abs(lineStep), step / size];
  const atOnce = stride - lineBytes > LARGEST_SKIP ? 1 : Math.min(lines, Math.ceil(CHUNK_BYTES / stride));
  const chunk = allocate(type, ((atOnce - 1) * stride + lineBytes) / size, `one row of ${path}`);
  const handle = await open(path);
  try {
    for (let first = 0; first < lines; first += atOnce) {
      const count = Math.min(atOnce, lines - first);
      const lowest = lineStep < 0 ? first + count - 1 : first;
      const bytes = bytesOf(chunk).subarray(0, (count - 1) * stride + lineBytes);
      await fill(path, handle, bytes, corner + lowest * lineStep);
      if (layout.bigEndian && size > 1) bytes[size === 2 ? 'swap16' : size === 4 ? 'swap32' : 'swap64']();
      for (let line = first; line < first + count; line++) {
        const [from, to] = [((line - lowest) * lineStep) / size, line * outLineStep];
        if (inRows && hop === 1) data.set(chunk.subarray(from, from + length), to);
        else for (let at = 0; at < length; at++) data[to + at * outStep] = chunk[from + at * hop];
      }
    }
  } finally {
    await handle.close();
  }
  return data;
}

/** The bytes of an array in pieces, with `mark` in place of NaN. The array is left unchanged. */
export function* markedBytes(data: RasterData, mark = Number.NaN): Generator<Buffer> {
  const step = CHUNK_BYTES / data.BYTES_PER_ELEMENT;
  const { isNaN: isMissing } = Number;
  for (let first = 0; first < data.length; first += step) {
    const part = isMissing(mark) ? data.subarray(first, first + step) : data.slice(first, first + step);
    if (!isMissing(mark)) for (let at = 0; at < part.length; at++) if (isMissing(part[at])) part[at] = mark;
    yield bytesOf(part);
  }
}

/** Writes pieces one after another, under a temporary name. */
export function writePieces(path: string, pieces: Iterable<Uint8Array>): Promise<void> {
  return replaceFile(path, async (temporary) => {
    const handle = await open(temporary, 'w');
    try {
      for (const piece of pieces) await handle.appendFile(piece);
    } finally {
      await handle.close();
    }
  });
}
