// How large a flood's cells are.

import type { NestingSetup, Reals } from '../../native/index.js';
import { allocate, Raster } from '../../raster/index.js';
import type { Site } from '../cells/site.js';

interface Sized {
  site: Site;
  setup: { nesting?: NestingSetup };
}

const factorOf = ({ nesting }: Sized['setup'], cell: number): number =>
  nesting?.plans[nesting.owners[cell]].factor ?? 1;

export function mapOfCellSizes({ site, setup }: Sized): Raster<Reals> {
  const sizes = allocate(site.precision, site.cells);
  for (let cell = 0; cell < site.cells; cell++)
    sizes[cell] = Number.isNaN(site.bed[cell]) ? Number.NaN : site.sizeOf(cell) * factorOf(setup, cell);
  return new Raster(site.mapGrid, site.toMap(sizes), { unit: 'm' });
}

/** Of squares: how many there are of each size, from the largest. */
export function countBySize({ site, setup }: Sized): [size: number, count: number][] {
  const counts = new Map<number, number>();
  for (let cell = 0; cell < site.cells; cell++) {
    if (Number.isNaN(site.bed[cell])) continue;
    const factor = factorOf(setup, cell);
    const size = site.sizeOf(cell) * factor;
    counts.set(size, (counts.get(size) ?? 0) + factor ** -2);
  }
  return [...counts].sort(([a], [b]) => b - a);
}
