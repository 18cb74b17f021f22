import * as z from 'zod';
import { oneOf, optionsObject } from '../../core/index.js';
import type { Reals } from '../../native/index.js';
import type { GroundOptions } from '../cells/ground.js';
import type { Site } from '../cells/site.js';
import type { Feature, Laid, OptionsOf, WetLayout } from './feature.js';
import { facesBytes } from './memory.js';
import { refuseTogether } from './support.js';

const options = {
  secondaryFlow: oneOf('true, false or { viscosity }', [
    z.boolean(),
    optionsObject({
      viscosity: z.number().positive().optional().describe('Vertical (m²/s); by default κ u* h / 6'),
    }),
  ])
    .default(false)
    .describe('VAM5: a velocity that changes over the depth, for the spiral flow in bends and its bed load'),
};

type Given = OptionsOf<typeof options> & GroundOptions & { fluid?: object };

const isUsed = (given: Given): boolean => given.secondaryFlow !== false;

/** The solver's own: two velocities, a flag and two accelerations. */
const SCRATCH_FIELDS = 5;

/** In cells. Under deeper water the steps of a bank or the bed stir up a spiral of their own. */
const DEEPEST = 2;

function finenessWarnings(site: Site, maxDepth: Reals): string[] {
  const peaks = site.split.ownPart(maxDepth);
  let [flooded, deep] = [0, 0];
  for (let cell = 0; cell < peaks.length; cell++) {
    if (peaks[cell] > 0.1) flooded++;
    if (peaks[cell] > DEEPEST * site.sizeOf(cell)) deep++;
  }
  if (2 * site.split.total(deep) <= site.split.total(flooded)) return [];
  return [
    'secondaryFlow: most cells are under half as wide as their water is deep. Rough ground and oblique banks then add resistance, and a channel may need a third more slope.',
  ];
}

export const secondaryFlow = {
  options,
  worksIn: ['raster', 'blocks', 'mesh', 'ranks', 'partners'],
  fields: {
    profileX: { isUsed, unit: 'm/s', start: {} },
    profileY: { isUsed, unit: 'm/s', start: {} },
  },
  memory: (given: Given, { cells, real }) =>
    isUsed(given) ? SCRATCH_FIELDS * cells * real + facesBytes(given, cells) : 0,

  check(given: Given): void {
    if (isUsed(given) && given.fluid)
      refuseTogether('secondaryFlow', 'fluid', 'its profile is that of water');
  },

  lay({ secondaryFlow: given }: Given, { site, fields, arrays }: WetLayout): Laid {
    if (!given) return {};
    if (arrays.roughness === 0)
      site.warnings.push("secondaryFlow: has no effect, as the bed's friction makes it and roughness is 0.");
    const viscosity = given === true ? undefined : given.viscosity;
    return {
      setup: { secondaryFlow: { viscosity, profileX: fields.profileX, profileY: fields.profileY } },
      identity: () => ({ secondaryFlow: { viscosity } }),
      inspect: () => finenessWarnings(site, arrays.maxDepth),
    };
  },
} satisfies Feature<Given>;
