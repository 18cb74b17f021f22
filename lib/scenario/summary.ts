import type { Balance, Exchange, Flood, Gauge, Hydrograph, RunResult } from '../flood/index.js';
import type { InstructionSet } from '../native/index.js';
import type { Grid } from '../raster/index.js';
import type { Scenario } from './scenario.js';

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
  gauges: Omit<Gauge, 'times' | 'depth' | 'level' | 'qx' | 'qy'>[];
  hydrographs: (Pick<Hydrograph, 'name' | 'peak' | 'timeOfPeak'> & { volume: number })[];
  /** The keys of the scenario, as they were written. */
  settings: Record<string, unknown>;
  warnings: string[];
}

export function countCells({ depth }: Flood): number {
  let cells = 0;
  for (let cell = 0; cell < depth.data.length; cell++) if (!Number.isNaN(depth.data[cell])) cells++;
  return cells;
}

export function summarise({ flood, settings }: Scenario, ended: Summary['ended'], error?: string): Summary {
  const { time, steps, grid, solverSeconds, simd, threads, balance, exchanges, warnings } = flood;
  const gauges = flood.gauges.map(({ times, depth, level, qx, qy, ...peaks }) => peaks);
  const hydrographs = flood.hydrographs.map(({ name, peak, timeOfPeak, volume }) => ({
    name,
    peak,
    timeOfPeak,
    volume: volume.at(-1) ?? 0,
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
    hydrographs,
    settings,
    warnings,
  };
}
