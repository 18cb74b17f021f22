import type * as z from 'zod';
import { FreshetError, invalidArgument, oneOf } from '../../core/index.js';
import type { Numbers } from '../../geometry/index.js';
import type { Reals } from '../../native/index.js';
import { allocate, describeGrid, type Grid, Raster, rasterSchema, sameCells } from '../../raster/index.js';
import type { Site } from './site.js';

/** One number for all cells, or a raster on the terrain's grid. */
export type Field = number | Raster;

export function fieldSchema(value: z.ZodNumber): z.ZodType<Field, Field> {
  return oneOf('a number or a Raster', [value, rasterSchema]);
}

/** What a field may hold on the model's cells. */
export interface FieldRule {
  expected: string;
  least?: number;
  most?: number;
  /** Stands in for missing cells, which are otherwise an error. */
  missing?: number;
  /** A cell that is no raster's then takes the mean over its area. It names the part of the set-up that the field belongs to. */
  meanFor?: string;
}

export function requireSameCells(grid: Grid, raster: Raster, name: string): void {
  if (sameCells(raster.grid, grid)) return;
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `${name}: expected the terrain's grid (${describeGrid(grid)}), got ${describeGrid(raster.grid)}`,
  );
}

/** A function that gives the checked value of a field at a place in the model's arrays. */
export function fieldReader(
  site: Site,
  field: Field | Numbers,
  name: string,
  rule: FieldRule,
): (place: number) => number {
  if (typeof field === 'number') return () => field;
  const isRaster = field instanceof Raster;
  if (isRaster) site.requireSameCrs(field, name);
  const placeOf = site.placesIn(field, name);
  const { data, nodata } = isRaster ? field : { data: field, nodata: undefined };
  const { least = -Number.MAX_VALUE, most = Number.MAX_VALUE, missing, meanFor } = rule;
  const valueAt = (place: number, inField = placeOf(place)): number => {
    const stored = data[inField] ?? Number.NaN;
    const value = stored === nodata ? Number.NaN : stored;
    if (value >= least && value <= most) return value;
    if (missing !== undefined && Number.isNaN(value)) return missing;
    throw invalidArgument(name, `${rule.expected} in ${site.describe(site.cellIn(place))}`, value);
  };
  return isRaster && meanFor ? site.meansIn(field, meanFor, missing, valueAt) : (place) => valueAt(place);
}

/** A field by cell. On subgrid terrain it is read by pixel, and each cell has the mean. */
export function fillField(
  site: Site,
  target: Reals,
  field: Field | Numbers,
  name: string,
  rule: FieldRule,
): void {
  const { subgrid, pixels } = site;
  if (!subgrid || typeof field === 'number') {
    fillValid(site, target, fieldReader(site, field, name, rule));
    return;
  }
  const byPixel = allocate(site.precision, pixels.cells);
  fillValid(pixels, byPixel, fieldReader(pixels, field, name, rule));
  const means = subgrid.meansOf(byPixel);
  fillValid(site, target, (cell) => means[cell]);
}

/** Sets the model's cells in an array, all or those from one index up to another. */
export function fillValid(
  site: Site,
  target: { [cell: number]: number },
  valueAt: (cell: number) => number,
  [from, to]: readonly [number, number] = [0, site.cells],
): void {
  const { bed } = site;
  for (let cell = from; cell < to; cell++) if (!Number.isNaN(bed[cell])) target[cell] = valueAt(cell);
}
