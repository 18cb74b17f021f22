import type { Balance, Exchange, Flood, Gauge, RunResult } from '../flood/index.js';
import type { InstructionSet } from '../native/index.js';
import type { Grid } from '../raster/index.js';

/** What `summary.json` holds. */
export interface Summary {
  formatVersion: 1;
  /** Why the run ended. The last two leave results that stop short. */
  ended: RunResult['reason'] | 'interrupted' | 'failed';
  error?: string;
  time: number;
  steps: number;
  /** Cells of the model, without the walls. */
  cells: number;
  grid: Grid;
  solverSeconds: number;
  simd: InstructionSet;
  threads: number;
  balance: Balance;
  exchanges: Exchange[];
  gauges: Pick<Gauge, 'name' | 'x' | 'y' | 'bed' | 'maxDepth' | 'maxLevel'>[];
  warnings: string[];
}

export function countCells({ depth }: Flood): number {
  let cells = 0;
  for (let cell = 0; cell < depth.data.length; cell++) if (!Number.isNaN(depth.data[cell])) cells++;
  return cells;
}

export function summarise(flood: Flood, ended: Summary['ended'], error?: string): Summary {
  const { time, steps, grid, solverSeconds, simd, threads, balance, exchanges, warnings } = flood;
  const gauges = flood.gauges.map(({ name, x, y, bed, maxDepth, maxLevel }) => ({
    name,
    x,
    y,
    bed,
    maxDepth,
    maxLevel,
  }));
  const cells = countCells(flood);
  return {
    formatVersion: 1,
    ended,
    error,
    time,
    steps,
    cells,
    grid,
    solverSeconds,
    simd,
    threads,
    balance,
    exchanges,
    gauges,
    warnings,
  };
}
