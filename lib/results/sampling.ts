// Cells that lie some way apart, which is all that a picture of a large grid needs.

import { NO_OWNER } from '../native/index.js';
import { newReals, type Precision, type Reals, type Tiles, type Tiling } from './zarr/tiles.js';

/** `nx` by `ny` cells, `stride` apart, from cell (i, j). They may reach outside the grid. */
export type Sampling = Record<'i' | 'j' | 'nx' | 'ny' | 'stride', number>;

export const keyOf = ({ i, j, nx, ny, stride }: Sampling): string => String([i, j, nx, ny, stride]);

/** Their places in a grid. One outside it gets a place that no grid has. */
export function placesOf({ i, j, nx, ny, stride }: Sampling, grid: { nx: number; ny: number }): Uint32Array {
  const places = new Uint32Array(nx * ny);
  for (let k = 0, row = j; k < places.length; row += stride) {
    for (let column = i; column < i + nx * stride; column += stride) {
      const isInside = column >= 0 && column < grid.nx && row >= 0 && row < grid.ny;
      places[k++] = isInside ? column + row * grid.nx : NO_OWNER;
    }
  }
  return places;
}

/** Reads the tiles that hold some places, a row of them at a time. A place in no tile gets NaN. */
export async function sampleTiles(
  tiling: Tiling,
  places: Uint32Array,
  type: Precision,
  read: (wanted: number[]) => Promise<Tiles>,
): Promise<Reals> {
  const samples = newReals(type, places.length).fill(Number.NaN);
  const inBand = tiling.nx * tiling.height;
  for (let first = 0, end = 0; first < places.length; first = end) {
    const wanted = new Set<number>();
    let band: number | undefined;
    for (; end < places.length; end++) {
      if (places[end] === NO_OWNER) continue;
      band ??= Math.floor(places[end] / inBand);
      if (Math.floor(places[end] / inBand) !== band) break;
      wanted.add(tiling.tileOf(places[end]));
    }
    const tiles = await read([...wanted].sort((a, b) => a - b));
    for (let k = first; k < end; k++) {
      const tile = places[k] === NO_OWNER ? undefined : tiles.get(tiling.tileOf(places[k]));
      if (tile) samples[k] = tile[tiling.placeOf(places[k])];
    }
  }
  return samples;
}
