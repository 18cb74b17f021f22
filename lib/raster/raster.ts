import { z } from 'zod';
import { invalidArgument, optionsObject, parseOptions } from '../core/index.js';
import {
  allocate,
  canHold,
  isFloatType,
  RASTER_TYPES,
  type RasterArrays,
  type RasterData,
  type RasterType,
  typeOfArray,
} from './element-types.js';
import { centreX, centreY, checkGrid, describeCell, type Grid } from './grid.js';

/** What a raster's values mean. */
export interface RasterOptions {
  /** The value that marks a missing cell in an integer raster. Float rasters use NaN. */
  nodata?: number;
  /** Unit of the values, where it is known: `'m'`, `'ft'`, `'mm/h'`. */
  unit?: string;
}

const optionsSchema = optionsObject({ nodata: z.int().optional(), unit: z.string().min(1).optional() });

/** Values on a {@link Grid}, in Fortran order: cell (i, j) is `data[i + j * nx]`, with row 0 in the south. */
export class Raster<Data extends RasterData = RasterData> {
  readonly grid: Grid;
  readonly data: Data;
  readonly type: RasterType;
  /** The value of missing cells in an integer raster, if it has any. */
  readonly nodata: number | undefined;
  /** Unit of the values, where it is known. */
  readonly unit: string | undefined;

  /** Wraps `data` without copying it. */
  constructor(grid: Grid, data: Data, options: RasterOptions = {}) {
    this.grid = checkGrid(grid);
    const type = typeOfArray(data);
    if (!type) throw invalidArgument('data', `a typed array of ${RASTER_TYPES.join(', ')}`, data);
    const cells = this.grid.nx * this.grid.ny;
    if (data.length !== cells) throw invalidArgument('data.length', `nx × ny = ${cells}`, data.length);
    const { nodata, unit } = parseOptions(optionsSchema, options, 'options');
    if (nodata !== undefined && isFloatType(type)) {
      throw invalidArgument('nodata', 'none, as a float raster marks missing cells with NaN', nodata);
    }
    if (nodata !== undefined && !canHold(type, nodata)) {
      throw invalidArgument('nodata', `a value that fits ${type}`, nodata);
    }
    this.data = data;
    this.type = type;
    this.nodata = nodata;
    this.unit = unit;
  }

  /** Evaluates a function at every cell centre. The type is float32 unless another is given. */
  static fromFunction<Type extends RasterType = 'float32'>(
    grid: Grid,
    valueAt: (x: number, y: number) => number,
    type: Type = 'float32' as Type,
  ): Raster<RasterArrays[Type]> {
    const checked = checkGrid(grid);
    if (typeof valueAt !== 'function') throw invalidArgument('valueAt', 'a function of x and y', valueAt);
    const { nx, ny } = checked;
    const data = allocate(type, nx * ny);
    const exact = !isFloatType(type);
    for (let j = 0, cell = 0; j < ny; j++) {
      const y = centreY(checked, j);
      for (let i = 0; i < nx; i++, cell++) {
        const value = valueAt(centreX(checked, i), y);
        if (typeof value === 'number') data[cell] = value;
        if (typeof value !== 'number' || (exact && data[cell] !== value)) {
          throw invalidArgument(
            `value of ${describeCell(checked, cell)}`,
            `a number that fits ${type}`,
            value,
          );
        }
      }
    }
    return new Raster(checked, data);
  }
}
