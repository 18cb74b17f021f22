import { describeValue, invalidFile } from '../../core/index.js';
import { checkPath, refuseLayer } from '../refusals.js';
import { readText } from '../text.js';
import { isBetweenData } from './body.js';
import { splitCsv, splitLine } from './csv.js';
import { type DayOrder, parseStamp, type Stamp } from './dates.js';
import { provenMarks } from './numbers.js';
import type { Row } from './rows.js';
import { readTable, Table } from './table.js';
import { declaredOrders, stampOfNumber, timeColumns, zoneOfHeading } from './times.js';

/** The columns to read: the date, or the date and the time of day; and those with the values. */
export interface DatedColumns {
  time: number[];
  values: number[];
}

/** A table of up to millions of dated rows, as arrays with one entry a row. */
export interface DatedTable {
  /** Its headings and first rows. It reads the cells of `distinct` too. */
  table: Table;
  columns: DatedColumns;
  /** Seconds since 1970 on the writer's clock. */
  clock: Float64Array;
  /** Seconds by which that clock is ahead of UTC, if the dates or their heading say. */
  offsets?: Int32Array;
  lines: Uint32Array;
  /** Which of `distinct` has the same values. */
  codes: Uint32Array;
  /** The first row with each combination of values. */
  distinct: Row[];
}

/** This many lines show a file's layout. */
const SAMPLE_LINES = 2000;
const MOST_ENDINGS = 100_000;
const [ZERO, COLON] = [48, 58];
/** A line, cut before and after the hour and minute of its first date. */
const AROUND_CLOCK = /^([^:]*?(?:(?<!\d)(?=\d\d?:)|(?<!\d)\d{8}T?(?=\d{4})))(\d\d?):?(\d\d)(.*)$/;

/** What the text after the minute says. */
interface Ending {
  text: string;
  seconds: number;
  offset: number;
  code: number;
}

class Collector {
  readonly clocks: Record<DayOrder, Float64Array>;
  readonly offsets: Int32Array;
  readonly lines: Uint32Array;
  readonly codes: Uint32Array;
  readonly distinct: Row[] = [];
  count = 0;
  isZoned = false;
  private readonly codeOf = new Map<string, number>();
  private readonly heading: string;
  private readonly headingZone: number | undefined;

  constructor(
    private readonly table: Table,
    private readonly columns: DatedColumns,
    capacity: number,
  ) {
    this.clocks = { 'day-first': new Float64Array(capacity), 'month-first': new Float64Array(capacity) };
    this.offsets = new Int32Array(capacity);
    this.lines = new Uint32Array(capacity);
    this.codes = new Uint32Array(capacity);
    this.heading = columns.time.map((column) => table.headings[column].text).join(' ');
    this.headingZone = zoneOfHeading(this.heading);
  }

  private stampOf(row: Row): Stamp {
    const { table, columns } = this;
    const cell = columns.time.map((column) => table.text(row, column)).join(' ');
    // Unix seconds such as 1580030400 look like a date of the year 1580.
    const isUnix = /^\d{9,13}$/.test(cell) && !/^(18[5-9]|19|20)/.test(cell);
    const stamp = (isUnix ? undefined : parseStamp(cell)) ?? stampOfNumber(Number(cell.replace(',', '.')));
    if (stamp) return stamp;
    const expected = `a date such as 2021-07-14 06:00 in ${table.label(columns.time[0])}`;
    throw table.error(`expected ${expected}, got ${describeValue(cell)}`, row);
  }

  /** Reads a row in full. */
  add(row: Row): void {
    const { seconds, offset = this.headingZone } = this.stampOf(row);
    if (this.count === 0) this.isZoned = offset !== undefined;
    if (this.isZoned !== (offset !== undefined))
      throw this.table.error('some dates have a time zone and some have none; give all one', row);
    const key = this.columns.values.map((column) => row.cells[column]).join('\n');
    const code = this.codeOf.get(key) ?? this.distinct.push(row) - 1;
    this.codeOf.set(key, code);
    this.push(seconds['day-first'] ?? NaN, seconds['month-first'] ?? NaN, offset ?? 0, code, row.line);
  }

  private push(dayFirst: number, monthFirst: number, offset: number, code: number, line: number): void {
    const at = this.count++;
    this.clocks['day-first'][at] = dayFirst;
    this.clocks['month-first'][at] = monthFirst;
    this.offsets[at] = offset;
    this.codes[at] = code;
    this.lines[at] = line;
  }

  /**
   * Reads the lines of a text. A line that starts like the one before, and after its minute ends like any
   * before, says nothing new but that hour and minute. Every other line is read in full.
   */
  addLines(
    text: string,
    from: number,
    firstLine: number,
    split: (text: string, line: number) => Row | undefined,
  ): void {
    const { time, values } = this.columns;
    const isTimeFirst = Math.max(...time) < Math.min(...values);
    const endings = new Map<string, Ending>();
    let last: Ending | undefined;
    let [opening, dayFirst, monthFirst] = ['\n', 0, 0];
    const digit = (at: number): number => {
      const value = text.charCodeAt(at) - ZERO;
      return value >= 0 && value <= 9 ? value : NaN;
    };
    let isCompact = false;
    for (let at = from, end = 0, line = firstLine; at < text.length; at = end + 1, line++) {
      end = text.indexOf('\n', at);
      if (end < 0) end = text.length;
      if (end > at && text.slice(at, at + opening.length) === opening) {
        let next = at + opening.length;
        let hour = digit(next++);
        if (isCompact || text.charCodeAt(next) !== COLON) hour = 10 * hour + digit(next++);
        if (!isCompact && text.charCodeAt(next++) !== COLON) hour = NaN;
        const minute = 10 * digit(next) + digit(next + 1);
        const rest = text.slice(next + 2, end);
        if (rest !== last?.text) last = endings.get(rest);
        if (last && hour < 24 && minute < 60) {
          const seconds = hour * 3600 + minute * 60 + last.seconds;
          this.push(dayFirst + seconds, monthFirst + seconds, last.offset, last.code, line);
          continue;
        }
      }
      const whole = text.slice(at, end);
      const row = split(whole, line);
      if (!row) continue;
      this.add(row);
      const parts = isTimeFirst ? AROUND_CLOCK.exec(whole) : null;
      const isElsewhere = row.cells.some(
        (cell, column) => column < Math.max(...time) && !time.includes(column) && /:|\d{12}/.test(cell),
      );
      if (!parts || isElsewhere || /[ap]\.?m/i.test(parts[4]) || endings.size > MOST_ENDINGS) continue;
      const [first, second] = Object.values(this.clocks).map((clock) => clock[this.count - 1]);
      const minutes = Number(parts[2]) * 3600 + Number(parts[3]) * 60;
      const seconds = ((((Number.isNaN(first) ? second : first) - minutes) % 86400) + 86400) % 86400;
      if (seconds >= 60) continue;
      [opening, dayFirst, monthFirst] = [parts[1], first - minutes - seconds, second - minutes - seconds];
      isCompact = /\d{8}T?$/.test(opening) && whole[opening.length + 2] !== ':';
      const [offset, code] = [this.offsets[this.count - 1], this.codes[this.count - 1]];
      endings.set(parts[4], { text: parts[4], seconds, offset, code });
    }
  }

  /** The times under the one order of day and month that fits every row. */
  clock(): Float64Array {
    const readings = declaredOrders(this.heading).map((order) => this.clocks[order].subarray(0, this.count));
    const [first, second] = [readings[0], readings[readings.length - 1]];
    let differs = 0;
    while (differs < this.count && first[differs] === second[differs]) differs++;
    if (differs === this.count) return first;
    const misfits = readings.map((clock) => clock.findIndex(Number.isNaN));
    const fitting = readings.filter((_, index) => misfits[index] < 0);
    if (fitting.length === 1) return fitting[0];
    const fix = 'write dates as 2021-07-14, or head the column "date (dd/mm/yyyy)" or "date (mm/dd/yyyy)"';
    const [cause, row] =
      fitting.length === 0
        ? ['the date has day and month in another order than the rest', Math.max(...misfits)]
        : [`the date may have the day or the month first; ${fix}`, differs];
    throw invalidFile(this.table.path, cause, this.lines[row]);
  }
}

function collect(
  table: Table,
  columns: DatedColumns,
  capacity: number,
  more?: (rows: Collector) => void,
): DatedTable {
  const rows = new Collector(table, columns, capacity);
  for (const row of table.rows) rows.add(row);
  more?.(rows);
  const { count, distinct } = rows;
  const offsets = rows.isZoned ? rows.offsets.subarray(0, count) : undefined;
  const [lines, codes] = [rows.lines.subarray(0, count), rows.codes.subarray(0, count)];
  return { table, columns, clock: rows.clock(), offsets, lines, codes, distinct };
}

/** The columns with the time, where the first column may be a station's number. */
export function dateColumns(table: Table): number[] {
  const usual = timeColumns(table);
  const { cells } = table.rows[0];
  const dated = cells.findIndex((cell) => parseStamp(cell));
  return dated < 0 || parseStamp(cells[usual[0]] ?? '') ? usual : [dated];
}

/** Reads delimited text, a workbook or Parquet. `choose` picks the columns, given the first rows. */
export async function readDatedTable(
  path: string,
  choose: (table: Table) => DatedColumns,
  sheet?: string,
): Promise<DatedTable> {
  checkPath(path);
  if (/\.(xls[xmb]?|ods)$/i.test(path)) {
    const table = await readTable(path, sheet);
    return collect(table, choose(table), table.rows.length);
  }
  refuseLayer(path, sheet, 'sheet');
  const isParquet = /\.(parquet|parq|pq)$/i.test(path);
  const text = isParquet ? await (await import('../parquet.js')).readParquet(path) : await readText(path);
  let [lines, cut] = [1, text.length];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1))
    if (lines++ === SAMPLE_LINES) cut = at + 1;
  const head = splitCsv(path, text.slice(0, cut));
  const table = new Table(path, head);
  const header = head.rows.find(({ line }) => line === table.headerLine);
  const dated = collect(table, choose(table), lines, (rows) =>
    rows.addLines(text, cut, SAMPLE_LINES + 1, (whole, line) => {
      const row = splitLine(path, whole, head.separator, line);
      if (!row || isBetweenData(row, header)) return undefined;
      if (row.cells.length <= table.headings.length) return row;
      throw table.error(
        `the row has ${row.cells.length} cells, but the first has ${table.headings.length}`,
        row,
      );
    }),
  );
  const marks = provenMarks([...table.rows, ...dated.distinct]);
  return { ...dated, table: new Table(path, { ...head, marks }) };
}
