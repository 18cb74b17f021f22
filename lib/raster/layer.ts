import { FreshetError, invalidArgument } from '../core/index.js';
import { allocate, canHold, isFloatType, type RasterData, type RasterType } from './element-types.js';
import { describeCell, type Grid } from './grid.js';

/** What operations need of a raster or a block, and what they return. */
export interface Layer<Data extends RasterData = RasterData> {
  readonly grid: Grid;
  readonly data: Data;
  readonly type: RasterType;
  readonly nodata: number | undefined;
  readonly unit: string | undefined;
}

export type Reals = Float32Array | Float64Array;

const WIDE_TYPES: readonly RasterType[] = ['float64', 'int32', 'uint32'];

/** The smaller float type that holds every value of these layers exactly. */
export const floatTypeFor = (layers: readonly Layer[]): 'float32' | 'float64' =>
  layers.some(({ type }) => WIDE_TYPES.includes(type)) ? 'float64' : 'float32';

/** A float layer of missing cells. */
export function emptyLayer(grid: Grid, type: 'float32' | 'float64', unit?: string): Layer<Reals> {
  return { grid, type, unit, nodata: undefined, data: allocate(type, grid.nx * grid.ny).fill(NaN) };
}

/** A copy in floats, with NaN for missing cells. */
export function floatCopy(layer: Layer, type = floatTypeFor([layer])): Layer<Reals> {
  const { grid, nodata, unit } = layer;
  const data = allocate(type, layer.data.length);
  data.set(layer.data);
  if (nodata !== undefined) {
    for (let cell = 0; cell < data.length; cell++) if (layer.data[cell] === nodata) data[cell] = NaN;
  }
  return { grid, data, type, nodata: undefined, unit };
}

/** The values with NaN for missing cells, to be read only: a float layer gives its own array. */
export const realsOf = (layer: Layer): Reals =>
  isFloatType(layer.type) ? (layer.data as Reals) : floatCopy(layer).data;

/** The value of one cell; NaN if it is missing, or if `cell` is -1. */
export function valueOfCell({ data, nodata }: Layer, cell: number): number {
  return cell < 0 || data[cell] === nodata ? NaN : data[cell];
}

/** A value that no cell has, from the end of the type's range that data seldom reach. */
function freeValue(values: Reals, type: RasterType): number | undefined {
  const bits = 8 * allocate(type, 0).BYTES_PER_ELEMENT;
  const [start, step] = type.startsWith('u') ? [2 ** bits - 1, -1] : [-(2 ** (bits - 1)), 1];
  const taken = new Uint8Array(Math.min(2 ** bits, values.length + 1));
  for (const value of values) {
    const place = (value - start) * step;
    if (place < taken.length) taken[place] = 1;
  }
  const free = taken.indexOf(0);
  return free < 0 ? undefined : start + step * free;
}

/** Floats in an integer type, or else the first cell that does not fit; -1 if no value is left for nodata. */
function toIntegers(layer: Layer<Reals>, type: RasterType, preferred: number | undefined): Layer | number {
  const values = layer.data;
  const data = allocate(type, values.length);
  data.set(values);
  let hasMissing = false;
  let nodata = preferred;
  for (let cell = 0; cell < data.length; cell++) {
    if (Number.isNaN(values[cell])) hasMissing = true;
    else if (data[cell] !== values[cell]) return cell;
    else if (data[cell] === nodata) nodata = undefined;
  }
  if (hasMissing) {
    nodata ??= freeValue(values, type);
    if (nodata === undefined) return -1;
    for (let cell = 0; cell < data.length; cell++) if (Number.isNaN(values[cell])) data[cell] = nodata;
  }
  return { grid: layer.grid, data, type, nodata, unit: layer.unit };
}

/** A result in floats, back in the integer type that its sources share if that loses nothing. */
export function inTypeOf(sources: readonly Layer[], result: Layer<Reals>): Layer {
  const [{ type, nodata }] = sources;
  if (isFloatType(type) || sources.some((source) => source.type !== type)) return result;
  const integers = toIntegers(result, type, nodata);
  return typeof integers === 'number' ? result : integers;
}

/** A copy in another type. A value that an integer type cannot hold is an error. */
export function convert(layer: Layer, type: RasterType, nodata: number | undefined): Layer {
  if (nodata !== undefined && (isFloatType(type) || !canHold(type, nodata))) {
    const expected = isFloatType(type) ? 'none, as a float raster uses NaN' : `a value that fits ${type}`;
    throw invalidArgument('nodata', expected, nodata);
  }
  if (type === 'float32' || type === 'float64') return floatCopy(layer, type);
  const values = realsOf(layer);
  const inherited = layer.nodata !== undefined && canHold(type, layer.nodata) ? layer.nodata : undefined;
  const { grid, unit } = layer;
  const result = toIntegers({ grid, unit, type, nodata, data: values }, type, nodata ?? inherited);
  if (result === -1) throw invalidArgument('type', 'one with a value to spare for missing cells', type);
  if (typeof result === 'number') {
    throw invalidArgument(describeCell(grid, result), `a whole number that fits ${type}`, values[result]);
  }
  if (nodata === undefined || result.nodata === nodata) return result;
  throw invalidArgument(
    'nodata',
    `a value that ${describeCell(grid, values.indexOf(nodata))} does not have`,
    nodata,
  );
}

function sharedLabel(
  labels: readonly (string | undefined)[],
  keyOf: (label: string) => string,
  refusal: (first: string, other: string) => string,
): string | undefined {
  const [first, ...others] = labels.filter((label) => label !== undefined);
  const other = others.find((label) => keyOf(label) !== keyOf(first));
  if (other === undefined) return first;
  throw new FreshetError('INVALID_ARGUMENT', refusal(first.slice(0, 60), other.slice(0, 60)));
}

/** The one CRS among some; data without one contradict none. `name` is the argument's, for errors. */
export const sharedCrs = (systems: readonly (string | undefined)[], name: string): string | undefined =>
  sharedLabel(
    systems,
    (crs) => /^\s*EPSG:(\d+)/i.exec(crs)?.[1] ?? crs,
    (first, other) =>
      `${name}: the coordinate systems ${first} and ${other} differ. Reproject one; or, if they are ` +
      'the same system written in two ways, give both the same crs.',
  );

/** The one unit of some layers, if any of them has one. */
export const sharedUnit = (layers: readonly Layer[], name: string): string | undefined =>
  sharedLabel(
    layers.map(({ unit }) => unit),
    (unit) => unit,
    (first, other) => `${name}: the units ${first} and ${other} differ. Convert one with multiply().`,
  );
