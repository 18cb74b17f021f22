/** Minutes as "1 d 2 h 5 min". */
export function formatMinutes(minutes: number): string {
  const rounded = Math.round(minutes * 100) / 100;
  const parts = {
    d: Math.floor(rounded / 1440),
    h: Math.floor((rounded % 1440) / 60),
    min: Number((rounded % 60).toFixed(2)),
  };
  return (
    Object.entries(parts)
      .flatMap(([unit, count]) => (count > 0 ? [`${count} ${unit}`] : []))
      .join(' ') || '0 min'
  );
}

/** The lines of a table. All columns but the first are set to the right if they hold figures. */
export function alignColumns(rows: readonly string[][], hasFigures: boolean): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    hasFigures && column > 0 ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
