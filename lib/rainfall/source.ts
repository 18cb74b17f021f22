import { isAbsolute, join } from 'node:path';
import * as z from 'zod';
import { exactlyOneOf, invalidArgument, optionsObject, parseOptions, rounded } from '../core/index.js';
import { type DepthTable, depthTableSchema, readDepthTable } from './depth-table.js';
import { fitIdf, fitIdfSchema } from './fit.js';
import { Idf, type IdfParameters, idfParametersSchema } from './idf.js';
import { readIdf } from './idf-files.js';
import { Montana, type MontanaCoefficients, montanaSchema } from './montana.js';
import {
  findRow,
  IRM_ADVICE,
  type MontanaRow,
  montanaRowsSchema,
  readMontanaTable,
} from './municipalities.js';
import { readRain, readRainSchema } from './read.js';
import { alongDurations, columnAt, describeMisfit } from './table-depths.js';

/** Where design rain comes from: exactly one of `depths`, `montana`, `idf` and `table`. */
export interface RainSource {
  /** A published table, as `readDepthTable` gives it. Its own depths are used. */
  depths?: DepthTable;
  montana?: MontanaCoefficients;
  idf?: Idf | IdfParameters;
  /** Montana coefficients by place and return period, as `readMontanaTable` gives them. */
  table?: readonly MontanaRow[];
  /** A name or code in `table`, if it holds more than one place. */
  municipality?: string | number;
  /** In years. With `montana`, it only says what the coefficients are for. */
  returnPeriod?: number;
}

/** Depth against duration, for one place and return period. */
export interface RainCurve {
  depth(minutes: number): number;
  /** The durations for which it holds. */
  shortest: number;
  longest: number;
  returnPeriod?: number;
  /** What it is, for reports. */
  label: string;
  /** The same source as plain data, with no more of a table than was used. */
  source: RainSource;
  warnings: string[];
}

export const rainSourceShape = {
  depths: depthTableSchema.optional().describe('A published table of depths by duration and return period'),
  montana: montanaSchema.optional().describe('i = a·t^(−b), in mm/h for minutes'),
  idf: z
    .preprocess((idf) => (idf instanceof Idf ? idf.parameters : idf), idfParametersSchema)
    .optional()
    .describe('A fitted IDF'),
  table: montanaRowsSchema.optional().describe('Montana coefficients by municipality and return period'),
  municipality: z.union([z.string(), z.number()]).optional().describe('A name or code in the table'),
  returnPeriod: z.number().positive().optional().describe('In years'),
};
/** Exactly one source, of the usual ones and some `others`. */
export const oneSourceOr =
  (...others: string[]): ReturnType<typeof exactlyOneOf> =>
  (source, context) => {
    const keys = ['montana', 'idf', 'table', 'depths', ...others];
    if (
      Object(source).municipality === undefined ||
      keys.some((key) => Reflect.get(source, key) !== undefined)
    )
      return exactlyOneOf(...keys)(source, context);
    context.addIssue({ code: 'custom', message: `freshet ships no rain for a municipality. ${IRM_ADVICE}` });
  };
export const oneRainSource = oneSourceOr();

function montanaCurve(coefficients: MontanaCoefficients, label: string, source: RainSource): RainCurve {
  const law = new Montana(coefficients);
  const warnings = law.breaksMinutes.flatMap((minutes) => {
    const jump = law.depth(minutes * (1 + 1e-9)) / law.depth(minutes * (1 - 1e-9)) - 1;
    return Math.abs(jump) > 0.1
      ? [`The Montana curve jumps by ${Math.round(100 * jump)} % at ${minutes} min; check its coefficients.`]
      : [];
  });
  if (law.depth(60) < 2)
    warnings.push(
      `The Montana curve gives only ${law.depth(60).toPrecision(2)} mm in an hour; a must be for mm/h, not mm/min.`,
    );
  return {
    depth: (minutes) => law.depth(minutes),
    shortest: 0,
    longest: Infinity,
    returnPeriod: source.returnPeriod,
    label,
    source,
    warnings,
  };
}

/** A period such as 1.58 years stands for a column that is headed 63.2 %. */
function tableCurve(depths: DepthTable, years: number, prefix: string): RainCurve {
  const { durations, returnPeriods } = depths;
  const own =
    returnPeriods.find((period) => period === years) ??
    returnPeriods.find((period) => Math.abs(period / years - 1) < 2e-3);
  const listed = returnPeriods.map((period) => rounded(period, 4));
  if (own === undefined && (years < returnPeriods[0] || years > returnPeriods[returnPeriods.length - 1]))
    throw invalidArgument(
      `${prefix}returnPeriod`,
      `one within the table's ${listed.join(', ')} years`,
      years,
    );
  const column = columnAt(depths, own ?? years);
  return {
    depth: (minutes) => alongDurations(durations, column, minutes),
    shortest: durations[0],
    longest: durations[durations.length - 1],
    returnPeriod: years,
    label: 'Published table of depths',
    source: { depths, returnPeriod: years },
    warnings:
      own === undefined
        ? [`The table has no column for ${rounded(years, 4)} years, so the depths are interpolated.`]
        : [],
  };
}

function warningsOf({ parameters: { table }, misfit }: Idf, years: number): string[] {
  if (!table)
    return Math.abs(misfit.share) > 0.1
      ? [`The IDF's smoothing over duration gives up to ${describeMisfit(misfit)}.`]
      : [];
  if (years >= table.returnPeriods[0] && years <= table.returnPeriods[table.returnPeriods.length - 1])
    return [];
  return [
    `${rounded(years, 4)} years lie beyond the table, so the depths are extrapolated with a law that within it gives up to ${describeMisfit(misfit)}.`,
  ];
}

/** The curve of a checked source. `prefix` is the path of its options, for messages. */
export function curveOf(source: RainSource, prefix: string, usualPeriod?: number): RainCurve {
  const { montana, idf, table = [], municipality, returnPeriod = usualPeriod } = source;
  if (municipality !== undefined && !source.table)
    throw invalidArgument(`${prefix}table`, 'the coefficients in which to find the municipality', undefined);
  if (montana)
    return montanaCurve(montana, 'Montana coefficients', { montana, returnPeriod: source.returnPeriod });
  if (returnPeriod === undefined)
    throw invalidArgument(`${prefix}returnPeriod`, 'a number of years', undefined);
  if (source.depths) return tableCurve(source.depths, returnPeriod, prefix);
  if (!idf) {
    const row = findRow(table, municipality, returnPeriod, prefix);
    const place = [row.municipality, row.code && `code ${row.code}`].filter(Boolean).join(', ');
    return montanaCurve(row.montana, `Montana coefficients${place && ` of ${place}`}`, {
      table: [row],
      municipality,
      returnPeriod,
    });
  }
  const law = idf instanceof Idf ? idf : new Idf(idf);
  return {
    depth: (minutes) => law.depth(minutes, returnPeriod),
    shortest: law.durations[0],
    longest: law.durations[law.durations.length - 1],
    returnPeriod,
    label: `IDF of the ${law.parameters.series_kind} series`,
    source: { idf: law.parameters, returnPeriod },
    warnings: warningsOf(law, returnPeriod),
  };
}

export const pathFrom = (folder: string, name: string): string =>
  isAbsolute(name) ? name : join(folder, name.replaceAll('\\', '/'));

const depthFileSchema = optionsObject({
  file: z.string().min(1),
  sheet: z.string().optional(),
  unit: z.string().min(1).optional(),
});

const recordSchema = optionsObject({
  file: z.string().min(1),
  ...readRainSchema.shape,
  ...fitIdfSchema.shape,
});

const orFile = (source: z.ZodType, ...others: z.ZodType[]): z.ZodType =>
  z
    .union([source, z.string().min(1), ...others])
    .optional()
    .describe(source.description ?? '');

/** The keys that {@link readRainSource} takes in more forms than code does. */
export const writtenSourceShape = {
  depths: orFile(rainSourceShape.depths, depthFileSchema),
  idf: orFile(rainSourceShape.idf),
  table: orFile(rainSourceShape.table),
  record: orFile(recordSchema.describe("A rain gauge's record, to which an IDF is fitted")),
};

/**
 * Reads the files that a source names in a YAML or JSON document: `depths`, `idf`, `table`, or a gauge `record` to fit.
 * `path` is where the source stands in the document.
 */
export async function readRainSource(
  given: unknown,
  folder: string,
  path: string,
): Promise<{ source: unknown; warnings: string[] }> {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    return { source: given, warnings: [] };
  const { record, ...source }: Record<string, unknown> = { ...given };
  const locate = (name: string): string => pathFrom(folder, name);
  if (typeof source.idf === 'string') source.idf = await readIdf(locate(source.idf));
  if (typeof source.table === 'string') source.table = await readMontanaTable(locate(source.table));
  const warnings: string[] = [];
  if (typeof source.depths === 'string' || Object(source.depths).file !== undefined) {
    const { file, ...options } = parseOptions(
      depthFileSchema,
      typeof source.depths === 'string' ? { file: source.depths } : source.depths,
      'file',
      () => `${path}.depths.`,
    );
    source.depths = await readDepthTable(locate(file), {
      ...options,
      onWarning: (text) => warnings.push(text),
    });
  }
  if (record === undefined) return { source, warnings };
  if (source.idf ?? source.table ?? source.montana ?? source.depths)
    throw invalidArgument(`${path}.record`, 'either this or one of montana, idf, table and depths', 'both');
  const { file, series, worksheet, extended, durations, completeness, ...reading } = parseOptions(
    recordSchema,
    typeof record === 'string' ? { file: record } : record,
    'file',
    () => `${path}.record.`,
  );
  const rain = await readRain(locate(file), { assumeTiming: true, ...reading });
  const idf = fitIdf(rain, { series, worksheet, extended, durations, completeness });
  return {
    source: { ...source, idf },
    warnings: [...rain.notices, ...idf.warnings].map((text) => `${file}: ${text}`),
  };
}
