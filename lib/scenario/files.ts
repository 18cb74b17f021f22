import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import * as z from 'zod';
import {
  emitWarning,
  type FileKind,
  FreshetError,
  fileKindOf,
  formatPath,
  formsOf,
  invalidFile,
  optionsObject,
  parseOptions,
  partsOf,
  type Quantity,
} from '../core/index.js';
import {
  contentOf,
  isFolder,
  isRecord,
  nameOfRaster,
  rasterPathSchema,
  readFileSeries,
  readPoints,
  readRaster,
  readRasterHeader,
  readRasterSchema,
  readVectorsInMetres,
  seriesShape,
} from '../formats/index.js';
import type { Bounds } from '../geometry/index.js';
import type { Grid, Raster } from '../raster/index.js';
import { Calendar, type NamedSeries } from './calendar.js';

type Schema = z.core.$ZodType;
type Path = readonly (string | number)[];

/** Where a scenario's files are, and the CRS that its vectors must be in. */
export interface FileContext {
  folder: string;
  crs?: string;
  /** For the cells of a raster that lie askew, unless its reference says. */
  method?: 'bilinear';
  /** Hears of a datum shift, or of anything that a reader left out. */
  onWarning?: (message: string) => void;
  /** Places series in time. Without one, each counts from its own first row. */
  calendar?: Calendar;
  /** The key of the scenario under which all these files stand, if they are those of a part of it. */
  under?: string;
  /** Reads nothing but series, and only into the calendar. */
  isSurvey?: boolean;
  /** Reads a raster in place of `read`, which takes a box to crop to. */
  readPart?(grid: Grid, read: (crop?: Bounds) => Promise<Raster>): Promise<Raster>;
}

const file = z.string().min(1);
const name = z.string().min(1).optional();
export const rasterFile = optionsObject({ file: rasterPathSchema, ...readRasterSchema.shape });
export const seriesFile = optionsObject({ file, ...seriesShape, scale: z.number().default(1) });
export const geometryFile = optionsObject({ file, layer: name, unit: name });

export function locate(folder: string, name: string): string {
  const [asTyped, fromWindows] = [name, name.replaceAll('\\', '/')].map((path) =>
    isAbsolute(path) ? path : join(folder, path),
  );
  return existsSync(asTyped) ? asTyped : fromWindows;
}

async function loadSeries(quantity: Quantity, reference: unknown, context: FileContext): Promise<unknown> {
  const { folder, calendar = new Calendar({}, context.onWarning ?? emitWarning), under = '' } = context;
  const { file, scale, ...options } = parseOptions(seriesFile, reference, 'file');
  const path = locate(folder, file);
  const read = async (): Promise<NamedSeries> => ({
    ...(await readFileSeries(path, { ...options, quantity })),
    path,
    hasOwnStart: options.start !== undefined,
  });
  const series = await calendar.remember([path, quantity, options], read);
  if (context.isSurvey) return undefined;
  return calendar.rowsOf(series, under).map(([time, value]) => [time, value * scale]);
}

async function load(what: FileKind, reference: unknown, context: FileContext): Promise<unknown> {
  const { folder, crs, method, onWarning, readPart } = context;
  if (what.kind === 'series') return loadSeries(what.quantity, reference, context);
  if (context.isSurvey) return undefined;
  if (what.kind === 'raster') {
    const { file, ...options } = parseOptions(rasterFile, reference, 'file');
    const path = typeof file === 'string' ? locate(folder, file) : file.map((one) => locate(folder, one));
    const { grid, georeferenced } = await readRasterHeader(path, options);
    if (!georeferenced) {
      throw invalidFile(nameOfRaster(path), 'it has no georeference, so the size of its cells is not known');
    }
    const read = (crop = options.crop): Promise<Raster> =>
      readRaster(path, { method, ...options, crop, onWarning });
    return readPart ? readPart(grid, read) : read();
  }
  if (what.kind === 'mesh') {
    const { file, layer } = parseOptions(geometryFile, reference, 'file');
    return (await import('../mesh/index.js')).readMesh(locate(folder, file), { layer, onWarning });
  }
  const { file, layer, unit } = parseOptions(geometryFile, reference, 'file');
  const [path, options] = [locate(folder, file), { crs, layer, unit, onWarning }];
  if (what.kind !== 'points') return readVectorsInMetres(path, { ...options, as: what.kind });
  return (await readPoints(path, options)).map(({ name, x, y }) => ({ name, x, y }));
}

/** Text with no extension is more likely a mistyped number than a path, and the schema words that better. */
export function referenceIn(value: unknown): Record<string, unknown> | undefined {
  if (typeof value === 'string')
    return /\.[a-z]\w*$/i.test(value.trim()) ? { file: value.trim() } : undefined;
  return isRecord(value) && 'file' in value ? value : undefined;
}

/** A raster may also be a list of tiles, or a folder of them. */
async function tilesIn(value: unknown, folder: string): Promise<Record<string, unknown> | undefined> {
  const isList =
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((item) => typeof item === 'string' && referenceIn(item));
  return isList || (typeof value === 'string' && value.trim() && (await isFolder(locate(folder, value))))
    ? { file: value }
    : undefined;
}

/** Where several kinds of file would do, the file tells which it is. */
async function loadAny(
  kinds: readonly FileKind[],
  reference: Record<string, unknown>,
  context: FileContext,
): Promise<unknown> {
  if (kinds.length === 1 || typeof reference.file !== 'string')
    return load(
      (Array.isArray(reference.file) && kinds.find(({ kind }) => kind === 'raster')) || kinds[0],
      reference,
      context,
    );
  const content = await contentOf(locate(context.folder, reference.file));
  const isGrid = content === 'raster' || /\.xyz(\.gz)?$/i.test(reference.file);
  const fitting = kinds.filter(
    ({ kind }) => (kind === 'raster') === isGrid && (kind !== 'series' || content === 'table'),
  );
  return load(fitting[0] ?? kinds[0], reference, context);
}

async function resolve(
  schemas: readonly Schema[],
  value: unknown,
  path: Path,
  context: FileContext,
): Promise<unknown> {
  const forms = schemas.flatMap(formsOf);
  if (forms.length === 0) return value;
  const kinds = forms.flatMap((form) => fileKindOf(form) ?? []);
  const takesRaster = kinds.some(({ kind }) => kind === 'raster');
  const reference = referenceIn(value) ?? (takesRaster ? await tilesIn(value, context.folder) : undefined);
  if (reference && kinds.length > 0) {
    if (context.isSurvey && !kinds.some(({ kind }) => kind === 'series')) return undefined;
    return loadAny(kinds, reference, { under: String(path[0]), ...context }).catch((error: unknown) => {
      if (!(error instanceof FreshetError)) throw error;
      throw new FreshetError(error.code, `${formatPath(path)}: ${error.message}`, { cause: error });
    });
  }
  if (Array.isArray(value)) {
    const elements = partsOf(forms, value);
    const items = [];
    for (const [k, item] of value.entries()) items.push(await resolve(elements, item, [...path, k], context));
    return items;
  }
  if (!isRecord(value) || Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) !== null) return value;
  const entries = [];
  for (const [key, part] of Object.entries(value)) {
    entries.push([key, await resolve(partsOf(forms, value, key), part, [...path, key], context)]);
  }
  return Object.fromEntries(entries);
}

/** Reads the files that options name, wherever their schema takes a raster, shapes, points or a series. */
export async function readNamedFiles(
  schema: Schema,
  options: Record<string, unknown>,
  context: FileContext,
): Promise<Record<string, unknown>> {
  return Object(await resolve([schema], options, [], context));
}

/** Lets a calendar see the dates of all the series that options name, before any is placed. */
export async function surveySeries(
  schema: Schema,
  options: Record<string, unknown>,
  folder: string,
  calendar: Calendar,
): Promise<void> {
  await resolve([schema], options, [], { folder, calendar, isSurvey: true });
}
