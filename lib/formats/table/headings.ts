import { dimensionsOf, wordsOf } from './units.js';

/** A column's heading, taken apart. */
export interface Heading {
  /** As written; empty in a table without a header. */
  readonly text: string;
  /** The letters and digits before the unit, in lower case. */
  readonly name: string;
  /** The words of the unit, known or not, where the heading has one. */
  readonly unit?: readonly string[];
  /** Whether the unit stands in brackets. Otherwise it is the end of the heading, as in `flow_cfs`. */
  readonly bracketed: boolean;
}

/** Where the words of a unit start in a heading without brackets, or -1. */
function unitStart(text: string, words: string[]): number {
  const known = words.findIndex((_, at) => {
    const tail = words.slice(at);
    // "flow_in", "gauge_1" and a lone "h", "s" or "d" are names.
    if (tail.length === 1 && (/^(in|1|per)$/.test(tail[0]) || (at === 0 && /^[a-z]$/.test(tail[0]))))
      return false;
    return tail[0] !== 'per' && dimensionsOf(tail).length > 0;
  });
  // "Q kg/s" and "rain mm/5min" declare a unit, though none that we know.
  const ratio = /[\s_,]([^\s_,/]+\/\S+)$/.exec(text);
  const start = ratio ? words.length - wordsOf(ratio[1]).length : -1;
  return known < 0 || (start >= 0 && start < known) ? start : known;
}

export function parseHeading(text: string): Heading {
  const short = text.slice(0, 200).replace(/\s+/g, ' ');
  const brackets = [...short.matchAll(/\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)/g)];
  const units = brackets.map((match) =>
    wordsOf(match[1] ?? match[2]).filter((word, at, all) => !(word === 'in' && at === 0 && all.length > 2)),
  );
  const words = wordsOf(brackets.reduce((rest, [whole]) => rest.replace(whole, ' '), short));
  const known = units.find((unit) => dimensionsOf(unit).length > 0);
  const start = known ? -1 : unitStart(short, words);
  if (start < 0)
    return { text, name: words.join(''), unit: known ?? units.at(-1), bracketed: units.length > 0 };
  const name = words.slice(0, words[start - 1] === 'in' ? start - 1 : start).join('');
  return { text, name, unit: words.slice(start), bracketed: false };
}

/** Whether a cell holds nothing but a unit, as in a second header row. */
export function isUnitCell(cell: string): boolean {
  return /^([[(].*[\])]|[-ymdh:/.s ]{5,}|utc|gmt)$/i.test(cell) || dimensionsOf(wordsOf(cell)).length > 0;
}
