// A case is { name, data?, measure }. `data` names its folder under FRESHET_DATA, and `measure` gives scores.
// A score marked `knownMiss` is printed as missed, and held only to its bound (bounds.mjs); docs/validation.md explains each.
// `spread` widens the bound of a small difference between two large results, which rounding moves by that much.
// `picture` is { name, x, y, at, measured, found }, with the axes' labels in `x` and `y`: `--draw` makes a chart of it.
// Every case runs with default settings unless its name says otherwise.

export const atMost = (quantity, value, most, unit = '') => ({ quantity, value, most, unit });
export const atLeast = (quantity, value, least, unit = '') => ({ quantity, value, least, unit });
export const between = (quantity, value, least, most, unit = '') => ({ quantity, value, least, most, unit });

export const meets = ({ value, least = -Infinity, most = Infinity }) => value >= least && value <= most;

const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const rms = (errors) => Math.sqrt(mean(errors.map((error) => error * error)));
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Σ |computed - exact| / Σ |exact|, in per cent. */
export function relativeL1(computed, exact) {
  return (100 * sum(exact.map((value, k) => Math.abs(computed[k] - value)))) / sum(exact.map(Math.abs));
}
