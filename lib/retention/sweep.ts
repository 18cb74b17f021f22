import { invalidArgument } from '../core/index.js';
import type { BasinOptions } from './options.js';
import { type RetentionBasin, sizeRetentionBasin } from './size.js';

/** The basins for several values of one option. */
export interface BasinSweep {
  parameter: string;
  rows: { value: number | string; basin: RetentionBasin }[];
}

/** A copy with one value replaced. Objects on the way are made where they are missing. */
function withValue(node: unknown, [key, ...rest]: string[], value: unknown, parameter: string): unknown {
  if (key === undefined) return value;
  if (node !== undefined && typeof node !== 'object')
    throw invalidArgument('parameter', 'the path of an option', parameter);
  const isEntry = /^\d+$/.test(key);
  if (isEntry !== Array.isArray(node) || (Array.isArray(node) && Number(key) >= node.length))
    throw invalidArgument('parameter', 'a path to an entry that exists, such as areas[0].area', parameter);
  const part = withValue(Object(node)[key], rest, value, parameter);
  return Array.isArray(node) ? node.with(Number(key), part) : { ...node, [key]: part };
}

/** Sizes the basin for each value of an option, such as `infiltration.area` or `areas[0].landUse`. */
export function sweepRetentionBasin(
  options: BasinOptions,
  parameter: string,
  values: readonly (number | string)[],
): BasinSweep {
  const keys = typeof parameter === 'string' ? parameter.match(/[^.[\]]+/g) : null;
  if (!keys)
    throw invalidArgument('parameter', 'the path of an option, such as "infiltration.area"', parameter);
  if (!Array.isArray(values) || values.length === 0)
    throw invalidArgument('values', 'a list of values', values);
  if (parameter === 'rainfall.returnPeriod' && options?.rainfall?.montana)
    throw invalidArgument(
      'parameter',
      'rain from "table" or "idf", as Montana coefficients hold for one return period',
      parameter,
    );
  const rows = values.map((value) => ({
    value,
    basin: sizeRetentionBasin(withValue(options, keys, value, parameter) as BasinOptions),
  }));
  return { parameter, rows };
}
