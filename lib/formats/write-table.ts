import { invalidArgument, writeWhole } from '../core/index.js';
import { formatOf } from './refusals.js';

/** A value of a table to write. `null`, `undefined` and NaN give an empty cell. */
export type TableCell = string | number | boolean | null | undefined;

function spell(cell: TableCell, name: () => string): string {
  if (cell === null || cell === undefined || Number.isNaN(cell)) return '';
  if (typeof cell === 'boolean' || Number.isFinite(cell)) return String(cell);
  if (typeof cell !== 'string') throw invalidArgument(name(), 'text, a finite number or null', cell);
  // A spreadsheet runs text that starts like a formula, even in quotes; an apostrophe keeps it text.
  // One that splits at semicolons or tabs ignores quotes in mid-line, so it would start a cell there too.
  const text = cell.replace(/(^|[;\t\r\n])(?=[ "]*[-+=@＝＋－＠])/g, "$1'");
  return /[",;\t\r\n]|^[\s#]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Writes CSV in UTF-8, with commas and decimal points. Text never becomes a formula in a spreadsheet. */
export async function writeTable(
  path: string,
  header: readonly string[],
  rows: Iterable<ArrayLike<TableCell>>,
): Promise<void> {
  formatOf(path, [{ extensions: ['.csv', '.txt'] }], 'a table to write');
  if (!Array.isArray(header) || header.length === 0)
    throw invalidArgument('header', 'a list of names', header);
  if (typeof rows?.[Symbol.iterator] !== 'function') throw invalidArgument('rows', 'a list of rows', rows);
  const lines = [header.map((cell, column) => spell(cell, () => `header[${column}]`)).join(',')];
  for (const row of rows) {
    const name = `rows[${lines.length - 1}]`;
    if (typeof row !== 'object' || row?.length !== header.length) {
      throw invalidArgument(name, `${header.length} cells, like the header`, row);
    }
    lines.push(Array.from(row, (cell, column) => spell(cell, () => `${name}[${column}]`)).join(','));
  }
  await writeWhole(path, `${lines.join('\n')}\n`);
}
