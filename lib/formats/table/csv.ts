import { invalidFile } from '../../core/index.js';
import { cleanCell, isValue, type Row, type Sheet, startsComment } from './rows.js';

/** In order of preference: a comma may be a decimal mark, and a space part of a date. */
const SEPARATORS = ['\t', ';', '|', ','];
const SPACES = ' ';
const ROWS_TO_JUDGE = 300;

/** Matches one cell and what ends it. A quote counts only around a whole cell (RFC 4180). */
function cellPattern(separator: string): RegExp {
  const quoted = '"([^"]*(?:""[^"]*)*)"';
  if (separator === SPACES)
    return new RegExp(`[ \\t]*(?:${quoted}|([^ \\t\\n]*))(?:[ \\t]*(\\n|$)|[ \\t]+)`, 'y');
  return new RegExp(`(?: *=?${quoted} *|([^${separator}\\n]*))(?:(\\n|$)|[${separator}])`, 'y');
}

function* rowsOf(text: string, separator: string, unclosed?: (line: number) => never): Generator<Row> {
  const pattern = cellPattern(separator);
  for (let line = 1, ended = false; !ended; ) {
    const first = line;
    const comment =
      text[pattern.lastIndex] === '#' && startsComment(text.slice(pattern.lastIndex, pattern.lastIndex + 40));
    const cells: string[] = [];
    for (let end: string | undefined; end === undefined; ) {
      const match = pattern.exec(text);
      const [, quoted, bare = ''] = match ?? [];
      end = match ? match[3] : '';
      if (!comment && /^ *"[^"]*$/.test(bare)) unclosed?.(line);
      const cell = cleanCell(quoted?.replaceAll('""', '"') ?? bare);
      // Between spaces, a unit in brackets belongs to the heading before it.
      const isUnit = separator === SPACES && /^[[(]/.test(bare) && /^[^[(]/.test(cells.at(-1) ?? '');
      cells.push(isUnit ? `${cells.pop()} ${cell}` : cell);
      if (quoted) line += quoted.split('\n').length - 1;
      ended = end === '';
    }
    line++;
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) yield { line: first, cells, comment };
  }
}

/** How many of the first rows fall apart into values, with no sign of another separator left in them. */
function cleanRows(text: string, separator: string): number {
  const leftover = separator === SPACES ? /^[,;|]|[,;|]$|[;|]/ : /\d[;\t|]|[;\t|][-\d]|^\d+ +-?\d+$/;
  let [seen, clean] = [0, 0];
  for (const { cells, comment } of rowsOf(text, separator)) {
    if (comment) continue;
    if (
      cells.length > 1 &&
      cells.some(isValue) &&
      !cells.some((cell) => leftover.test(cell) && !isValue(cell))
    )
      clean++;
    if (++seen === ROWS_TO_JUDGE) break;
  }
  return clean;
}

function detectSeparator(text: string): string {
  const scores = SEPARATORS.map((separator) => cleanRows(text, separator));
  const best = Math.max(...scores);
  if (cleanRows(text, SPACES) > 2 * best + (best && 3)) return SPACES;
  return best > 0
    ? SEPARATORS[scores.indexOf(best)]
    : (SEPARATORS.find((other) => text.includes(other)) ?? ',');
}

const refuseUnclosed = (path: string, line: number): never => {
  throw invalidFile(path, 'a quotation mark opens a cell and does not close it', line);
};

/** Splits delimited text into rows. The separator is the one that Excel's `sep=` line names, or is detected. */
export function splitCsv(path: string, whole: string): Sheet & { separator: string } {
  const declared = /^"?sep=([\t;|, ])"?(?=\n)/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  const separator = declared?.[1] ?? detectSeparator(text);
  return { rows: [...rowsOf(text, separator, (line) => refuseUnclosed(path, line))], separator };
}

/** The row on one line, unless it is blank. */
export function splitLine(path: string, text: string, separator: string, line: number): Row | undefined {
  const [row] = rowsOf(text, separator, () => refuseUnclosed(path, line));
  return row && { ...row, line };
}
