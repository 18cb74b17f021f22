import { FreshetError, fileSystemError, invalidFile } from '../../core/index.js';
import {
  allocate,
  canHold,
  isFloatType,
  Raster,
  type RasterData,
  type RasterType,
} from '../../raster/index.js';
import { applyMeaning, type BandNotes, isScaled, meaningOf } from '../band-notes.js';
import type { OpenRaster, RasterSource, Window } from '../raster-format.js';
import { type Box, readMosaic, type Tile } from './mosaic.js';

/** Along one axis: the first cell of the canvas that a tile covers, and the tile's cell under each centre. */
interface Span {
  readonly first: number;
  readonly cells: Int32Array;
}

/** The window's cells, and what stands for a missing one among them. */
interface Canvas {
  readonly box: Box;
  readonly data: RasterData;
  readonly stored: RasterType;
  readonly missing: number;
}

type Axis = readonly ['left', 'width'] | readonly ['top', 'height'];
const AXES: Axis[] = [
  ['left', 'width'],
  ['top', 'height'],
];

const overlaps = (a: Box, b: Box): boolean =>
  AXES.every(([start, size]) => a[start] < b[start] + b[size] && b[start] < a[start] + a[size]);

function spanOf([start, size]: Axis, canvas: Box, from: Box, to: Box, whole: Box): Span {
  const ratio = from[size] / to[size];
  const placeOf = (cell: number): number => to[start] + (cell - from[start]) / ratio;
  // As in GDAL, a cell that the tile covers only in part takes the value at the tile's edge.
  const [least, end] = [Math.max(from[start], 0), Math.min(from[start] + from[size], whole[size])];
  const low = Math.max(canvas[start], Math.floor(placeOf(least) + 1e-3));
  const high = Math.min(canvas[start] + canvas[size], Math.ceil(placeOf(end) - 1e-3));
  const cells = Int32Array.from({ length: least < end ? Math.max(high - low, 0) : 0 }, (_, at) => {
    const centre = from[start] + (low + at + 0.5 - to[start]) * ratio;
    return Math.floor(Math.min(Math.max(centre + 1e-9, least), end - 1e-6));
  });
  return { first: low - canvas[start], cells };
}

/** As GDAL converts: to the nearest integer, and no further than the type reaches. */
function converterTo(type: RasterType): (value: number) => number {
  if (isFloatType(type)) return type === 'float32' ? Math.fround : (value) => value;
  const values = 2 ** Number(type.replace(/\D/g, ''));
  const least = type.startsWith('u') ? 0 : -values / 2;
  return (value) =>
    Math.min(Math.max(Math.sign(value) * Math.round(Math.abs(value)), least), least + values - 1);
}

async function paint(canvas: Canvas, tile: Tile, source: RasterSource): Promise<void> {
  const { grid, bands } = source.header;
  if (!Number.isInteger(tile.band) || tile.band < 0 || tile.band >= bands) {
    throw invalidFile(tile.path, `it has no band ${tile.band + 1}`);
  }
  const whole = { left: 0, top: 0, width: grid.nx, height: grid.ny };
  const [columns, rows] = AXES.map((axis) =>
    spanOf(axis, canvas.box, tile.from ?? whole, tile.to ?? whole, whole),
  );
  if (columns.cells.length === 0 || rows.cells.length === 0) return;
  const [i0, bottom] = [columns.cells[0], rows.cells[rows.cells.length - 1]];
  const [nx, ny] = [columns.cells[columns.cells.length - 1] + 1 - i0, bottom + 1 - rows.cells[0]];
  const { data, nodata, type } = await source.read(
    { i0, j0: grid.ny - 1 - bottom, grid: { ...grid, nx, ny } },
    tile.band,
  );
  const { scale, offset, transparent } = tile;
  const convert = type === canvas.stored && !isScaled(tile) ? undefined : converterTo(canvas.stored);
  const { isNaN: isMissing } = Number;
  for (const [row, sourceRow] of rows.cells.entries()) {
    const from = (bottom - sourceRow) * nx - i0;
    const to = (canvas.box.height - 1 - rows.first - row) * canvas.box.width + columns.first;
    for (let at = 0; at < columns.cells.length; at++) {
      const value = data[from + columns.cells[at]];
      if (value !== nodata && !isMissing(value))
        canvas.data[to + at] = convert ? convert(value * scale + offset) : value;
      else if (!transparent) canvas.data[to + at] = canvas.missing;
    }
  }
}

/** Opens a mosaic. Only the tiles under the window are opened, one at a time, and later ones lie on top. */
export async function openVrt(path: string, given: BandNotes, open: OpenRaster): Promise<RasterSource> {
  const { grid, georeferenced, verticalUnit, bands } = await readMosaic(path);

  function describeBand(band: number) {
    const { type: stored, notes, tiles } = bands[band];
    const meaning = meaningOf(path, given, notes);
    // Without a no-data value GDAL fills gaps with 0, a height that nobody measured; floats can leave them missing.
    const marked = meaning.nodata !== undefined && canHold(stored, meaning.nodata);
    const widened = isScaled(meaning) || (!isFloatType(stored) && !marked);
    const type: RasterType = widened ? 'float64' : stored;
    return { stored, type, meaning, tiles, unit: meaning.unit ?? verticalUnit };
  }

  async function read(window: Window, band: number): Promise<Raster> {
    const { stored, type, meaning, tiles, unit } = describeBand(band);
    const { nx: width, ny: height } = window.grid;
    const nodata = isFloatType(type) ? undefined : meaning.nodata;
    const missing = nodata ?? Number.NaN;
    const data = allocate(type, width * height, `${path}, at ${width} × ${height} cells,`).fill(missing);
    const box = { left: window.i0, top: grid.ny - window.j0 - height, width, height };
    for (const tile of tiles.filter(({ to }) => !to || overlaps(to, box))) {
      let source: RasterSource | undefined;
      try {
        // A mosaic takes the stored numbers of its tiles, and has a scale of its own.
        source = await open(tile.path, { nodata: tile.nodata, scale: '1', offset: '0' });
        await paint({ box, data, stored, missing }, tile, source);
      } catch (cause) {
        const { code, message } = fileSystemError(cause, 'read', tile.path);
        throw new FreshetError(code, `${path}: its source ${message}`, { cause });
      } finally {
        await source?.close();
      }
    }
    if (isFloatType(type)) applyMeaning(data, stored, meaning);
    return new Raster(window.grid, data, { nodata, unit });
  }

  const { type, unit } = describeBand(0);
  return {
    header: { grid, type, bands: bands.length, georeferenced, ...(unit && { unit }) },
    read,
    close: async () => {},
  };
}
