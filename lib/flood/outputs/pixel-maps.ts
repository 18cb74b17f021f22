// The hazard maps of subgrid terrain. The solver tracks the lowest pixel of each cell. Every other has its own depth and
// level, and the cell's speed and times.

import type { Paint, Reals } from '../../native/index.js';
import type { FloodMapName } from '../../results/index.js';

/** Defra's factor for debris is 0.5, and 1 in water deeper than 0.25 m. */
const DEBRIS = { constant: 0.5, rise: 0.5, riseAbove: 0.25 };
const debrisAt = (depth: number): number => DEBRIS.constant + (depth > DEBRIS.riseAbove ? DEBRIS.rise : 0);

/** By cell. */
interface Lowest {
  values(): Reals;
  maxDepth: Reals;
  bed: Reals;
  datum: number;
}

/** How a map goes from a cell's lowest pixel to its other wet ones. */
export function paintOfMap(name: FloodMapName, { values, maxDepth, bed, datum }: Lowest): Paint {
  const shared = (part: (value: number, depth: number, cell: number) => number): Float64Array =>
    new Float64Array(values()).map((value, cell) => part(value, maxDepth[cell], cell));
  switch (name) {
    case 'max-depth':
      return { perDepth: 1 };
    case 'max-level':
      return { constant: datum, perDepth: 1, addsBed: true };
    case 'max-head':
      return {
        constant: shared((head, depth, cell) => head - bed[cell] - depth),
        perDepth: 1,
        addsBed: true,
      };
    case 'max-unit-discharge':
    case 'max-depth-speed':
      return { perDepth: shared((discharge, depth) => discharge / depth) };
    case 'hazard-uk':
      return {
        ...DEBRIS,
        perDepth: shared((rating, depth) => Math.max(rating - debrisAt(depth), 0) / depth),
      };
    default:
      return { constant: values() };
  }
}
