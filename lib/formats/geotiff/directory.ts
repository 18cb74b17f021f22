import type { FileHandle } from 'node:fs/promises';
import { invalidFile } from '../../core/index.js';

/** The tags in use, from TIFF 6.0, GeoTIFF 1.1 and GDAL. */
export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  pixelScale: 33550,
  tiepoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoTexts: 34737,
  gdalMetadata: 42112,
  gdalNodata: 42113,
  lercParameters: 50674,
} as const;

const WANTED = new Set<number>(Object.values(TAG));
const MOST_IMAGES = 64;
const TEXT = 2;

type Getter = (view: DataView, at: number, little: boolean) => number;

/** Size and reader of each field type. */
const FIELDS: Record<number, [number, Getter] | undefined> = {
  1: [1, (view, at) => view.getUint8(at)],
  2: [1, (view, at) => view.getUint8(at)],
  3: [2, (view, at, little) => view.getUint16(at, little)],
  4: [4, (view, at, little) => view.getUint32(at, little)],
  8: [2, (view, at, little) => view.getInt16(at, little)],
  9: [4, (view, at, little) => view.getInt32(at, little)],
  11: [4, (view, at, little) => view.getFloat32(at, little)],
  12: [8, (view, at, little) => view.getFloat64(at, little)],
  16: [8, (view, at, little) => Number(view.getBigUint64(at, little))],
  17: [8, (view, at, little) => Number(view.getBigInt64(at, little))],
};

/** The tags of one image. */
export interface Directory {
  readonly numbers: Map<number, Float64Array>;
  readonly texts: Map<number, Buffer>;
}

/** An open TIFF. No read passes its end, so no header can make us allocate more than the file holds. */
export class TiffFile {
  littleEndian = true;
  private big = false;

  constructor(
    readonly path: string,
    private readonly handle: FileHandle,
    readonly size: number,
  ) {}

  requireRange(offset: number, length: number, what: string): void {
    if (offset >= 0 && length >= 0 && offset + length <= this.size) return;
    const ends = `${what} ends at byte ${offset + length}, and the file has ${this.size}`;
    throw invalidFile(this.path, `the file is cut short or damaged: ${ends}`);
  }

  async bytes(offset: number, length: number, what: string): Promise<Buffer> {
    this.requireRange(offset, length, what);
    const bytes = Buffer.allocUnsafeSlow(length);
    for (let done = 0; done < length; ) {
      const { bytesRead } = await this.handle.read(
        bytes,
        done,
        Math.min(length - done, 2 ** 30),
        offset + done,
      );
      if (bytesRead === 0) throw invalidFile(this.path, 'the file shrank while it was read');
      done += bytesRead;
    }
    return bytes;
  }

  /** The main image, then its overviews and masks. */
  async directories(): Promise<Directory[]> {
    const start = await this.bytes(0, Math.min(this.size, 16), 'the header');
    const signature = start.toString('hex', 0, 4);
    if (!/^(49492[ab]00|4d4d002[ab])$/.test(signature)) {
      throw invalidFile(
        this.path,
        this.size ? 'not a TIFF: it does not start like one' : 'the file is empty',
      );
    }
    this.littleEndian = signature.startsWith('49');
    this.big = signature.includes('2b');
    const word = this.big ? 8 : 4;
    this.requireRange(word, word, 'the header');
    const found = new Map<number, Directory>();
    let offset = this.unsigned(start, word, word);
    while (offset !== 0 && !found.has(offset) && found.size < MOST_IMAGES) {
      const { directory, next } = await this.directoryAt(offset);
      found.set(offset, directory);
      offset = next;
    }
    if (found.size === 0) throw invalidFile(this.path, 'the TIFF holds no image');
    return [...found.values()];
  }

  private unsigned(bytes: Buffer, at: number, size: number): number {
    if (size === 8) return Number(this.littleEndian ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
    return this.littleEndian ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  }

  private async directoryAt(offset: number): Promise<{ directory: Directory; next: number }> {
    const [countSize, word] = this.big ? [8, 8] : [2, 4];
    const entrySize = 4 + 2 * word;
    const count = this.unsigned(await this.bytes(offset, countSize, 'a list of tags'), 0, countSize);
    if (count > 0xffff) throw invalidFile(this.path, `the header is damaged: it claims ${count} tags`);
    const entries = await this.bytes(offset + countSize, count * entrySize + word, 'a list of tags');
    const directory: Directory = { numbers: new Map(), texts: new Map() };
    for (let at = 0; at < count * entrySize; at += entrySize) {
      const [tag, type] = [this.unsigned(entries, at, 2), this.unsigned(entries, at + 2, 2)];
      if (!WANTED.has(tag) || directory.numbers.has(tag) || directory.texts.has(tag)) continue;
      const field = FIELDS[type];
      if (!field) throw invalidFile(this.path, `the header is damaged: tag ${tag} has field type ${type}`);
      const [size, get] = field;
      const length = this.unsigned(entries, at + 4, word);
      const inline = at + 4 + word;
      const bytes =
        length * size <= word
          ? entries.subarray(inline, inline + length * size)
          : await this.bytes(this.unsigned(entries, inline, word), length * size, `tag ${tag}`);
      if (type === TEXT) directory.texts.set(tag, bytes);
      else {
        const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
        directory.numbers.set(
          tag,
          new Float64Array(length).map((_, index) => get(view, index * size, this.littleEndian)),
        );
      }
    }
    return { directory, next: this.unsigned(entries, count * entrySize, word) };
  }
}

/** The first value of a numeric tag. */
export const numberTag = (directory: Directory, tag: number): number | undefined =>
  directory.numbers.get(tag)?.[0];

/** A text tag, without its terminator. */
export const textTag = (directory: Directory, tag: number): string | undefined =>
  directory.texts.get(tag)?.toString().split('\0')[0];
