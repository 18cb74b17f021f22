import * as z from 'zod';
import { rounded } from '../../core/index.js';
import { SUCTION } from '../../native/index.js';
import { sharedReals } from '../../stepping/index.js';
import type { GroundOptions } from '../cells/ground.js';
import type { Feature, Laid, OptionsOf, WetLayout } from './feature.js';
import { facesBytes } from './memory.js';
import { refuseTogether } from './support.js';

const options = {
  steepBed: z
    .boolean()
    .default(false)
    .describe("Gravity, pressure and friction follow the bed's slope and curvature, as on a spillway"),
};

const RIVALS = {
  slopeCorrection: 'it has the friction of a sloping bed already',
  nonHydrostatic: 'both stand for the vertical acceleration',
  fluid: 'the strength of mud and debris is worked out for a flat bed',
  sediment: 'the laws of bed load are those of a flat bed',
} as const;

type Given = OptionsOf<typeof options> & GroundOptions & Partial<Record<keyof typeof RIVALS, unknown>>;

/** Less is not worth a warning (m of water). */
const LEAST_SUCTION = 0.05;

export const steepBed = {
  options,
  worksIn: ['raster', 'partners'],
  fields: { bedPressure: { isUsed: (given: Given) => given.steepBed, unit: 'm' } },
  memory: (given: Given, { cells, real }) =>
    given.steepBed ? 2 * cells * real + facesBytes(given, cells) : 0,

  check(given: Given): void {
    for (const [key, reason] of Object.entries(RIVALS))
      if (given.steepBed && Reflect.get(given, key)) refuseTogether('steepBed', key, reason);
  },

  lay(given: Given, { site, fields }: WetLayout): Laid {
    if (!given.steepBed) return {};
    const suction = site.state.keep('bed-suction', sharedReals('float64', SUCTION.length));
    return {
      setup: { steepBed: { pressure: fields.bedPressure, suction } },
      identity: () => ({ steepBed: true }),
      warnings() {
        const head = SUCTION.read(suction, 'head');
        if (head > -LEAST_SUCTION) return [];
        return [
          `steepBed: the pressure on the bed fell to ${rounded(head, 2)} m of water in ${site.describe(SUCTION.read(suction, 'cell'))}. ` +
            'The model keeps the flow on the bed, but a real one may leave it there as a jet. If the terrain is only rough, smooth it.',
        ];
      },
    };
  },
} satisfies Feature<Given>;
