import * as z from 'zod';
import { byType, optionsObject } from '../../core/index.js';
import { TURBULENCE_MODELS, type TurbulenceSetup } from '../../native/index.js';
import type { GroundOptions } from '../cells/ground.js';
import type { Feature, Laid, OptionsOf, WetLayout } from './feature.js';
import { facesBytes } from './memory.js';

const walls = z
  .enum(['slip', 'no-slip'])
  .default('slip')
  .describe('Whether the walls hold the water beside them');
const shared = { walls, maxViscosity: z.number().positive().optional().describe('m²/s') };
const coefficient = z.number().positive().max(10);

const schema = byType([
  optionsObject({ type: z.enum(['constant']), viscosity: z.number().positive().describe('m²/s'), walls }),
  optionsObject({
    type: z.enum(['fischer']),
    coefficient: coefficient.default(0.15).describe('Viscosity over shear velocity × depth'),
    ...shared,
  }),
  optionsObject({
    type: z.enum(['smagorinsky']),
    coefficient: coefficient.default(0.2).describe("Mixing length over the cell's size"),
    ...shared,
  }),
  optionsObject({
    type: z.enum(['k-epsilon']),
    coefficient: coefficient
      .default(0.077)
      .describe('Viscosity over shear velocity × depth, in uniform flow'),
    ...shared,
  }),
]);

const options = { turbulence: schema.optional().describe('Horizontal mixing of momentum') };

type Given = OptionsOf<typeof options> & GroundOptions;

const isKEpsilon = (given: Given): boolean => given.turbulence?.type === 'k-epsilon';

/** The solver's own: two velocities, two accelerations, and four gradients where cells are no squares. */
const SCRATCH_FIELDS = 8;

export const turbulence = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  fields: {
    eddyViscosity: { isUsed: (given: Given) => given.turbulence !== undefined, unit: 'm2/s' },
    turbulentEnergy: { isUsed: isKEpsilon, unit: 'm2/s2', start: { least: 0 } },
    dissipation: { isUsed: isKEpsilon, unit: 'm2/s3', start: { least: 0 } },
  },
  memory: (given: Given, { cells, real }) =>
    given.turbulence ? SCRATCH_FIELDS * cells * real + facesBytes(given, cells) : 0,

  lay({ turbulence: given }: Given, { fields }: WetLayout): Laid {
    const setup: TurbulenceSetup | undefined = given && {
      model: TURBULENCE_MODELS.indexOf(given.type),
      wallsHold: given.walls === 'no-slip',
      ...(given.type === 'constant'
        ? { coefficient: given.viscosity }
        : { coefficient: given.coefficient, maxViscosity: given.maxViscosity }),
      viscosity: fields.eddyViscosity,
      energy: fields.turbulentEnergy,
      dissipation: fields.dissipation,
    };
    return { setup: { turbulence: setup }, identity: () => ({ turbulence: setup }) };
  },
} satisfies Feature<Given>;
