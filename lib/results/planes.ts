// What a model and a store share in drawing the cells of subgrid terrain on their pixels.

import { NO_OWNER, type Paint, type Planes, type Reals } from '../native/index.js';

/** What a record holds of each cell's plane, by its names in a store. */
export const PLANE_FIELDS = {
  depth: 'depth',
  height: 'height',
  slopeX: 'slope-x',
  slopeY: 'slope-y',
} as const satisfies Partial<Record<keyof Planes, string>>;

/** The same for the anchors, which never change. */
export const ANCHORS = { x: 'anchor-x', y: 'anchor-y', z: 'anchor-z' } as const;

/** All pixels of a cell have its velocity, and its value of any further field. */
export function paintOf(field: string, values: Reals): Paint {
  if (field === 'depth') return { perDepth: 1 };
  if (field === 'qx' || field === 'qy') return { perDepth: values, isShared: true };
  return { constant: values, wetDepth: -1 };
}

/** `nx` by `ny` pixels, `stride` apart, from pixel (i, j). They may reach outside the grid. */
export type Sampling = Record<'i' | 'j' | 'nx' | 'ny' | 'stride', number>;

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
