// What a model and a store share in drawing the cells of subgrid terrain on their pixels.

import type { Paint, Planes, Reals } from '../native/index.js';

/** What a record holds of each cell's plane, by its names in a store. */
export const PLANE_FIELDS = {
  depth: 'depth',
  height: 'height',
  slopeX: 'slope-x',
  slopeY: 'slope-y',
} as const satisfies Partial<Record<keyof Planes, string>>;

/** The same for the anchors, which never change. */
export const ANCHORS = { x: 'anchor-x', y: 'anchor-y', z: 'anchor-z' } as const;

/** What each of those arrays means, in the attributes of CF. */
export const SUBGRID_ARRAYS: Record<string, { units: string; long_name: string } | undefined> = {
  owners: { units: '1', long_name: 'number of the cell that holds the water of a pixel, from 0' },
  'anchor-x': { units: '1', long_name: "a cell's anchor, in pixels from the west edge" },
  'anchor-y': { units: '1', long_name: "a cell's anchor, in pixels from the south edge" },
  'anchor-z': { units: 'm', long_name: "level of a cell's anchor" },
  depth: { units: 'm', long_name: 'mean water depth of a cell' },
  height: { units: 'm', long_name: 'height of the water surface above the anchor' },
  'slope-x': { units: 'm', long_name: 'rise of the water surface from a pixel to the next eastwards' },
  'slope-y': { units: 'm', long_name: 'rise of the water surface from a pixel to the next northwards' },
};

/** The layer that has the number of each pixel's cell. */
export const OWNERS = 'owners';

/** The name under which a `Source` gives an array as it is stored, with a value for each cell. */
export const ofCells = (name: string): string => `cells/${name}`;

/** The fields that only serve to draw the others. */
export const isOfPlane = (name: string): boolean =>
  name !== 'depth' && Object.values<string>(PLANE_FIELDS).includes(name);

/** All pixels of a cell have its velocity, and its value of any further field. */
export function paintOf(field: string, values: Reals): Paint {
  if (field === 'depth') return { perDepth: 1 };
  if (field === 'qx' || field === 'qy') return { perDepth: values, isShared: true };
  return { constant: values, wetDepth: -1 };
}
