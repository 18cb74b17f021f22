import { type DesignStorm, designStorm } from '../rainfall/index.js';
import { requireBasin } from './report.js';
import { type RetentionBasin, siteOf, trialDurations } from './size.js';

/** For rain of each duration: what runs off, what leaves meanwhile, and what is left to store, in m³. */
export interface VolumeBalance {
  minutes: number[];
  inflow: number[];
  outflow: number[];
  stored: number[];
}

const MOST_POINTS = 400;

/** The balance up to three times the design duration. */
export function volumeBalance(basin: RetentionBasin): VolumeBalance {
  requireBasin(basin);
  const { curve } = siteOf(basin.options);
  const all = trialDurations(curve);
  const near = all.filter((minutes) => minutes <= Math.max(basin.designDuration / 20, 6 * all[0]));
  const minutes = near.filter((_, k) => k % Math.ceil(near.length / MOST_POINTS) === 0);
  const inflow = minutes.map((each) => (basin.climateFactor * curve.depth(each) * basin.weightedArea) / 1000);
  const outflow = minutes.map((each) => (basin.infiltrationFlow + basin.admissibleFlow) * 60 * each);
  return { minutes, inflow, outflow, stored: inflow.map((volume, k) => Math.max(0, volume - outflow[k])) };
}

/** A Chicago storm of the design duration, which brings the design depth. */
export function basinStorm(basin: RetentionBasin): DesignStorm {
  requireBasin(basin);
  const { curve } = siteOf(basin.options);
  const [shortest] = trialDurations(curve);
  const durationMinutes = basin.designDuration / 60 || shortest;
  let stepMinutes = Math.max(5, Math.ceil(curve.shortest));
  while (durationMinutes % stepMinutes !== 0) stepMinutes++;
  return designStorm({
    ...curve.source,
    type: 'chicago',
    durationMinutes,
    stepMinutes,
    factor: basin.climateFactor,
  });
}
