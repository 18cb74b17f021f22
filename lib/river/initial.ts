import { interpolate, invalidArgument } from '../core/index.js';
import type { RiverWater } from '../native/index.js';
import { sharedReals } from '../stepping/index.js';
import type { Layout } from './layout.js';
import type { CheckedOptions } from './options.js';
import { atDepth } from './table.js';

type Along = number | readonly (readonly number[])[];

/** Linear between the rows, and held beyond them. Two rows at one chainage make a jump. */
function readerOf(given: Along, path: string): (chainage: number) => number {
  if (typeof given === 'number') return () => given;
  const bad = given.findIndex(
    ([at, value], k) => !Number.isFinite(at + value) || (k > 0 && at < given[k - 1][0]),
  );
  if (bad >= 0) throw invalidArgument(`${path}[${bad}]`, 'finite values, in order of chainage', given[bad]);
  const [chainages, values] = [0, 1].map((column) => given.map((row) => row[column]));
  return (chainage) => interpolate(chainages, values, chainage);
}

export function newWater(cells: number): RiverWater {
  const [area, discharge, depth, passing, maxDepth] = Array.from({ length: 5 }, () =>
    sharedReals('float64', cells),
  );
  return { area, discharge, depth, passing, maxDepth };
}

/** The water at the start. A later entry wins. */
export function layWater({ network, state }: Layout, initial: CheckedOptions['initial'] = []): RiverWater {
  const water = newWater(network.cells.length);
  for (const [name, array] of Object.entries(water)) state.keep(name, array);
  for (const [k, { reach, profile, ...given }] of [initial].flat().entries()) {
    const path = Array.isArray(initial) ? `initial[${k}]` : 'initial';
    const { first, end } =
      reach === undefined && !profile
        ? { first: 0, end: network.cells.length }
        : network.reachNamed(reach, `${path}.reach`);
    const rowsOf = (values: ArrayLike<number>): Along =>
      Array.from(profile?.chainage ?? [], (at, row) => [at, values[row]]);
    const {
      level,
      depth,
      area,
      discharge = 0,
    } = profile ? { ...given, depth: rowsOf(profile.depth), discharge: rowsOf(profile.discharge) } : given;
    const valueAt = readerOf(level ?? depth ?? area ?? 0, path);
    const dischargeAt = readerOf(discharge, `${path}.discharge`);
    for (let index = first; index < end; index++) {
      const { chainage, bed, table } = network.cells[index];
      const value = valueAt(chainage);
      water.area[index] =
        area === undefined
          ? atDepth(table, Math.max(level === undefined ? value : value - bed, 0)).area
          : value;
      water.discharge[index] = water.area[index] > 0 ? dischargeAt(chainage) : 0;
    }
  }
  water.passing.set(water.discharge);
  return water;
}
