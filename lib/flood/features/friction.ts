import * as z from 'zod';
import { byType, optionsObject } from '../../core/index.js';
import type { FluidSetup } from '../../native/index.js';
import { layRoughness, roughnessSchema } from '../cells/roughness.js';
import { frictionSchema, lawOf } from '../cells/settings.js';
import type { Feature, Laid, Layout, OptionsOf } from './feature.js';
import { landCover } from './land-cover/land-cover.js';
import { layCoverRoughness } from './land-cover/roughness.js';
import { refuseTogether } from './support.js';

const density = z.number().min(500).max(5000).describe('kg/m³');

const fluidSchema = byType([
  optionsObject({
    type: z.enum(['bingham']),
    yieldStress: z.number().min(0).describe('The stress below which it does not flow (Pa)'),
    viscosity: z.number().min(1e-3).describe('Plastic viscosity (Pa s)'),
    density,
  }),
  optionsObject({
    type: z.enum(['frictional']),
    frictionAngle: z.number().positive().max(60).describe('On the bed, in degrees'),
    porePressure: z
      .number()
      .min(0)
      .max(0.999)
      .default(0)
      .describe('The share of its weight that pore water bears'),
    consolidationTime: z
      .number()
      .positive()
      .optional()
      .describe('Seconds in which the pore pressure falls to 1 / e; by default it stays'),
  }).refine(
    ({ porePressure, consolidationTime }) => porePressure > 0 || consolidationTime === undefined,
    'a consolidationTime needs a porePressure',
  ),
]);

function fluidOf(fluid: z.output<typeof fluidSchema>): FluidSetup {
  if (fluid.type === 'bingham')
    return { yieldStress: fluid.yieldStress / fluid.density, viscosity: fluid.viscosity / fluid.density };
  const { frictionAngle, porePressure, consolidationTime } = fluid;
  return { coulomb: Math.tan((frictionAngle * Math.PI) / 180), porePressure, consolidationTime };
}

const ofBed = {
  roughness: roughnessSchema
    .optional()
    .describe(
      'Manning n, unless friction says otherwise; 0 is frictionless. 0.03 by default, with a warning',
    ),
  friction: frictionSchema.default('manning'),
  slopeCorrection: z.boolean().default(false).describe('Friction acts on the sloping bed, not on its plan'),
};

export type FrictionOptions = OptionsOf<typeof ofBed>;

const BY_COLEBROOK = (['colebrook', 'barr', 'bathurst-colebrook'] as const).map(lawOf);
const COLEBROOK_REVISED = "Colebrook's law has the 14.84 of rivers and sewers in place of 14.8";

export const friction = {
  options: ofBed,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  memory: ({ roughness }: FrictionOptions, { cells, real }) =>
    typeof roughness === 'object' ? cells * real : 0,

  lay(given: FrictionOptions, layout: Layout): Laid {
    const { site, setup } = layout;
    const { cover } = layout.of(landCover);
    const laws = (): unknown => {
      const { friction, slopeCorrection, wallRoughness, fluid, froudeCap } = setup;
      return { friction, slopeCorrection, wallRoughness, fluid, froudeCap };
    };
    return {
      setup: {
        ...(cover
          ? layCoverRoughness(site, cover, given.friction, given.roughness)
          : { roughness: layRoughness(site, given.friction, given.roughness) }),
        friction: lawOf(given.friction),
        slopeCorrection: given.slopeCorrection,
      },
      identity: () => ({ roughness: setup.roughnessByDepth ?? setup.roughness, friction: laws() }),
      revisions: () =>
        [setup, ...(setup.nesting?.plans ?? [])].some(({ friction = 0 }) => BY_COLEBROOK.includes(friction))
          ? [{ edition: 2, part: 'friction', change: COLEBROOK_REVISED, before: laws }]
          : [],
    };
  },
} satisfies Feature<FrictionOptions, Layout>;

const ofWalls = {
  wallRoughness: z
    .number()
    .positive()
    .max(1)
    .optional()
    .describe("Manning n of the model's walls; smooth by default"),
};

export const wallFriction = {
  options: ofWalls,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  lay: ({ wallRoughness }: OptionsOf<typeof ofWalls>): Laid => ({ setup: { wallRoughness } }),
} satisfies Feature<OptionsOf<typeof ofWalls>>;

const ofFluid = {
  fluid: fluidSchema
    .optional()
    .describe("Mud or debris in place of water. The bed's friction adds to its own"),
};

export type FluidOptions = OptionsOf<typeof ofFluid>;

/** kg/m³. */
export const densityOf = ({ fluid }: FluidOptions): number =>
  fluid?.type === 'bingham' ? fluid.density : 1000;

type WithFluid = FluidOptions &
  Record<'boundaries' | 'structures', { type: string }[]> & { turbulence?: object; sediment?: object };

export const fluid = {
  options: ofFluid,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],

  check(given: WithFluid): void {
    if (!given.fluid) return;
    for (const key of ['turbulence', 'sediment'] as const)
      if (given[key]) refuseTogether(key, 'fluid', 'its laws are those of water');
    if (given.boundaries.some(({ type }) => type === 'normal-depth'))
      refuseTogether(
        'fluid',
        'a normal-depth boundary',
        'that depth is worked out for water; use a free one',
      );
    const lawless = ['levee', 'breach', 'building', 'terrain-change', 'pump'];
    const law = given.structures.find(({ type }) => !lawless.includes(type));
    if (law) refuseTogether('fluid', `a ${law.type}`, 'its law is that of water');
  },

  lay: (given: FluidOptions): Laid => ({ setup: { fluid: given.fluid && fluidOf(given.fluid) } }),
} satisfies Feature<WithFluid>;
