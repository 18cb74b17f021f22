/** A number for a table, in groups of thousands. Without `decimals` it has four figures or more. */
export function fixed(value: number, decimals?: number): string {
  if (!Number.isFinite(value)) return '–';
  const digits =
    decimals ?? (value === 0 ? 0 : Math.min(6, Math.max(0, 3 - Math.floor(Math.log10(Math.abs(value))))));
  const rounded = Number(value.toFixed(digits)) + 0;
  return rounded
    .toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    .replace('-', '−');
}
