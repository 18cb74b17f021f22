export { parseHeading } from './headings.js';
export { isMissing, isNumber } from './numbers.js';
export type { Row } from './rows.js';
export { readTable, type Table } from './table.js';
export { parseStart, readTimes, scaled, timeColumns } from './times.js';
export { factorOf } from './units.js';
