import { type RainSeries, SEPARATION_MINUTES, WET_MM } from './series.js';

export type SeriesKind = 'partial' | 'annual';

/** The greatest depth of one duration in one event or year, in mm. */
export interface Peak {
  depth: number;
  year: number;
}

/** The steps with any rain, with the depth that fell before each: a twentieth of a record, and all that matters. */
export interface WetSteps {
  series: RainSeries;
  steps: number[];
  before: number[];
}

/** Windows that start on whole steps miss the true peak: DWA-A 531's factors for 1 to 4 steps. */
const SAMPLING_FACTORS = [1.14, 1.07, 1.04, 1.03];

/** Each calendar year of a record in UTC, with its steps and the share of the year that was measured. */
export function yearsOf(
  series: RainSeries,
): { year: number; first: number; end: number; measured: number }[] {
  const { depthsMm } = series;
  const years = [];
  const lastYear = series.timeOf(depthsMm.length - 1).getUTCFullYear();
  for (let year = series.start.getUTCFullYear(); year <= lastYear; year++) {
    const [from, to] = [year, year + 1].map((each) => Math.ceil(series.positionOf(Date.UTC(each, 0))));
    const [first, end] = [Math.max(from, 0), Math.min(to, depthsMm.length)];
    let count = 0;
    for (let step = first; step < end; step++) if (depthsMm[step] >= 0) count++;
    years.push({ year, first, end, measured: count / (to - from) });
  }
  return years;
}

export function wetSteps(series: RainSeries, years: readonly { first: number; end: number }[]): WetSteps {
  const { depthsMm } = series;
  const [steps, before]: number[][] = [[], [0]];
  for (const { first, end } of years) {
    for (let step = first; step < end; step++) {
      if (!(depthsMm[step] > 0)) continue;
      before.push(before[steps.length] + depthsMm[step]);
      steps.push(step);
    }
  }
  return { series, steps, before };
}

/** Each event's greatest depth in `width` steps. It is dated by its last step. */
export function eventPeaks({ series, steps, before }: WetSteps, width: number): Peak[] {
  const { depthsMm, stepMinutes } = series;
  const apart = Math.max(SEPARATION_MINUTES / stepMinutes, width);
  const factor = SAMPLING_FACTORS[width - 1] ?? 1;
  const peaks: Peak[] = [];
  let [tail, lastWet, most, mostAt, peak, peakAt] = [0, -Infinity, 0, 0, 0, 0];
  const close = (): void => {
    // Rounding in the running sum must not part depths that tie.
    const depth = Math.round(peak * factor * 1e7) / 1e7;
    if (depth > 0) peaks.push({ depth, year: series.timeOf(peakAt).getUTCFullYear() });
  };
  for (let head = 0; head < steps.length; head++) {
    const step = steps[head];
    while (steps[tail] <= step - width) tail++;
    const sum = before[head + 1] - before[tail];
    const isWet = depthsMm[step] >= WET_MM;
    if (isWet && step - lastWet > apart) {
      close();
      most = 0;
    }
    if (sum > most + 1e-9) {
      most = sum;
      mostAt = step;
    }
    // Drizzle below the threshold counts only once a wet step shows that the event went on.
    if (!isWet) continue;
    peak = most;
    peakAt = mostAt;
    lastWet = step;
  }
  close();
  return peaks;
}

/** The greatest peak of each year that has one. */
export function annualPeaks(peaks: readonly Peak[]): Peak[] {
  const byYear = new Map<number, Peak>();
  for (const peak of peaks) if (peak.depth > (byYear.get(peak.year)?.depth ?? 0)) byYear.set(peak.year, peak);
  return [...byYear.values()];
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
