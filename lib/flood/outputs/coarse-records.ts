import { createHash } from 'node:crypto';
import { NO_OWNER, type Reals } from '../../native/index.js';
import { type RasterRows, reusedRoom } from '../../raster/index.js';
import { PLANE_FIELDS } from '../../results/index.js';
import type { CoarseRecording } from '../../stepping/index.js';
import type { Site } from '../cells/site.js';
import type { Drawing } from '../cells/subgrid/drawing.js';

/** float32 has all whole numbers up to this. */
const MOST_IN_FLOAT32 = 2 ** 24;

/** Depths are worked out from it, so it is in float64 if float32 would round the ground that the solver has. */
function terrainRows({ pixels: { bed }, datum, precision, mapGrid: grid }: Site): RasterRows {
  let type = precision;
  for (let at = 0; at < bed.length && datum !== 0 && type === 'float32'; at++)
    if (Math.abs(Math.fround(bed[at] + datum) - datum - bed[at]) > 0) type = 'float64';
  const roomFor = reusedRoom(type);
  async function read(from: number, to: number): Promise<Reals> {
    const levels = roomFor((to - from) * grid.nx);
    for (let k = 0, at = from * grid.nx; k < levels.length; k++) levels[k] = bed[at + k] + datum;
    return levels;
  }
  return { grid, type, nodata: undefined, unit: 'm', read };
}

function ownerRows({ cells, mapGrid: grid }: Site, drawing: Drawing): RasterRows {
  const type = cells > MOST_IN_FLOAT32 ? 'float64' : 'float32';
  const roomFor = reusedRoom(type);
  async function read(from: number, to: number): Promise<Reals> {
    const numbers = roomFor((to - from) * grid.nx);
    let at = 0;
    for (const { owners } of drawing.sheets(from, to))
      for (let k = 0; k < owners.length; k++) numbers[at++] = owners[k] === NO_OWNER ? Number.NaN : owners[k];
    return numbers;
  }
  return { grid, type, nodata: undefined, unit: undefined, read };
}

/** What a flood on subgrid terrain gives to a store of its cells. `fieldsNow` has the depth, q and any further fields. */
export const coarseRecords = (
  site: Site,
  drawing: Drawing,
  fieldsNow: () => Record<string, Reals>,
): CoarseRecording => ({
  // They lay on cells, and now lie on pixels or go by the owners of those.
  relaid: ['inflows', 'structures', 'roofs', 'gauges', 'hydrographs', 'initial water'],
  identity() {
    const hash = createHash('sha256');
    for (const { owners } of drawing.sheets()) hash.update(owners);
    return [hash.digest('hex'), drawing.anchors];
  },
  layout() {
    const { x, y, z } = drawing.anchors;
    const anchors = { x, y, z: new Float64Array(z).map((bed) => bed + site.datum) };
    return { terrain: terrainRows(site), subgrid: { owners: ownerRows(site, drawing), anchors } };
  },
  fields() {
    const fields = fieldsNow();
    const planes = drawing.planesOf(fields.depth, true);
    const keys = Object.keys(PLANE_FIELDS) as (keyof typeof PLANE_FIELDS)[];
    return { ...fields, ...Object.fromEntries(keys.map((key) => [PLANE_FIELDS[key], planes[key]])) };
  },
});
