import { type CellWindow, copyWindow, ValueRange } from '../cartography/index.js';
import { invalidArgument } from '../core/errors.js';
import type { Extent } from './camera.js';
import { check, isObject, NUMBER, POSITIVE } from './checks.js';

/** As a raster's grid: cell (i, j) is element `i + j * nx`, and (x0, y0) is the south-west corner. */
export interface FieldGrid {
  readonly nx: number;
  readonly ny: number;
  readonly dx: number;
  readonly dy: number;
  readonly x0: number;
  readonly y0: number;
}

/** A `Raster`, or what is left of one after `postMessage`. */
export interface RasterValues {
  readonly grid: FieldGrid;
  readonly data: ArrayLike<number>;
  readonly nodata?: number | undefined;
  readonly unit?: string | undefined;
}

/** Values on a grid that are read a part at a time, and perhaps change in time. */
export interface Field {
  readonly grid: FieldGrid;
  /** Of its records, in seconds and in order. It may grow. */
  readonly times?: readonly number[];
  /** The least and greatest value of all records, if known. */
  readonly range?: readonly [number, number];
  /** The values of a window in one record, row by row from the south. NaN outside the grid. */
  read(window: CellWindow, record: number): Promise<Float32Array>;
  /** One cell's value in every record, if that is quicker than reading each. */
  history?(i: number, j: number): Promise<ArrayLike<number>>;
}

/** A raster, a field, or a multi-block raster. Where blocks overlap, the finest is drawn. */
export type Surface = RasterValues | Field | { readonly blocks: readonly (RasterValues | Field)[] };

export function checkValues(raster: RasterValues, name: string): void {
  const { grid, data } = check(
    raster,
    ['a raster', (value) => isObject(value) && isObject(value.grid)],
    name,
  );
  for (const key of ['nx', 'ny', 'dx', 'dy'] as const) check(grid[key], POSITIVE, `${name}.grid.${key}`);
  for (const key of ['x0', 'y0'] as const) check(grid[key], NUMBER, `${name}.grid.${key}`);
  if (data?.length !== grid.nx * grid.ny) {
    throw invalidArgument(`${name}.data.length`, `nx × ny = ${grid.nx * grid.ny}`, data?.length);
  }
}

export function fieldOf(values: RasterValues | Field, name: string): Field {
  if (isObject(values) && 'read' in values) return values as Field;
  checkValues(values as RasterValues, name);
  const { grid, data, nodata } = values as RasterValues;
  const found = new ValueRange();
  for (let cell = 0; cell < data.length; cell++) if (data[cell] !== nodata) found.add(data[cell]);
  return {
    grid,
    range: [found.low, found.high],
    read: async (window) => copyWindow({ i: 0, j: 0, nx: grid.nx, ny: grid.ny, data, nodata }, window),
  };
}

/** The blocks of a surface, from the coarsest to the finest. */
export function fieldsOf(surface: Surface, name: string): Field[] {
  if (!(isObject(surface) && 'blocks' in surface)) return [fieldOf(surface as Field, name)];
  return (surface.blocks as Field[])
    .map((block, k) => fieldOf(block, `${name}.blocks[${k}]`))
    .sort((a, b) => b.grid.dx * b.grid.dy - a.grid.dx * a.grid.dy);
}

/** The last record at or before a time; -1 if there is none yet. A field without times has record 0. */
export const recordAt = ({ times }: Field, time: number): number =>
  times ? times.findLastIndex((at) => at <= time) : 0;

export const extentOf = ({ x0, y0, nx, ny, dx, dy }: FieldGrid): Extent => ({
  xMin: x0,
  yMin: y0,
  xMax: x0 + nx * dx,
  yMax: y0 + ny * dy,
});

/** The window of the one cell that holds a point, if any does. */
export function cellAt({ x0, y0, nx, ny, dx, dy }: FieldGrid, x: number, y: number): CellWindow | undefined {
  const [i, j] = [Math.floor((x - x0) / dx), Math.floor((y - y0) / dy)];
  return i >= 0 && j >= 0 && i < nx && j < ny ? { i, j, nx: 1, ny: 1, stride: 1 } : undefined;
}

/** A cell's value at each of some times. */
export async function historyOf(
  field: Field,
  i: number,
  j: number,
  times: readonly number[],
): Promise<Float32Array> {
  const own = field.times?.slice();
  let values = own && (await field.history?.(i, j));
  if (!values) {
    const read: number[] = [];
    for (let record = 0; record < (own?.length ?? 1); record++) {
      read.push((await field.read({ i, j, nx: 1, ny: 1, stride: 1 }, record))[0]);
    }
    values = read;
  }
  let record = 0;
  return Float32Array.from(times, (time) => {
    while (own && own[record + 1] <= time) record++;
    return values[record];
  });
}
