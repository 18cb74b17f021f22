// What the solvers have in common: native/binding/solver_class.h.

import { Struct } from './struct.js';

/** `Clock` in native/core/stepping.h. */
export const CLOCK = new Struct(['time', 'steps', 'lastStep', 'longestNext']);

export const ENDINGS = [
  'reached',
  'stopped',
  'unsound-start',
  'non-finite',
  'collapsed',
  'too-long',
] as const;

export interface Outcome {
  /** Index into ENDINGS. */
  ending: number;
  cell: number;
  dt: number;
  storedBefore: number;
  storedAfter: number;
  /** What its gauges read on the way, one row after the other. */
  readings: Float64Array;
}

export interface Solver {
  advance(until: number, lastStep: number): Promise<Outcome>;
  /** Ends the advance in hand after its current step. */
  stop(): void;
  /** NaN if a cell is unsound. */
  storedVolume(): number;
}
