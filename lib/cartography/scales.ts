/** 1, 2 or 5 times a power of ten, such that about `count` of them cover a span. */
function niceStep(span: number, count: number): number {
  const power = 10 ** Math.floor(Math.log10(span / count));
  const ratio = span / count / power;
  return power * (ratio > 7 ? 10 : ratio > 3.1 ? 5 : ratio > 1.4 ? 2 : 1);
}

const tidy = (value: number): number => Number(value.toPrecision(12)) + 0;

/** About `count` round values within a range. */
export function niceTicks(low: number, high: number, count: number): number[] {
  if (!(high > low)) return [low];
  const step = niceStep(high - low, count);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, k) => tidy((first + k) * step));
}

/** A range widened to round ends. It is never empty. */
export function niceRange(low: number, high: number): [number, number] {
  if (!(high >= low)) return [0, 1];
  if (high - low <= 1e-6 * Math.abs(high)) {
    if (high === 0) return [0, 1];
    const margin = Math.min(0.5, Math.abs(high) / 2);
    [low, high] = [low - margin, high + margin];
  }
  const step = niceStep(high - low, 10);
  return [tidy(Math.floor(low / step + 1e-6) * step), tidy(Math.ceil(high / step - 1e-6) * step)];
}

/** The least and greatest of the finite values that it is shown. */
export class ValueRange {
  low = Infinity;
  high = -Infinity;

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }

  addAll(values: ArrayLike<number>): this {
    for (let k = 0; k < values.length; k++) this.add(values[k]);
    return this;
  }
}

/** A number for a reader: at most so many significant digits, but every digit before the point. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12))
    return String(Number(value.toExponential(digits - 1)).toExponential());
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)) + 0);
}

/** Seconds as h:mm:ss, or as they are if few or fractional. */
export function formatTime(seconds: number, longest = seconds): string {
  if (longest < 120 || seconds < 0) return `${formatNumber(seconds, 5)} s`;
  const tenths = Math.round(seconds * 10);
  const [hours, minutes, rest] = [
    Math.floor(tenths / 36000),
    Math.floor(tenths / 600) % 60,
    (tenths % 600) / 10,
  ];
  return `${hours}:${String(minutes).padStart(2, '0')}:${rest < 10 ? '0' : ''}${rest}`;
}

/** The unit in which to draw a time axis that ends at so many seconds. */
export function timeUnitFor(longest: number): { name: string; seconds: number } {
  if (longest > 10 * 86400) return { name: 'days', seconds: 86400 };
  if (longest > 4 * 3600) return { name: 'h', seconds: 3600 };
  return longest > 300 ? { name: 'min', seconds: 60 } : { name: 's', seconds: 1 };
}
