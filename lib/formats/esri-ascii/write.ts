import { describeCell, isFloatType, type Raster } from '../../raster/index.js';
import { unsupportedFile } from '../refusals.js';
import { withSidecars } from '../sidecars.js';
import { writeText } from '../write-text.js';

/** Few digits that give the same float32 back; nine always do. */
function spellFloat32(value: number): string {
  const short = Number(value.toPrecision(7));
  return String(Math.fround(short) === value ? short : Number(value.toPrecision(9)));
}

/** A no-data value that no valid cell holds. Without any, readers would take -9999 for missing. */
export function freeMark(path: string, { data, nodata }: Raster): number {
  const mark = [-9999, -99999, -999999, -9999999].find((value) => value === nodata || !data.includes(value));
  if (mark === undefined)
    throw unsupportedFile(path, 'the cells leave no usual no-data value free; write a GeoTIFF');
  return mark;
}

function* linesOf(path: string, raster: Raster): Generator<string> {
  const { grid, data, type } = raster;
  const { nx, ny, dx, dy, x0, y0 } = grid;
  const nodata = raster.nodata ?? freeMark(path, raster);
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
export function writeEsriAscii(path: string, raster: Raster): Promise<void> {
  return withSidecars(path, raster.grid.crs, { unit: raster.unit }, () =>
    writeText(path, linesOf(path, raster)),
  );
}
