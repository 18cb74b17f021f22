// The water that an injector sees, and how its changes get back into the model.

import type { CellArrays, Reals } from '../../native/index.js';
import type { Site } from '../cells/site.js';
import type { Zone } from '../cells/zone.js';

export const WATER = ['depth', 'qx', 'qy'] as const;

type Flow<Values> = Record<(typeof WATER)[number], Values>;

export interface ZoneWater {
  /** By the zone's place, which is a cell or, on subgrid terrain, a pixel. */
  at: Flow<(place: number) => number>;
  /** Values for the zone's places in their order. */
  write(values: Flow<Float64Array>): void;
}

const each = <Value>(make: (name: (typeof WATER)[number], k: number) => Value): Flow<Value> => ({
  depth: make('depth', 0),
  qx: make('qx', 1),
  qy: make('qy', 2),
});

/** A cell gains what its pixels do. One that is drawn dry is emptied, as its drawing may hold a little less. */
function onPixels(
  site: Site,
  arrays: CellArrays,
  { cells: places }: Zone,
  owners: Uint32Array,
  drawn: Reals[],
): ZoneWater {
  const numbers = new Map(Array.from(places, (place, k) => [place, k]));
  const pixelArea = site.pixels.areaOf(0);
  return {
    at: each((_, n) => (place) => drawn[n][numbers.get(place) ?? -1]),
    write(values) {
      const held = site.drawing?.planesOf(arrays.depth, true, Uint32Array.from(new Set(owners))).depth ?? [];
      const gains = new Map<number, number[]>();
      for (const [k, cell] of owners.entries()) {
        const sums = gains.get(cell) ?? [0, 0, 0];
        gains.set(
          cell,
          WATER.map((name, n) => sums[n] + ((values[name][k] - drawn[n][k]) * pixelArea) / site.areaOf(cell)),
        );
      }
      for (const [cell, sums] of gains) {
        const isEmptied =
          sums[0] < 0 && (held[cell] + sums[0] < 1e-4 * held[cell] || arrays.depth[cell] + sums[0] < 0);
        for (const [n, name] of WATER.entries())
          arrays[name][cell] = isEmptied ? 0 : arrays[name][cell] + sums[n];
      }
      site.drawing?.outdate();
    },
  };
}

export function waterIn(site: Site, arrays: CellArrays, zone: Zone): ZoneWater {
  const { subgrid } = site;
  if (subgrid) {
    const { depth, qx, qy } = arrays;
    const drawn = subgrid.drawing.valuesAt(zone.cells, WATER, { depth, qx, qy });
    return onPixels(site, arrays, zone, subgrid.ownersOf(zone.cells), drawn);
  }
  return {
    at: each((name) => (cell) => arrays[name][cell]),
    write(values) {
      for (const name of WATER)
        for (const [k, cell] of zone.cells.entries()) arrays[name][cell] = values[name][k];
    },
  };
}
