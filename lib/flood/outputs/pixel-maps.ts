// The hazard maps of subgrid terrain. The solver tracks the lowest pixel of each cell. Every other has its own depth and
// level, and the cell's speed and times.

import type { Reals } from '../../native/index.js';
import type { FloodMapName } from '../../results/index.js';
import type { Site } from '../cells/site.js';

/** Defra's factor for debris. */
const debrisAt = (depth: number): number => (depth > 0.25 ? 1 : 0.5);

export interface Peaks {
  site: Site;
  /** By cell. */
  maxDepth: Reals;
  /** By pixel. */
  depth: Reals;
  wetDepth: number;
}

/** How a map goes from a cell's lowest pixel to another: by a part that they share. */
interface Rule {
  shared(value: number, depth: number, level: number): number;
  own(shared: number, depth: number, level: number): number;
}

const BY_LEVEL: Rule = {
  shared: (value, _, level) => value - level,
  own: (above, _, level) => above + level,
};
const BY_DEPTH: Rule = { shared: (value, depth) => value / depth, own: (speed, depth) => speed * depth };
const ALIKE: Rule = { shared: (value) => value, own: (value) => value };

const RULES: Partial<Record<FloodMapName, Rule>> = {
  'max-level': { ...BY_LEVEL, shared: () => 0 },
  'max-head': BY_LEVEL,
  'max-unit-discharge': BY_DEPTH,
  'max-depth-speed': BY_DEPTH,
  'hazard-uk': {
    shared: (rating, depth) => Math.max(rating - debrisAt(depth), 0) / depth,
    own: (shared, depth) => shared * depth + debrisAt(depth),
  },
};

export function onPixels(name: FloodMapName, values: Reals, whenDry: number, peaks: Peaks): Reals {
  const { site, maxDepth, depth, wetDepth } = peaks;
  const { shared, own } = RULES[name] ?? ALIKE;
  const { datum, pixels } = site;
  const map = site.toMap(
    values.map((value, cell) =>
      maxDepth[cell] > 0 ? shared(value, maxDepth[cell], datum + site.bed[cell] + maxDepth[cell]) : value,
    ),
  );
  for (let at = 0; at < map.length; at++) {
    if (depth[at] > wetDepth) map[at] = own(map[at], depth[at], datum + pixels.bed[at] + depth[at]);
    else if (!Number.isNaN(depth[at])) map[at] = whenDry;
  }
  return map;
}
