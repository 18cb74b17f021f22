// What the header of a rain record says, and what its cells mean.

import { describeValue } from '../core/index.js';
import {
  type DatedColumns,
  dateColumns,
  factorOf,
  isMissing,
  isNumber,
  namedColumn,
  type Row,
  scaled,
  type Table,
  wordsOf,
} from '../formats/index.js';

const RAIN =
  /rain|precip|regen|niederschl|pluie|neerslag|lluvia|pioggia|intensit|depth|^(prcp|p|rr?|rs|n|r1|rws\d*)$/;
const FLAG = /flag|^(quality|qualität|qualité|status|qc|q?code)/;
const BAD_FLAG =
  /^(m|x|e|nan?|missing|bad|suspect|doubtful|invalid|error|faulty?|gap|lücke|fehlt|fehlwert)$/i;
const GOOD_FLAG = /^(|0|ok|good|valid)$/i;
const NINES = /^(999|9999|99999|999999)(\.9+)?$/;

/** mm for each unit of a column's values: either outright, or for each hour of the step. */
export interface RainUnit {
  factor: number;
  isRate: boolean;
  /** The step that a unit such as mm/5min names. */
  minutes?: number;
}

export function rainColumns(
  table: Table,
  names: { column?: string; timeColumn?: string; flagColumn?: string },
): DatedColumns {
  const named = (name?: string): number | undefined =>
    name === undefined ? undefined : namedColumn(table, name);
  const chosenTime = named(names.timeColumn);
  const time = chosenTime === undefined ? dateColumns(table) : [chosenTime];
  const { headings } = table;
  if (factorOf(headings[time[0]].unit ?? [], 'time') && Number(table.text(table.rows[0], time[0])) < 1e8)
    throw table.error(`expected dates in ${table.label(time[0])}, got elapsed time`);
  const others = [...headings.keys()].filter(
    (column) => !time.includes(column) && (!table.headerLine || headings[column].text),
  );
  const flags = others.filter((column) => FLAG.test(headings[column].name));
  const candidates = others.filter((column) => !flags.includes(column));
  if (candidates.length === 0)
    throw table.error('expected a column of dates and a column of rain', table.rows[0]);
  const rainy = candidates.filter((column) => RAIN.test(headings[column].name));
  const numeric = candidates.filter((column) => table.rows.some((row) => isNumber(table.text(row, column))));
  const measured = candidates.filter(
    (column) => headings[column].bracketed && unitOf(headings[column].unit ?? []),
  );
  const value =
    named(names.column) ??
    [candidates, rainy, numeric, measured].find((columns) => columns.length === 1)?.[0];
  if (value === undefined)
    throw table.error(`several columns could hold the rain; choose one of ${table.names} with "column"`);
  if (time.includes(value)) throw table.error(`${table.label(value)} holds the times, not rain`);
  if (/cumul|kumul|summenlinie|running/.test(headings[value].name))
    throw table.error(`${table.label(value)} seems to be a running total; give the rain of each step`);
  const flag = named(names.flagColumn) ?? (flags.length === 1 ? flags[0] : undefined);
  if (flag === undefined && flags.length > 1)
    throw table.error(`several columns could hold the flags; choose one of ${table.names} with "flagColumn"`);
  return { time, values: flag === undefined ? [value] : [value, flag] };
}

function unitOf(words: readonly string[]): RainUnit | undefined {
  const [, length, count, time] = /^(mm|in)(?:per)?(\d+)(min|h)/.exec(words.join('')) ?? [];
  if (length)
    return {
      factor: length === 'in' ? 25.4 : 1,
      isRate: false,
      minutes: Number(count) * (time === 'h' ? 60 : 1),
    };
  if (/^(lm2|kgm2|mm(per)?(step|interval))$/.test(words.join(''))) return { factor: 1, isRate: false };
  if (/^(01|110)mm$/.test(words.join(''))) return { factor: 0.1, isRate: false };
  const metres = factorOf(words, 'length');
  if (metres !== undefined) return { factor: scaled(metres, 1000), isRate: false };
  const rate = factorOf(words, 'rain-rate');
  return rate === undefined ? undefined : { factor: rate, isRate: true };
}

/** The unit that the header or the caller gives. They must not disagree. */
export function rainUnit(table: Table, column: number, given?: string): RainUnit {
  const { text, unit: words = table.statedUnit } = table.headings[column];
  // Without brackets, a heading's unit may be only the end of the true one, as in "rain 0.1 mm" or "mm_5min".
  const spelt = /(?:0[.,]1|1\/10) ?mm|(?:mm|in)[ /_]*(?:per[ _]?)?\d+[ _]?(?:min|h)/i.exec(text)?.[0];
  const stated = unitOf(spelt ? wordsOf(spelt) : (words ?? []));
  const label = table.label(column);
  if (given === undefined) {
    if (stated) return stated;
    throw table.error(
      `${label} may hold depths or rates of rain; head it "rain (mm)" or "rain (mm/h)", or give "unit"`,
    );
  }
  const unit = unitOf(wordsOf(given));
  if (!unit) throw table.error(`unit: expected mm, in, mm/h, mm/min or l/s/ha, got ${describeValue(given)}`);
  if (stated && (stated.factor !== unit.factor || stated.isRate !== unit.isRate))
    throw table.error(`${label} is not in ${given}, which "unit" says; correct one of them`);
  return stated ?? unit;
}

/** Which end of its step a time marks, if the heading says. */
export function statedStamp(table: Table, time: number[]): 'start' | 'end' | undefined {
  const words = time.flatMap((column) => wordsOf(table.headings[column].text));
  if (words.some((word) => /^(end|ending|ende|to|until|bis|fin|eind|einde|end(time|date|zeit))$/.test(word)))
    return 'end';
  const isStart = words.some((word) =>
    /^(start(ing|time|date|zeit)?|beginn?|beginning|from|von|début|debut|anfang)$/.test(word),
  );
  return isStart ? 'start' : undefined;
}

/** The value of each distinct row, with NaN for a gap; and notices about the marks and flags that were met. */
export function rainValues(
  table: Table,
  rows: readonly Row[],
  [column, flagColumn]: number[],
  goodFlags?: readonly string[],
): { values: number[]; notices: string[] } {
  const [marks, bad, unknown] = [new Set<string>(), new Set<string>(), new Set<string>()];
  if (goodFlags && flagColumn === undefined)
    throw table.error('"goodFlags" needs a column of flags; name it with "flagColumn"');
  const values = rows.map((row) => {
    const flag = flagColumn === undefined ? '' : table.text(row, flagColumn);
    if (goodFlags ? !goodFlags.includes(flag) : BAD_FLAG.test(flag)) {
      bad.add(flag);
      return NaN;
    }
    if (!goodFlags && !GOOD_FLAG.test(flag)) unknown.add(flag);
    const cell = table.text(row, column);
    if (/^(t|tr|trace|spur)$/i.test(cell)) return 0;
    // A cell with digits that is no number is a slip of the hand, unless a flag follows them.
    const value = /\p{Nd}/u.test(cell) && !/[*?!]$/.test(cell) ? table.number(row, column) : NaN;
    if (value >= 0 && !NINES.test(String(value))) return value;
    if (!isMissing(cell)) marks.add(cell);
    return NaN;
  });
  const list = (cells: Set<string>): string => [...cells].slice(0, 8).map(describeValue).join(', ');
  const { name } = table.headings[column];
  const notices = [
    !RAIN.test(name) && name !== '' && `The rain is taken from ${table.label(column)}.`,
    marks.size > 0 && `These values are taken as gaps: ${list(marks)}.`,
    bad.size > 0 && `Rows with these flags are taken as gaps: ${list(bad)}.`,
    unknown.size > 0 &&
      `Rows with these flags are kept: ${list(unknown)}. Give "goodFlags" to keep only some.`,
  ];
  return { values, notices: notices.filter((notice) => notice !== false) };
}
