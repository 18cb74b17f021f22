import * as z from 'zod';
import {
  exactlyOneOf,
  inOrderOfTime,
  interpolationSchema,
  invalidArgument,
  knotsOf,
  oneOf,
  optionsObject,
  timeSeriesSchema,
  toSeries,
} from '../../../core/index.js';
import type { RainSetup, Reals } from '../../../native/index.js';
import {
  allocate,
  describeCell,
  describeGrid,
  type Raster,
  rasterSchema,
  sameCells,
} from '../../../raster/index.js';
import { type Lookup, lookUpAreas, lookUpCentres } from '../../cells/overlap.js';
import type { Site } from '../../cells/site.js';

/** In m/s. */
export const MM_PER_HOUR = 1e-3 / 3600;

export const rainSchema = optionsObject({
  mmPerHour: oneOf('a number, [seconds, value] rows or a Raster', [
    timeSeriesSchema('rain-rate', z.number().min(0)),
    rasterSchema,
  ])
    .optional()
    .describe('Rain that is uniform in space, or steady in time'),
  frames: z
    .array(optionsObject({ time: z.number(), mmPerHour: rasterSchema }))
    .min(1)
    .superRefine(inOrderOfTime((frame) => frame.time))
    .optional()
    .describe("Rain as rasters in time. They share a grid, which need not be the terrain's"),
  interpolation: interpolationSchema.optional(),
}).superRefine(exactlyOneOf('mmPerHour', 'frames'));

/**
 * Fills `rates`, and returns the highest on this rank. Of the area that a cell shares with the rain, a part with no
 * value counts as the rest. Its centre needs one.
 */
export function copyFrame(site: Site, raster: Raster, lookup: Lookup, name: string, rates: Reals): number {
  site.requireSameCrs(raster, name);
  const rateAt = (cell: number, mayLack: boolean): number => {
    const value = raster.data[cell] === raster.nodata ? Number.NaN : raster.data[cell];
    if ((value >= 0 && value < Infinity) || (mayLack && Number.isNaN(value))) return value;
    throw invalidArgument(name, `a rate of 0 or more in its ${describeCell(raster.grid, cell)}`, value);
  };
  const { used } = lookup;
  let highest = 0;
  for (let element = 0; element < used.length; element++) {
    if (!used[element]) continue;
    const middle = rateAt(lookup.centreOf(element), false);
    let [excess, area] = [0, 0];
    lookup.forShares(element, (cell, share) => {
      const rate = rateAt(cell, true);
      if (Number.isNaN(rate)) return;
      excess += share * (rate - middle);
      area += share;
    });
    rates[element] = Math.max(middle + (excess && excess / area), 0) * MM_PER_HOUR;
    highest = Math.max(highest, rates[element]);
  }
  return highest;
}

export function layRain(site: Site, rain: z.output<typeof rainSchema>, hasBlocks: boolean): RainSetup {
  const { mmPerHour, interpolation } = rain;
  if (typeof mmPerHour === 'number' || (mmPerHour && !('grid' in mmPerHour))) {
    return { rate: site.series('rain.mmPerHour', mmPerHour, interpolation, (rate) => rate * MM_PER_HOUR) };
  }
  const frames = mmPerHour ? [{ time: 0, mmPerHour }] : (rain.frames ?? []);
  const nameOf = (k: number): string => (mmPerHour ? 'rain.mmPerHour' : `rain.frames[${k}].mmPerHour`);
  const { grid } = frames[0].mmPerHour;
  site.requireSameCrs(frames[0].mmPerHour, nameOf(0));
  const layWith = (lookup: Lookup): RainSetup => {
    const copies = frames.map(({ time, mmPerHour: raster }, k) => {
      if (!sameCells(raster.grid, grid)) {
        throw invalidArgument(
          nameOf(k),
          `the first frame's ${describeGrid(grid)}`,
          describeGrid(raster.grid),
        );
      }
      const rates = allocate(site.precision, lookup.used.length);
      const highest = site.split.most(copyFrame(site, raster, lookup, nameOf(k), rates));
      return [time, { rates, highest }] as const;
    });
    const knots = knotsOf(copies, interpolation);
    return {
      rate: toSeries(knots.map(([time, { highest }]) => [time, highest])),
      frames: knots.map(([, { rates }]) => rates),
      columnOffsets: lookup.columnOffsets,
      rowOffsets: lookup.rowOffsets,
    };
  };
  const byCentre = lookUpCentres(site, grid, nameOf(0));
  const byArea = lookUpAreas(site, grid);
  const setup = layWith(byArea ?? byCentre);
  site.track('rain.frames', setup.rate);
  if (byArea || hasBlocks) {
    const change = 'each cell gets the mean of the rain over its area, rather than the rain at its centre';
    site.revisions.push({
      edition: 2,
      part: 'rain',
      change,
      before: () => (byArea ? layWith(byCentre) : setup),
    });
  }
  return setup;
}
