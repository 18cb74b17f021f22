import { z } from 'zod';
import { optionsObject, parseOptions, valueThat } from '../core/index.js';
import { type Numbers, toDoubles, toFiniteDoubles } from '../geometry/index.js';

/** The columns of a point cloud, each with one entry for each point. */
export interface PointColumns {
  x: Numbers;
  y: Numbers;
  /** Heights; NaN where a point has none. */
  z?: Numbers;
  /** Further columns by name: numbers, with NaN for a missing one, or text. */
  values?: Readonly<Record<string, Numbers | readonly string[]>>;
  /** Coordinate reference system, as in a grid. */
  crs?: string;
}

const column = valueThat<Numbers>('a list or typed array', (value) => typeof value === 'object' && !!value);
const columnsSchema = optionsObject({
  x: column,
  y: column,
  z: column.optional(),
  values: z.record(z.string(), column).optional(),
  crs: z.string().min(1).optional(),
});

const isText = (values: unknown, count: number): values is readonly string[] =>
  Array.isArray(values) && count > 0 && values.length === count && values.every((v) => typeof v === 'string');

/** Scattered points with named values. */
export class PointCloud {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array | undefined;
  readonly values: Readonly<Record<string, Float64Array | readonly string[]>>;
  readonly crs: string | undefined;

  /** Wraps each Float64Array without copying it, and converts other lists of numbers. */
  constructor(columns: PointColumns) {
    const { x, y, z, values = {}, crs } = parseOptions(columnsSchema, columns, 'columns');
    this.x = toFiniteDoubles(x, 'x');
    this.y = toFiniteDoubles(y, 'y', this.count);
    this.z = z && toDoubles(z, 'z', this.count);
    const named = Object.entries(values).map(([name, list]) => [
      name,
      isText(list, this.count) ? list : toDoubles(list, `values.${name}`, this.count),
    ]);
    this.values = Object.freeze(Object.fromEntries(named));
    this.crs = crs;
  }

  /** Number of points. */
  get count(): number {
    return this.x.length;
  }
}
