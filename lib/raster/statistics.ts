import { invalidArgument } from '../core/index.js';
import { type Numbers, toDoubles } from '../geometry/index.js';
import { type Layer, realsOf } from './layer.js';
import { visibleShares } from './overlap.js';

/** Figures of the valid cells. Without any, the counts and sums are 0 and the others NaN. */
export interface RasterStatistics {
  /** Number of valid cells. */
  count: number;
  /** Their area. */
  area: number;
  min: number;
  max: number;
  /** Weighted by area. */
  mean: number;
  /** Of the population, weighted by area. */
  standardDeviation: number;
  /** Sum of the values. */
  sum: number;
  /** Sum of value times area: for depths, the volume of water. */
  volume: number;
}

export function statistics(blocks: readonly Layer[]): RasterStatistics {
  const shares = blocks.length > 1 ? visibleShares(blocks) : [];
  const parts = blocks.map((block, k) => ({
    values: realsOf(block),
    share: shares.at(k),
    cellArea: block.grid.dx * block.grid.dy,
  }));
  let [count, area, sum, volume, min, max] = [0, 0, 0, 0, Infinity, -Infinity];
  for (const { values, share, cellArea } of parts) {
    let [cells, total] = [0, 0];
    for (let cell = 0; cell < values.length; cell++) {
      const value = values[cell];
      const weight = share ? share[cell] : 1;
      if (Number.isNaN(value) || weight === 0) continue;
      count++;
      cells += weight;
      total += weight * value;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    area += cells * cellArea;
    sum += total;
    volume += total * cellArea;
  }
  const mean = volume / area;
  // A second pass, as the sum of squares would lose the spread of high terrain.
  let spread = 0;
  for (const { values, share, cellArea } of parts) {
    for (let cell = 0; cell < values.length; cell++) {
      const offset = values[cell] - mean;
      if (!Number.isNaN(offset)) spread += (share ? share[cell] : 1) * cellArea * offset * offset;
    }
  }
  if (count === 0) [min, max] = [NaN, NaN];
  return { count, area, min, max, mean, standardDeviation: Math.sqrt(spread / area), sum, volume };
}

/** Linear between ranks, as NumPy and spreadsheets do it. */
export function percentiles(layer: Layer, percents: Numbers): number[] {
  const wanted = [...toDoubles(percents, 'percents')];
  const bad = wanted.find((percent) => !(percent >= 0 && percent <= 100));
  if (bad !== undefined) throw invalidArgument('percents', 'numbers from 0 to 100', bad);
  const sorted = realsOf(layer).toSorted();
  // NaN sorts last.
  let count = sorted.length;
  while (count > 0 && Number.isNaN(sorted[count - 1])) count--;
  return wanted.map((percent) => {
    if (count === 0) return NaN;
    const rank = (percent / 100) * (count - 1);
    const [low, high] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
    return low === high ? low : low + (rank % 1) * (high - low);
  });
}
