import { invalidFile } from '../../core/index.js';
import type { RasterType } from '../../raster/index.js';
import { unsupportedFile } from '../refusals.js';
import { type Directory, numberTag, TAG, type TiffFile } from './directory.js';

/** SampleFormat and BitsPerSample of each element type. */
export const SAMPLE_TYPES: Record<RasterType, readonly [number, number]> = {
  uint8: [1, 8],
  uint16: [1, 16],
  uint32: [1, 32],
  int8: [2, 8],
  int16: [2, 16],
  int32: [2, 32],
  float32: [3, 32],
  float64: [3, 64],
};

export type Compression = 'none' | 'lzw' | 'deflate' | 'packbits' | 'lerc' | 'zstd';

/** Each compression, with the most by which it can shrink a block. */
const COMPRESSIONS: Record<number, [Compression, number] | undefined> = {
  1: ['none', 1],
  5: ['lzw', 4096],
  8: ['deflate', 1040],
  32946: ['deflate', 1040],
  32773: ['packbits', 64],
  34887: ['lerc', Number.POSITIVE_INFINITY],
  50000: ['zstd', 2 ** 16],
};

const REFUSED: Record<number, string> = {
  6: 'JPEG',
  7: 'JPEG',
  34925: 'LZMA',
  50001: 'WebP',
  50002: 'JPEG XL',
};

/** How an image is cut into blocks, which are tiles or strips, and how these are stored. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly bands: number;
  readonly type: RasterType;
  /** Bits of one stored sample; 1 in a mask. */
  readonly bits: number;
  /** Samples of one pixel in a block: all bands, or 1 where each band has its own blocks. */
  readonly interleaved: number;
  readonly tiled: boolean;
  readonly blockWidth: number;
  readonly blockHeight: number;
  readonly blocksAcross: number;
  readonly blocksDown: number;
  readonly rowBytes: number;
  readonly offsets: Float64Array;
  /** 0 for a block that a sparse file leaves out. */
  readonly byteCounts: Float64Array;
  readonly compression: Compression;
  readonly predictor: number;
  /** The second compression around LERC: 0 none, 1 deflate, 2 ZSTD. */
  readonly lercWrapper: number;
}

/** Rows stored in the blocks of one row of blocks. Tiles are padded; the last strip is not. */
export function storedRows(layout: Layout, blockRow: number): number {
  const { tiled, blockHeight, height } = layout;
  return tiled ? blockHeight : Math.min(blockHeight, height - blockRow * blockHeight);
}

function sampleType(path: string, directory: Directory): { type: RasterType; bits: number } {
  const bits = numberTag(directory, TAG.bitsPerSample) ?? 1;
  const format = numberTag(directory, TAG.sampleFormat) ?? 1;
  const uniform = [TAG.bitsPerSample, TAG.sampleFormat].every(
    (tag) => new Set(directory.numbers.get(tag)).size <= 1,
  );
  if (!uniform) throw unsupportedFile(path, 'its bands have different element types');
  const types = Object.keys(SAMPLE_TYPES) as RasterType[];
  const type = bits === 1 ? 'uint8' : types.find((name) => `${SAMPLE_TYPES[name]}` === `${format},${bits}`);
  if (type) return { type, bits };
  const kind = ['unsigned integers', 'integers', 'floats'][format - 1] ?? 'complex or untyped numbers';
  throw unsupportedFile(
    path,
    `its cells are ${bits}-bit ${kind}; convert them to one of ${types.join(', ')}`,
  );
}

/** Refuses a header that promises more than the file can hold, before anything is allocated for it. */
function checkBlocks(file: TiffFile, layout: Layout, greatestRatio: number): void {
  const { width, height, blocksAcross, blocksDown, offsets, byteCounts } = layout;
  const count = blocksAcross * blocksDown * (layout.bands / layout.interleaved);
  const claim = `the header is damaged: ${width} × ${height} cells need`;
  if (offsets.length !== count || byteCounts.length !== count) {
    throw invalidFile(
      file.path,
      `${claim} ${count} blocks, and it lists ${Math.min(offsets.length, byteCounts.length)}`,
    );
  }
  for (let block = 0; block < count; block++) {
    if (byteCounts[block] === 0) continue;
    file.requireRange(offsets[block], byteCounts[block], 'a block of cells');
    const needed = layout.rowBytes * storedRows(layout, Math.floor(block / blocksAcross) % blocksDown);
    if (byteCounts[block] * greatestRatio < needed) {
      throw invalidFile(file.path, `${claim} ${needed} bytes in a block that stores ${byteCounts[block]}`);
    }
  }
}

/** The checked layout of one image. */
export function layoutOf(file: TiffFile, directory: Directory): Layout {
  const { path } = file;
  const size = (name: keyof typeof TAG, absent?: number): number => {
    const value = numberTag(directory, TAG[name]) ?? absent;
    if (value !== undefined && Number.isSafeInteger(value) && value > 0) return value;
    throw invalidFile(path, `the header is damaged: ${name} is ${value ?? 'missing'}`);
  };
  const [width, height, bands] = [size('width'), size('height'), size('samplesPerPixel', 1)];
  const code = size('compression', 1);
  const known = COMPRESSIONS[code];
  if (!known) {
    throw unsupportedFile(
      path,
      `its compression (${REFUSED[code] ?? code}) cannot be read; save it with deflate or LZW`,
    );
  }
  if (
    size('orientation', 1) !== 1 ||
    size('fillOrder', 1) !== 1 ||
    numberTag(directory, TAG.photometric) === 6
  ) {
    throw unsupportedFile(path, 'it is stored mirrored, with reversed bits or as a YCbCr picture');
  }
  const [compression, greatestRatio] = known;
  const { type, bits } = sampleType(path, directory);
  const predictor = ['lzw', 'deflate', 'zstd'].includes(compression) ? size('predictor', 1) : 1;
  if (predictor > 3 || (predictor > 1 && bits === 1))
    throw unsupportedFile(path, `predictor ${predictor} cannot be read`);
  const tiled = directory.numbers.has(TAG.tileWidth);
  const blockWidth = tiled ? size('tileWidth') : width;
  const blockHeight = tiled ? size('tileHeight') : Math.min(size('rowsPerStrip', height), height);
  const interleaved = size('planarConfiguration', 1) === 2 ? 1 : bands;
  const list = (tile: number, strip: number): Float64Array =>
    directory.numbers.get(tile) ?? directory.numbers.get(strip) ?? new Float64Array();
  const layout: Layout = {
    ...{
      width,
      height,
      bands,
      type,
      bits,
      interleaved,
      tiled,
      blockWidth,
      blockHeight,
      compression,
      predictor,
    },
    blocksAcross: Math.ceil(width / blockWidth),
    blocksDown: Math.ceil(height / blockHeight),
    rowBytes: Math.ceil((blockWidth * interleaved * bits) / 8),
    offsets: list(TAG.tileOffsets, TAG.stripOffsets),
    byteCounts: list(TAG.tileByteCounts, TAG.stripByteCounts),
    lercWrapper: directory.numbers.get(TAG.lercParameters)?.[1] ?? 0,
  };
  checkBlocks(file, layout, greatestRatio);
  return layout;
}
