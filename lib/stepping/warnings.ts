import type { Series } from '../core/index.js';
import type { Ledger } from './ledger.js';

/** A series that an option gave, kept to tell the user if the run goes beyond it. */
export interface NamedSeries {
  name: string;
  series: Series;
}

/** Series that do not cover a run up to a time, and withdrawals that found no water. */
export function forcingWarnings(allSeries: readonly NamedSeries[], ledger: Ledger, time: number): string[] {
  const warnings: string[] = [];
  for (const { name, series } of allSeries) {
    const { times, values } = series;
    const last = times.length - 1;
    if (times[0] > 0 && values[0] !== 0) {
      warnings.push(`${name}: starts at ${times[0]} s; its first value is used until then.`);
    }
    if (last > 0 && time > times[last] && values[last] !== 0) {
      warnings.push(`${name}: ends at ${times[last]} s; its last value is held from then on.`);
    }
  }
  for (const { name, unmet, outflow } of ledger.exchanges) {
    if (unmet <= 1e-6 * outflow) continue;
    const [short, asked] = [unmet, unmet + outflow].map((volume) => Number(volume.toPrecision(4)));
    warnings.push(`${name}: found no water for ${short} of the ${asked} m³ that it was to take out.`);
  }
  return warnings;
}
