import { GRAVITY, rounded, type Series, toSeries } from '../../../core/index.js';
import type { IncomingWaveSetup } from '../../../native/index.js';
import type { Face } from '../../cells/face.js';
import type { Site } from '../../cells/site.js';
import type { BoundaryOptions } from './options.js';

/** The kh up to which waves run within 5 % of their speed, with the pressure beyond the hydrostatic and without. */
const MOST_KH = { nonHydrostatic: 1.9, hydrostatic: 0.57 };

/** In radians a second: the root mean square of its slope over that of itself. Jumps do not count. */
function usualFrequency({ times, values }: Series): number {
  let [slopes, squares] = [0, 0];
  for (let k = 1; k < times.length; k++) {
    const [span, from, to] = [times[k] - times[k - 1], values[k - 1], values[k]];
    if (span > 0) slopes += (to - from) ** 2 / span;
    squares += (span * (from * from + from * to + to * to)) / 3;
  }
  return squares > 0 ? Math.sqrt(slopes / squares) : 0;
}

/** `still` has the levels outside, above the datum. */
export function layWave(
  site: Site,
  { amplitude = 0, period, incoming = 0, interpolation }: BoundaryOptions & { type: 'wave' },
  { faces, still, isNonHydrostatic }: { faces: readonly Face[]; still: Series; isNonHydrostatic: boolean },
  name: string,
): IncomingWaveSetup {
  // A wave that ends at zero has passed, and is no series that ran out.
  const rise = toSeries(incoming, interpolation);
  if (rise.values.at(-1) !== 0) site.track(`${name}.incoming`, rise);
  const frequency = period ? (2 * Math.PI) / period : usualFrequency(rise);
  const lowest = site.valuesAt(site.bed, faces).reduce((a, b) => Math.min(a, b));
  const depth = still.values.reduce((a, b) => Math.max(a, b)) - lowest;
  const most = MOST_KH[isNonHydrostatic ? 'nonHydrostatic' : 'hydrostatic'];
  if ((frequency ** 2 * depth) / GRAVITY > most * Math.tanh(most)) {
    const cure = isNonHydrostatic ? 'Put the boundary in shallower water' : 'Set nonHydrostatic';
    site.warnings.push(
      `${name}: waves of ${rounded((2 * Math.PI) / frequency, 3)} s are too short for its depth of ${rounded(depth, 3)} m, with kh above ${most}, so they will run at the wrong speed. ${cure}.`,
    );
  }
  return { rise, amplitude, frequency };
}
