// Temporal patterns: how a storm's depth is spread over its duration.
import { interpolate, invalidArgument, invalidFile } from '../core/index.js';
import { readRows, readTable, Table } from '../formats/index.js';

/** A temporal pattern from a file. */
export interface StormPattern {
  name: string;
  /** Of the storm's depth in each of its equal steps. They sum to 1. */
  shares: number[];
  /** The one duration that it is for, if it says. */
  durationMinutes?: number;
  /** The bin of Australian Rainfall and Runoff that it is for, if it says. */
  bin?: 'frequent' | 'intermediate' | 'rare';
}

export const SHARES_EXPECTED = 'shares of the depth in equal steps, which sum to 1 or to 100';

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const isWhole = (total: number): boolean => [1, 100].some((whole) => Math.abs(total / whole - 1) <= 0.02);

/** The shares scaled to a sum of 1; undefined if they are no pattern. */
export function sharesOf(values: readonly number[]): number[] | undefined {
  const total = sumOf(values);
  return isWhole(total) && values.every((value) => value >= 0)
    ? values.map((value) => value / total)
    : undefined;
}

/** The same pattern in another number of steps. */
export function inSteps(shares: readonly number[], count: number): number[] {
  if (count === shares.length) return [...shares];
  const reached = [0];
  for (const share of shares) reached.push(reached[reached.length - 1] + share);
  const places = [...reached.keys()];
  const at = (step: number): number => interpolate(places, reached, (step * shares.length) / count);
  return Array.from({ length: count }, (_, step) => at(step + 1) - at(step));
}

/** The increments file of the ARR Data Hub has a row for each pattern, which is longer than its header. */
async function readArrPatterns(path: string): Promise<StormPattern[] | undefined> {
  const sheet = await readRows(path);
  const start = sheet.rows.findIndex(({ cells }) => /^event ?id$/i.test(cells[0] ?? ''));
  if (start < 0) return undefined;
  const { cells: names, ...header } = sheet.rows[start];
  if (!/^duration,time ?step,region,aep,incr/i.test(String(names.slice(1))))
    throw invalidFile(
      path,
      'expected EventID, Duration, TimeStep, Region, AEP and Increments, as in point patterns',
      header.line,
    );
  const rows = sheet.rows
    .slice(start + 1)
    .filter(({ cells, comment }) => !comment && /^\d/.test(cells[0] ?? ''));
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 5);
  const cells = Array.from({ length: width }, (_, k) => (k < 5 ? names[k] : `increment ${k - 4}`));
  const table = new Table(path, sheet, { titles: [], header: { ...header, cells }, rows });
  return rows.map((row) => {
    const [durationMinutes, step] = [table.number(row, 1), table.number(row, 2)];
    const bin = (['frequent', 'intermediate', 'rare'] as const).find(
      (name) => name === table.text(row, 4).toLowerCase(),
    );
    if (!bin) throw table.error('expected frequent, intermediate or rare under AEP', row);
    const count = row.cells.findLastIndex(Boolean) - 4;
    if (count * step !== durationMinutes)
      throw table.error(`${count} steps of ${step} min do not make ${durationMinutes} min`, row);
    const shares = sharesOf(Array.from({ length: count }, (_, k) => table.number(row, 5 + k)));
    if (!shares) throw table.error(`expected ${SHARES_EXPECTED}`, row);
    return { name: table.text(row, 0).replace(/^(\d+)[.,]0+$/, '$1'), shares, durationMinutes, bin };
  });
}

/**
 * Reads the increments file of the ARR Data Hub, or a table with a column for each pattern. A column holds the share
 * of each equal step, or the share so far. A column of times or steps is checked to be even, and not used.
 */
export async function readPatterns(path: string): Promise<StormPattern[]> {
  const published = await readArrPatterns(path);
  if (published) return published;
  const table = await readTable(path);
  const valuesIn = (column: number): number[] => table.rows.map((row) => table.number(row, column));
  const ofTimes = table.headings.findIndex(({ text }) =>
    /^(time|(step|hour|hr|min|minute)s?(?![a-z])|t\b)/i.test(text),
  );
  const times = ofTimes < 0 ? undefined : valuesIn(ofTimes);
  const gap = (k: number): number => (times ? times[k] - times[k - 1] : 1);
  const uneven = table.rows.findIndex((_, k) => k > 1 && !(Math.abs(gap(k) / gap(1) - 1) < 0.05));
  if (uneven >= 0) throw table.error('expected steps of equal length', table.rows[uneven]);
  const columns = table.headings.flatMap(({ text }, column) =>
    column === ofTimes || /^(remark|note|comment)s?$/i.test(text) ? [] : column,
  );
  if (columns.length === 0) throw table.error(`expected a column of ${SHARES_EXPECTED}`);
  return columns.map((column, k) => {
    const values = valuesIn(column);
    const steps = values.map((value, at) => value - (values[at - 1] ?? 0));
    // A row at time 0, or a running total that starts from 0, marks the start and is no step.
    const shares =
      sharesOf(times?.[0] === 0 && values[0] === 0 ? values.slice(1) : values) ??
      sharesOf(steps[0] === 0 && times?.[0] !== gap(1) ? steps.slice(1) : steps);
    if (!shares) throw table.error(`${table.label(column)}: expected ${SHARES_EXPECTED}`);
    return { name: table.headings[column].text || String(k + 1), shares };
  });
}

/** Those of some patterns that suit a storm. ARR's bins meet at yearly chances of 14.4 and 3.2 %. */
export function patternsFor(
  patterns: readonly StormPattern[],
  minutes: number,
  years?: number,
): StormPattern[] {
  const wanted = years && (1 / years > 0.144 ? 'frequent' : 1 / years > 0.032 ? 'intermediate' : 'rare');
  const suited = patterns.filter(
    ({ durationMinutes = minutes, bin }) =>
      durationMinutes === minutes && (!bin || !wanted || bin === wanted),
  );
  if (suited.length > 0) return suited;
  const offered = new Set(patterns.filter(({ bin }) => bin === wanted).map((one) => one.durationMinutes));
  throw invalidArgument(
    'durationMinutes',
    `one that the ${wanted || ''} patterns are for (${[...offered].join(', ')})`,
    minutes,
  );
}
