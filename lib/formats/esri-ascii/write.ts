import { createWriteStream, existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { replaceFile, writeWhole } from '../../core/index.js';
import { describeCell, isFloatType, type Raster } from '../../raster/index.js';
import { auxiliaryPath, auxiliaryWithUnit } from '../band-notes.js';
import { crsToWkt } from '../crs/index.js';
import { unsupportedFile } from '../refusals.js';
import { findSidecar, sidecarPath } from '../sidecars.js';

/** Few digits that give the same float32 back; nine always do. */
function spellFloat32(value: number): string {
  const short = Number(value.toPrecision(7));
  return String(Math.fround(short) === value ? short : Number(value.toPrecision(9)));
}

/** The raster's own mark, or one that no cell holds. Without any, readers would take -9999 for missing. */
function chooseNodata(path: string, { data, nodata }: Raster): number {
  const mark = nodata ?? [-9999, -99999, -999999, -9999999].find((value) => !data.includes(value));
  if (mark === undefined)
    throw unsupportedFile(path, 'the cells leave no usual no-data value free; write a GeoTIFF');
  return mark;
}

function* linesOf(path: string, raster: Raster): Generator<string> {
  const { grid, data, type } = raster;
  const { nx, ny, dx, dy, x0, y0 } = grid;
  const nodata = chooseNodata(path, raster);
  // GDAL takes a grid for int32 unless it meets a decimal point.
  const mark = isFloatType(type) || type === 'uint32' ? `${nodata}.0` : String(nodata);
  const sizes = dx === dy ? `cellsize ${dx}` : `dx ${dx}\ndy ${dy}`;
  yield `ncols ${nx}\nnrows ${ny}\nxllcorner ${x0}\nyllcorner ${y0}\n${sizes}\nNODATA_value ${mark}\n`;
  const spell = type === 'float32' ? spellFloat32 : String;
  for (let j = ny - 1; j >= 0; j--) {
    const words = Array.from(data.subarray(j * nx, (j + 1) * nx), (value, i) => {
      if (Number.isFinite(value)) return spell(value);
      if (Number.isNaN(value)) return mark;
      throw unsupportedFile(
        path,
        `${describeCell(grid, i + j * nx)} is infinite, which this format cannot hold`,
      );
    });
    yield `${words.join(' ')}\n`;
  }
}

/** Writes the grid, gzipped if its name says so, with its coordinate system and its unit in files beside it. */
export async function writeEsriAscii(path: string, raster: Raster): Promise<void> {
  const wkt = raster.grid.crs && crsToWkt(raster.grid.crs);
  const oldPrj = existsSync(path) && findSidecar(path, 'prj');
  await replaceFile(path, (temporary) => {
    const [lines, file] = [linesOf(path, raster), createWriteStream(temporary)];
    return /\.gz$/i.test(path) ? pipeline(lines, createGzip(), file) : pipeline(lines, file);
  });
  // The .prj of a grid that was replaced must not describe the new one.
  if (oldPrj) await rm(oldPrj);
  if (wkt) await writeWhole(sidecarPath(path, 'prj'), wkt);
  if (raster.unit) await writeWhole(auxiliaryPath(path), auxiliaryWithUnit(raster.unit));
  else await rm(auxiliaryPath(path), { force: true });
}
