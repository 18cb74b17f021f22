import { z } from 'zod';
import { fileSystemError, invalidArgument, optionsObject, parseOptions } from '../core/index.js';
import { Raster } from '../raster/index.js';
import { esriAscii } from './esri-ascii/index.js';
import { geoTiff } from './geotiff/index.js';
import {
  type Extent,
  type RasterFormat,
  type RasterHeader,
  type RasterSource,
  windowOf,
} from './raster-format.js';
import { formatOf } from './refusals.js';

const FORMATS: readonly RasterFormat[] = [geoTiff, esriAscii];

/** Which part of a raster file to read. */
export interface ReadRasterOptions {
  /** Keeps the cells that overlap this box. */
  crop?: Extent;
  /** The band, counted from 1. Default: 1. */
  band?: number;
}

const optionsSchema = optionsObject({
  crop: optionsObject({ xMin: z.number(), yMin: z.number(), xMax: z.number(), yMax: z.number() })
    .refine(
      (box) => box.xMin < box.xMax && box.yMin < box.yMax,
      'expected xMin below xMax and yMin below yMax',
    )
    .optional(),
  band: z.int().min(1).default(1),
});

async function withSource<T>(path: string, use: (source: RasterSource) => T | Promise<T>): Promise<T> {
  const format = formatOf(path, FORMATS, 'a raster file');
  let source: RasterSource | undefined;
  try {
    source = await format.open(path);
    return await use(source);
  } catch (error) {
    throw fileSystemError(error, 'read', path);
  } finally {
    await source?.close();
  }
}

/** The grid, element type and number of bands of a raster file, without reading its cells. */
export function readRasterHeader(path: string): Promise<RasterHeader> {
  return withSource(path, ({ header }) => header);
}

/** Reads one band of a GeoTIFF or an ESRI ASCII grid. The extension chooses the format. */
export async function readRaster(path: string, options: ReadRasterOptions = {}): Promise<Raster> {
  const { crop, band } = parseOptions(optionsSchema, options, 'options');
  return withSource(path, (source) => {
    const { grid, bands } = source.header;
    if (band > bands) throw invalidArgument('band', `at most ${bands}, the number of bands in ${path}`, band);
    return source.read(windowOf(path, grid, crop), band - 1);
  });
}

/**
 * Writes a raster as a GeoTIFF or an ESRI ASCII grid. The extension chooses the format.
 * The data is not copied, so leave it unchanged until the promise settles.
 */
export async function writeRaster(path: string, raster: Raster): Promise<void> {
  const writable = FORMATS.filter((format): format is Required<RasterFormat> => format.write !== undefined);
  const format = formatOf(path, writable, 'a raster to write');
  if (!(raster instanceof Raster)) throw invalidArgument('raster', 'a Raster', raster);
  try {
    await format.write(path, raster);
  } catch (error) {
    throw fileSystemError(error, 'write', path);
  }
}
