export { type TableCell, writeTable } from './csv.js';
export { parseHeading } from './headings.js';
export { isMissing, isNumber } from './numbers.js';
export type { Row } from './rows.js';
export { readTable, type Table } from './table.js';
export { parseStart, readTimes, scaled, timeColumns } from './times.js';
export { dimensionsOf, factorOf, QUANTITIES, type Quantity } from './units.js';

/** The endings of files that hold tables. */
export const TABLE_EXTENSIONS = ['.csv', '.tsv', '.txt', '.dat', '.xyz'].flatMap((ending) => [
  ending,
  `${ending}.gz`,
]);
