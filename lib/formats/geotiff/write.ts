import { type FileHandle, open } from 'node:fs/promises';
import { replaceFile } from '../../core/index.js';
import {
  ARRAY_CLASSES,
  inRows,
  isFloatType,
  type Raster,
  type RasterData,
  type RasterRows,
} from '../../raster/index.js';
import { removeDerived } from '../sidecars.js';
import { BLOCKS_AT_ONCE } from './blocks.js';
import { crsToKeys } from './crs-keys.js';
import { TAG } from './directory.js';
import { KEY, packGeoKeys } from './geokeys.js';
import { SAMPLE_TYPES } from './layout.js';
import { unitMetadata } from './metadata.js';
import { framed, LAYOUT_NOTE, overviewsOf, TILE_SIDE } from './overviews.js';
import { type Packing, quickPacking, tightPacking } from './packing.js';
import { encodeHead, type Field } from './write-directory.js';

const DEFLATE = 8;
const PIXEL_IS_AREA = 1;
const REDUCED = 1;

/** TIFF wants a multiple of 16. */
const tileSide = (cells: number): number => Math.min(TILE_SIDE, 16 * Math.ceil(cells / 16));

const short = (...values: number[]): Field => ({ type: 'short', values });
const long = (value: number): Field => ({ type: 'long', values: [value] });
const double = (...values: number[]): Field => ({ type: 'double', values });

interface Layout {
  /** Adds overviews, and lays the file out for reading over a network. */
  cloudOptimised?: boolean;
  /** The file is a BigTIFF if it would pass this many bytes. */
  classicLimit?: number;
}

function fieldsOf(
  { grid, type, nodata, unit }: RasterRows,
  { predictor }: Packing,
  isOverview: boolean,
): Map<number, Field> {
  const [format, bits] = SAMPLE_TYPES[type];
  const fields = new Map<number, Field>([
    [TAG.width, long(grid.nx)],
    [TAG.height, long(grid.ny)],
    [TAG.bitsPerSample, short(bits)],
    [TAG.compression, short(DEFLATE)],
    [TAG.photometric, short(1)],
    [TAG.samplesPerPixel, short(1)],
    [TAG.planarConfiguration, short(1)],
    [TAG.predictor, short(predictor)],
    [TAG.tileWidth, short(tileSide(grid.nx))],
    [TAG.tileHeight, short(tileSide(grid.ny))],
    [TAG.sampleFormat, short(format)],
  ]);
  if (isFloatType(type) || nodata !== undefined) fields.set(TAG.gdalNodata, String(nodata ?? 'nan'));
  if (isOverview) return fields.set(TAG.subfileType, long(REDUCED));
  fields.set(TAG.pixelScale, double(grid.dx, grid.dy, 0));
  fields.set(TAG.tiepoints, double(0, 0, 0, grid.x0, grid.y0 + grid.ny * grid.dy, 0));
  if (unit) fields.set(TAG.gdalMetadata, unitMetadata(unit));
  if (grid.crs) {
    const { entries, doubles, texts } = packGeoKeys(crsToKeys(grid.crs).set(KEY.rasterType, PIXEL_IS_AREA));
    fields.set(TAG.geoKeys, short(...entries));
    if (doubles.length > 0) fields.set(TAG.geoDoubles, double(...doubles));
    if (texts) fields.set(TAG.geoTexts, texts);
  }
  return fields;
}

/** The tiles from the north-west, row by row, padded with zeros. Each lasts until the next is asked for. */
async function* tilesOf({ grid: { nx, ny }, read, type }: RasterRows): AsyncGenerator<RasterData> {
  const [width, height] = [tileSide(nx), tileSide(ny)];
  const tile = new ARRAY_CLASSES[type](width * height);
  for (let top = 0; top < ny; top += height) {
    const rows = Math.min(height, ny - top);
    const data = await read(ny - top - rows, ny - top);
    for (let left = 0; left < nx; left += width) {
      const length = Math.min(width, nx - left);
      if (length < width || rows < height) tile.fill(0);
      for (let row = 0; row < rows; row++) {
        const start = (rows - 1 - row) * nx + left;
        tile.set(data.subarray(start, start + length), row * width);
      }
      yield tile;
    }
  }
}

/** Compresses a few tiles ahead, and appends them in order. Returns their lengths. */
async function appendTiles(
  handle: FileHandle,
  raster: RasterRows,
  { pack }: Packing,
  isFramed: boolean,
): Promise<number[]> {
  const byteCounts: number[] = [];
  const queue: Promise<Uint8Array>[] = [];
  const appendOldest = async (): Promise<void> => {
    for (const bytes of await Promise.all(queue.splice(0, 1))) {
      await handle.appendFile(isFramed ? framed(bytes) : bytes);
      byteCounts.push(bytes.length);
    }
  };
  for await (const tile of tilesOf(raster)) {
    const compressed = pack(tile, tileSide(raster.grid.nx));
    // A failure is reported when its turn comes, not as an unhandled rejection before.
    compressed.catch(() => undefined);
    if (queue.push(compressed) >= BLOCKS_AT_ONCE) await appendOldest();
  }
  while (queue.length > 0) await appendOldest();
  return byteCounts;
}

function withTiles(fields: Map<number, Field>, offsets: number[], byteCounts: number[]): Map<number, Field> {
  return fields
    .set(TAG.tileOffsets, { type: 'offset', values: offsets })
    .set(TAG.tileByteCounts, { type: 'long', values: byteCounts });
}

/** Writes one band in deflated tiles. */
export async function writeGeoTiffRows(
  path: string,
  raster: RasterRows,
  { cloudOptimised = false, classicLimit = 2 ** 32 - 1 }: Layout = {},
): Promise<void> {
  const images = [raster, ...(cloudOptimised ? overviewsOf(raster) : [])];
  // A tight packing wins back the room that the overviews take.
  const packing = cloudOptimised
    ? await tightPacking(raster, tileSide(raster.grid.nx))
    : quickPacking(raster.type);
  const directories = images.map((image, k) => {
    const { nx, ny } = image.grid;
    const blanks = new Array<number>(Math.ceil(nx / tileSide(nx)) * Math.ceil(ny / tileSide(ny))).fill(0);
    return withTiles(fieldsOf(image, packing, k > 0), blanks, blanks);
  });
  const [note, frame] = cloudOptimised ? [LAYOUT_NOTE, 4] : ['', 0];
  await replaceFile(path, async (temporary) => {
    const handle = await open(temporary, 'w');
    try {
      // Room for the larger head, so that the choice between the two can wait until the size is known.
      let end = encodeHead(directories, note, true).length;
      await handle.appendFile(Buffer.alloc(end));
      for (const [k, image] of [...images.entries()].reverse()) {
        const byteCounts = await appendTiles(handle, image, packing, cloudOptimised);
        const offsets = byteCounts.map((count) => {
          end += count + 2 * frame;
          return end - count - frame;
        });
        withTiles(directories[k], offsets, byteCounts);
      }
      const head = encodeHead(directories, note, end > classicLimit);
      await handle.write(head, 0, head.length, 0);
    } finally {
      await handle.close();
    }
  });
  await removeDerived(path);
}

export function writeGeoTiff(
  path: string,
  raster: Raster,
  classicLimit?: number,
  cloudOptimised?: boolean,
): Promise<void> {
  return writeGeoTiffRows(path, inRows(raster), { classicLimit, cloudOptimised });
}
