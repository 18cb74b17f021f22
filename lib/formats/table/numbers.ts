export type DecimalMark = '.' | ',';

/** What a cell is worth under each decimal mark. "1,234" has two readings, "1,5" one, and "abc" none. */
export type Readings = Partial<Record<DecimalMark, number>>;

const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = /^[-+]?[1-9]\d{0,2}(?:([ ,'’])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(\.\d+)?$/;

function withPoint(text: string): number | undefined {
  const value = PLAIN.test(text)
    ? Number(text)
    : GROUPED.test(text)
      ? Number(text.replace(/[ ,'’]/g, ''))
      : undefined;
  return Number.isFinite(value) ? value : undefined;
}

export function readingsOf(cell: string): Readings {
  const text = cell.replace(/^[−–]/, '-').replace(/\s/g, ' ');
  if (text.length > 400 || text.endsWith(',')) return {};
  return {
    '.': withPoint(text),
    ',': withPoint(text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'))),
  };
}

export function isNumber(cell: string): boolean {
  if (PLAIN.test(cell)) return true;
  const readings = readingsOf(cell);
  return readings['.'] !== undefined || readings[','] !== undefined;
}

/** The decimal marks that some cell proves, by having no reading under the other. */
export function provenMarks(rows: Iterable<{ readonly cells: readonly string[] }>): DecimalMark[] {
  const marks = new Set<DecimalMark>();
  for (const { cells } of rows) {
    for (const cell of cells) {
      if (!cell.includes(',') && (marks.has('.') || !cell.includes('.'))) continue;
      const { '.': point, ',': comma } = readingsOf(cell);
      if ((point === undefined) !== (comma === undefined)) marks.add(point === undefined ? ',' : '.');
    }
  }
  return [...marks];
}

/** The ways in which spreadsheets and statistics programs write "no value". */
export const isMissing = (cell: string): boolean => /^(|-+|na|nan|null|none|#?n\/a)$/i.test(cell);
