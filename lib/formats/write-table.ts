import { invalidArgument, writeWhole } from '../core/index.js';
import { formatOf, unsupportedFile, withGzip } from './refusals.js';

/** A value of a table to write. `null`, `undefined` and NaN give an empty cell. */
export type TableCell = string | number | boolean | null | undefined;

type Checked = (string | number | boolean | null)[];

const MOST_SHEET_ROWS = 1_048_576;

const FORMATS = [
  { extensions: withGzip('.csv', '.txt', '.dat'), separator: ',' },
  { extensions: withGzip('.tsv'), separator: '\t' },
  { extensions: ['.xlsx'] },
];

function* checkedRows(header: readonly string[], rows: Iterable<ArrayLike<TableCell>>): Generator<Checked> {
  const checked = (row: ArrayLike<TableCell>, name: string): Checked =>
    Array.from(row, (cell, column) => {
      if (cell === null || cell === undefined || Number.isNaN(cell)) return null;
      if (typeof cell === 'string' || typeof cell === 'boolean' || Number.isFinite(cell)) return cell;
      throw invalidArgument(`${name}[${column}]`, 'text, a finite number or null', cell);
    });
  yield checked(header, 'header');
  let index = 0;
  for (const row of rows) {
    const name = `rows[${index++}]`;
    if (typeof row !== 'object' || row?.length !== header.length) {
      throw invalidArgument(name, `${header.length} cells, like the header`, row);
    }
    yield checked(row, name);
  }
}

function spell(cell: Checked[number]): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet runs text that starts like a formula, even in quotes; an apostrophe keeps it text.
  // One that splits at semicolons or tabs ignores quotes in mid-line, so it would start a cell there too.
  const text = cell.replace(/(^|[;\t\r\n])(?=[ "]*[-+=@＝＋－＠])/g, "$1'");
  return /[",;\t\r\n]|^[\s#]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function* linesOf(rows: Iterable<Checked>, separator: string): Generator<string> {
  for (const row of rows) yield `${row.map(spell).join(separator)}\n`;
}

async function writeWorkbook(path: string, rows: Checked[]): Promise<void> {
  if (rows.length > MOST_SHEET_ROWS)
    throw unsupportedFile(path, `a sheet holds ${MOST_SHEET_ROWS} rows; write a .csv`);
  const { default: workbookOf } = await import('write-excel-file/node');
  // The format "@" keeps text from becoming a formula even when its cell is edited.
  const cells = rows.map((row) =>
    row.map((value) => (typeof value === 'string' ? { value, type: String, format: '@' } : value)),
  );
  await writeWhole(path, await workbookOf(cells).toBuffer());
}

/** Writes CSV in UTF-8 with decimal points, or a workbook. Text never becomes a formula in a spreadsheet. */
export async function writeTable(
  path: string,
  header: readonly string[],
  rows: Iterable<ArrayLike<TableCell>>,
): Promise<void> {
  const { separator } = formatOf(path, FORMATS, 'a table to write');
  if (!Array.isArray(header) || header.length === 0)
    throw invalidArgument('header', 'a list of names', header);
  if (typeof rows?.[Symbol.iterator] !== 'function') throw invalidArgument('rows', 'a list of rows', rows);
  const checked = checkedRows(header, rows);
  if (!separator) return writeWorkbook(path, [...checked]);
  await (await import('./write-text.js')).writeText(path, linesOf(checked, separator));
}
