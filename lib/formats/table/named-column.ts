import { suggest } from '../../core/index.js';
import { parseHeading } from './headings.js';
import type { Table } from './table.js';

/** The column with this heading, with or without its unit. */
export function namedColumn(table: Table, wanted: string): number {
  const { headings } = table;
  const all = [...headings.keys()];
  const exact = all.filter((column) => headings[column].text.toLowerCase() === wanted.trim().toLowerCase());
  const { name, unit } = parseHeading(wanted);
  const byName = all.filter(
    (column) => headings[column].name === name && (!unit || `${unit}` === `${headings[column].unit}`),
  );
  const matches = exact.length > 0 ? exact : byName;
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) throw table.error(`several columns are called "${wanted}": ${table.names}`);
  const advice = table.headerLine
    ? suggest(
        wanted,
        headings.map(({ text }) => text),
      )
    : 'The file has no header.';
  throw table.error(`there is no column "${wanted}". ${advice}`);
}
