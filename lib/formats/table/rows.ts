import { parseClock, parseStamp } from './dates.js';
import { type DecimalMark, isNumber } from './numbers.js';

/** One row of a file, as trimmed text, without empty cells at its end. */
export interface Row {
  /** The line on which it starts, from 1. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Whether it started with `#`, which the first cell still holds. */
  readonly comment: boolean;
}

/** What the reader of one kind of file hands to the table reader. */
export interface Sheet {
  /** Every row that is not blank. */
  readonly rows: Row[];
  /** The character between cells, where there is one. It hints at the decimal mark. */
  readonly separator?: string;
  /** The decimal marks that its text proves, where other cells hold numbers that were never text. */
  readonly marks?: DecimalMark[];
}

/** Whether a row that starts so is a comment. A spreadsheet's error, such as #DIV/0!, is a damaged row of data. */
export const startsComment = (start: string): boolean =>
  start[0] === '#' && !/^#([A-Z/0\u00c0-\u00de]{2,10}[!?]|N\/[ABD]\b|NV\b|#{3,}[,;\t][^#\n]*\d)/.test(start);

/** Text without the invisible characters that copying and pasting leave. */
export const cleanCell = (text: string): string =>
  text
    .replace(/[\u200b\ufeff]/g, '')
    .replaceAll('\u00a0', ' ')
    .trim();

/** Whether a cell is a number, a date or a time, and so no heading. */
export const isValue = (cell: string): boolean =>
  /\d/.test(cell) && (isNumber(cell) || parseClock(cell) !== undefined || parseStamp(cell) !== undefined);
