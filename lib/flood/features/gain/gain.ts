import { Raster } from '../../../raster/index.js';
import type { GroundOptions } from '../../cells/ground.js';
import type { Feature, Laid, OptionsOf, WetLayout } from '../feature.js';
import { type LandCoverOptions, landCover } from '../land-cover/land-cover.js';
import { rowsOf } from '../land-cover/table.js';
import { layRain, rainSchema } from './rain.js';
import { drainRoofs, type RoofOptions } from './roofs.js';
import { infiltrationSchema, laySoil, parametersOf } from './soil.js';

const options = {
  rain: rainSchema.optional().describe('Falls on every valid cell'),
  infiltration: infiltrationSchema.optional().describe('Loss to the soil'),
};

type Given = OptionsOf<typeof options> & Pick<GroundOptions, 'mesh'> & LandCoverOptions & RoofOptions;

const soilOf = ({ infiltration = {}, landCover: cover }: Given) =>
  parametersOf([infiltration, ...(cover ? rowsOf(cover) : [])]);
/** Whether the losses depend on what has soaked in. */
const remembers = (given: Given): boolean =>
  soilOf(given).some((name) => name !== 'conductivity' && name !== 'sealed');

/** Rain less infiltration. */
export const gain = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  fields: {
    soaked: { isUsed: remembers, isFloat64: true, isBySteps: true },
    spent: { isUsed: (given: Given) => soilOf(given).includes('excess'), isFloat64: true, isBySteps: true },
  },

  memory(given: Given, { cells, real }): number {
    const { rain, mesh } = given;
    const frames = [rain?.mmPerHour, ...(rain?.frames ?? []).map((frame) => frame.mmPerHour)].filter(
      (one) => one instanceof Raster,
    );
    // Cells that lie across the edges of the rain's get rates of their own.
    const rates = frames.map(({ data }) =>
      Math.max(data.length, mesh ? cells : Math.min(4 * data.length, cells)),
    );
    // For each cell: its gain, on a mesh its area, the rain of two frames, and the properties of its soil.
    const properties = soilOf(given).length;
    const fields =
      properties + frames.length > 0 ? (mesh ? 2 : 1) + Math.min(frames.length, 2) + properties : 0;
    return real * rates.reduce((sum, count) => sum + count, fields * cells);
  },

  lay(given: Given, { site, ledger, setup, fields, of }: WetLayout): Laid {
    const rain = given.rain && layRain(site, given.rain, setup.nesting !== undefined);
    const soil = laySoil(site.pixels, given.infiltration, of(landCover).cover, fields);
    const roofs = rain && drainRoofs(site.pixels, given.roofs);
    return {
      setup: { gain: (rain || soil) && { rain, soil, roofs, account: ledger.gain } },
      identity: () => ({ rain, infiltration: soil, roofs }),
    };
  },
} satisfies Feature<Given>;
