import { isUnitCell } from './headings.js';
import { isMissing } from './numbers.js';
import { isValue, type Row } from './rows.js';

/** A file's rows, sorted into the header and the data below it. Titles and comments are gone. */
export interface Body {
  readonly header?: Row;
  readonly rows: Row[];
}

const ROWS_TO_JUDGE = 300;

/** The columns in which most rows hold a value, judged away from any titles. */
function valueColumns(rows: readonly Row[]): number[] {
  const last = rows.slice(-ROWS_TO_JUDGE).filter(({ cells, comment }) => !comment && cells.some(isValue));
  const sample = last.slice(Math.floor(last.length / 2));
  const width = Math.max(0, ...sample.map(({ cells }) => cells.length));
  return Array.from({ length: width }, (_, column) => column).filter(
    (column) => 2 * sample.filter(({ cells }) => isValue(cells[column] ?? '')).length >= sample.length,
  );
}

/** numpy and gnuplot put the header in a comment. */
function uncomment(row: Row): Row {
  if (!row.comment) return row;
  const [first, ...rest] = row.cells;
  const name = first.replace(/^#+\s*/, '');
  return { ...row, cells: name || first === '#' ? [name, ...rest] : rest };
}

function withUnits(names: Row, units: Row): Row {
  const cells = names.cells.map((name, column) => {
    const unit = units.cells[column];
    return unit ? `${name} ${/^[[(]/.test(unit) ? unit : `[${unit}]`}` : name;
  });
  return { ...names, cells };
}

/** The header among the rows above the first whole row of data, and the last line that it takes up. */
function findHeader(
  above: Row[],
  columns: number[],
  first: Row,
): { header: Row; lastLine: number } | undefined {
  const filled = (row: Row): number => row.cells.filter(Boolean).length;
  const wide = above.filter((row) => !row.comment && filled(row) >= Math.min(2, first.cells.length - 1 || 1));
  const named = wide.filter(
    ({ cells }) => cells.length > Math.min(1, columns.at(-1) ?? 0) && !cells.some(isValue),
  );
  const last =
    named.findLast(({ cells }) => !columns.every((column) => isMissing(cells[column] ?? ''))) ?? named[0];
  if (last) {
    const before = named[named.indexOf(last) - 1];
    const isUnits = before && before.cells.length >= last.cells.length && last.cells.every(isUnitCell);
    return { header: isUnits ? withUnits(before, last) : last, lastLine: last.line };
  }
  // Headings may be numbers, such as return periods, but not the first.
  const numbered = wide.findLast(
    ({ cells }) =>
      cells.length >= first.cells.length &&
      /^\p{L}/u.test(cells[columns[0]] ?? '') &&
      !isMissing(cells[columns[0]]),
  );
  if (numbered) return { header: numbered, lastLine: numbered.line };
  const comment = above.findLast((row) => row.comment);
  if (!comment) return undefined;
  const { cells } = uncomment(comment);
  const names = cells[0] === '' && cells.length > first.cells.length ? cells.slice(1) : cells;
  if (names.length !== first.cells.length || names.some(isValue)) return undefined;
  return { header: { ...comment, cells: names }, lastLine: comment.line };
}

/** Finds the header under any title rows. A damaged row of data stays data, so that it is reported. */
export function bodyOf(all: Row[]): Body {
  const columns = valueColumns(all);
  const isWhole = ({ cells }: Row): boolean => columns.every((column) => isValue(cells[column] ?? ''));
  // "#1" may be a name; a "#" before anything else starts a comment.
  const isData = (row: Row): boolean =>
    !row.comment || (columns[0] > 0 && /^#\d/.test(row.cells[0]) && isWhole(row));
  const start = columns.length === 0 ? -1 : all.findIndex((row) => isData(row) && isWhole(row));
  if (start < 0) {
    const [header, ...rows] = all.filter(({ comment }) => !comment);
    return header?.cells.some(isValue) ? { rows: [header, ...rows] } : { header, rows };
  }
  const found = findHeader(all.slice(0, start), columns, all[start]);
  if (!found) {
    const isDamaged = ({ cells }: Row): boolean =>
      cells.length > 1 && columns.some((column) => isValue(cells[column] ?? ''));
    return { rows: all.filter((row, index) => isData(row) && (index >= start || isDamaged(row))) };
  }
  const { header, lastLine } = found;
  const isRule = ({ cells }: Row): boolean =>
    cells.every((cell) => /^[-=_ ]*$/.test(cell)) && cells.join('').length > 2;
  // Files joined end to end repeat their header.
  const repeats = ({ cells }: Row): boolean =>
    cells[0] === header.cells[0] && `${cells}` === `${header.cells}`;
  return {
    header,
    rows: all.filter((row) => row.line > lastLine && isData(row) && !repeats(row) && !isRule(row)),
  };
}
