import { type RainSeries, SEPARATION_MINUTES, WET_MM } from './series.js';

export type SeriesKind = 'partial' | 'annual';

/** The greatest depth of one duration in one event or year, in mm. */
export interface Peak {
  depth: number;
  year: number;
}

/** The steps with any rain, with the depth that fell before each: a twentieth of a record, and all that matters. */
export interface WetSteps {
  stepMinutes: number;
  steps: Float64Array;
  depths: Float64Array;
  before: Float64Array;
  years: Uint16Array;
}

/** A calendar year in UTC: its steps, and the share of the whole year that was measured. */
interface RecordYear {
  year: number;
  first: number;
  end: number;
  measured: number;
  /** Its steps with any rain. */
  rainy: number[];
}

/** Windows that start on whole steps miss the true peak: DWA-A 531's factors for 1 to 4 steps. */
const SAMPLING_FACTORS = [1.14, 1.07, 1.04, 1.03];

function scanYear(depthsMm: Float64Array, first: number, end: number): { count: number; rainy: number[] } {
  const rainy: number[] = [];
  let count = end - first;
  for (let step = first; step < end; step++) {
    const depth = depthsMm[step];
    if (depth > 0) rainy.push(step);
    else if (depth !== 0) count--;
  }
  return { count, rainy };
}

export function yearsOf(series: RainSeries): RecordYear[] {
  const { depthsMm } = series;
  const years = [];
  const lastYear = series.timeOf(depthsMm.length - 1).getUTCFullYear();
  for (let year = series.start.getUTCFullYear(); year <= lastYear; year++) {
    const [from, to] = [year, year + 1].map((each) => Math.ceil(series.positionOf(Date.UTC(each, 0))));
    const [first, end] = [Math.max(from, 0), Math.min(to, depthsMm.length)];
    const { count, rainy } = scanYear(depthsMm, first, end);
    years.push({ year, first, end, measured: count / (to - from), rainy });
  }
  return years;
}

export function wetSteps({ depthsMm, stepMinutes }: RainSeries, kept: readonly RecordYear[]): WetSteps {
  const count = kept.reduce((sum, { rainy }) => sum + rainy.length, 0);
  const [steps, depths, before] = [count, count, count + 1].map((length) => new Float64Array(length));
  const years = new Uint16Array(count);
  let at = 0;
  for (const { year, rainy } of kept) {
    steps.set(rainy, at);
    years.fill(year, at, at + rainy.length);
    at += rainy.length;
  }
  for (let k = 0; k < count; k++) {
    depths[k] = depthsMm[steps[k]];
    before[k + 1] = before[k] + depths[k];
  }
  return { stepMinutes, steps, depths, before, years };
}

/** Each event's greatest depth in `width` steps. It is dated by its last step. */
export function eventPeaks({ stepMinutes, steps, depths, before, years }: WetSteps, width: number): Peak[] {
  const apart = Math.max(SEPARATION_MINUTES / stepMinutes, width);
  const factor = SAMPLING_FACTORS[width - 1] ?? 1;
  const peaks: Peak[] = [];
  let peak = { depth: Number.NaN, year: 0 };
  let lastWet = -Infinity;
  let most = 0;
  let mostAt = 0;
  for (let head = 0, tail = 0; head < steps.length; head++) {
    const step = steps[head];
    while (steps[tail] <= step - width) tail++;
    const sum = before[head + 1] - before[tail];
    const isWet = depths[head] >= WET_MM;
    if (isWet && step - lastWet > apart) {
      peak = { depth: Number.NaN, year: 0 };
      peaks.push(peak);
      most = 0;
    }
    if (sum > most + 1e-9) {
      most = sum;
      mostAt = head;
    }
    // Drizzle below the threshold counts only once a wet step shows that the event went on.
    if (!isWet) continue;
    // Rounding in the running sum must not part depths that tie.
    peak.depth = Math.floor(most * factor * 1e7 + 0.5) / 1e7;
    peak.year = years[mostAt];
    lastWet = step;
  }
  return peaks;
}

/** The greatest peak of each year that has one. */
export function annualPeaks(peaks: readonly Peak[]): Peak[] {
  const byYear = new Map<number, Peak>();
  for (const peak of peaks) if (peak.depth > (byYear.get(peak.year)?.depth ?? 0)) byYear.set(peak.year, peak);
  return [...byYear.values()];
}

/** The `count` largest peaks and any that tie with them, largest first. */
export function largest(peaks: readonly Peak[], count: number): Peak[] {
  const depths = new Float64Array(peaks.length);
  for (let k = 0; k < peaks.length; k++) depths[k] = peaks[k].depth;
  const least = depths.sort().at(-count) ?? 0;
  return peaks.filter(({ depth }) => depth >= least).sort((a, b) => b.depth - a.depth);
}

/** How many events a partial series takes from a record of so many years. */
export const partialSize = (years: number): number => Math.floor(Math.E * years);

/**
 * The line h = u + w·x through the depths, largest first, at their plotting positions:
 * exponential for a partial series of `years`, and Gumbel's for an annual one.
 */
export function fitLine(
  descending: readonly number[],
  kind: SeriesKind,
  years: number,
): { u: number; w: number } {
  const depths = kind === 'partial' ? descending.slice(0, partialSize(years)) : descending;
  const n = depths.length;
  const xs = depths.map((depth) => {
    const rank = (depths.indexOf(depth) + depths.lastIndexOf(depth)) / 2 + 1;
    return kind === 'partial'
      ? Math.log((((n + 0.2) / (rank - 0.4)) * years) / n)
      : -Math.log(Math.log((n + 0.2) / (n - rank + 0.6)));
  });
  const { intercept, slope } = regress(xs, depths);
  return { u: intercept, w: slope };
}

/** Ordinary least squares. The slope is 0 where the xs do not vary. */
export function regress(xs: readonly number[], ys: readonly number[]): { intercept: number; slope: number } {
  const [meanX, meanY] = [xs, ys].map(
    (values) => values.reduce((sum, value) => sum + value, 0) / values.length,
  );
  const sxx = xs.reduce((sum, x) => sum + (x - meanX) ** 2, 0);
  const sxy = xs.reduce((sum, x, k) => sum + (x - meanX) * (ys[k] - meanY), 0);
  const slope = sxx > 1e-20 ? sxy / sxx : 0;
  return { intercept: meanY - slope * meanX, slope };
}
