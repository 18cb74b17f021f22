import * as z from 'zod';
import {
  byType,
  drowningSchema,
  interpolationSchema,
  oneOf,
  optionsObject,
  timeSeriesSchema,
  writtenAs,
} from '../core/index.js';
import { name, pairs, profile, reach } from './shapes.js';
import { crossingSchema, linkSchema, storageAreaSchema } from './works/options.js';

const roughness = oneOf('a number or [station, value] rows', [z.number().min(0), pairs(z.number().min(0))]);

export const sectionSchema = optionsObject({
  name: name.optional(),
  chainage: z.number().describe('Distance along the reach, rising downstream (m)'),
  points: pairs().describe('[station, level], from the left bank to the right'),
  roughness: roughness.optional().describe('One value, or one from each station on'),
  banks: z
    .tuple([z.number(), z.number()])
    .optional()
    .describe('The stations between which the main channel lies'),
  closed: z.boolean().optional().describe('The points are the outline of a conduit'),
  barrels: z.int().min(1).max(100).optional().describe('So many such conduits lie side by side'),
  line: pairs()
    .refine((line) => line.length > 1, 'expected two positions at least')
    .optional()
    .describe('Where it lies on the map: [x, y], from left to right'),
  contraction: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('Share of a gain in velocity head that is lost, down to the next section'),
  expansion: z.number().min(0).max(1).optional().describe('Share of a fall in velocity head that is lost'),
  lengths: optionsObject({ left: z.number().positive().optional(), right: z.number().positive().optional() })
    .optional()
    .describe("Of the floodplains, down to the next section; by default the channel's (m)"),
  ineffective: z
    .array(
      optionsObject({
        from: z.number().optional(),
        to: z.number().optional(),
        level: z.number().optional().describe('Above which it flows; by default it never does'),
        permanent: z.boolean().optional().describe('Then only the water above its level flows'),
      }).refine(({ from = -Infinity, to = Infinity }) => from < to, 'expected from to lie on the left of to'),
    )
    .optional()
    .describe('Stretches of stations that store water, but carry none'),
  levees: z
    .array(optionsObject({ station: z.number(), level: z.number() }))
    .optional()
    .describe('The land behind each stays dry until the water is above its level'),
  encroachments: optionsObject({ left: z.number().optional(), right: z.number().optional() })
    .optional()
    .describe('The stations of walls beyond which there is no water'),
  lid: optionsObject({
    soffit: profile,
    top: profile.optional().describe('Without one, no water gets onto the lid'),
  })
    .optional()
    .describe('A cover over the section, or over a part of it'),
  sediment: z.number().optional().describe('The level up to which the section is filled'),
  composite: z
    .boolean()
    .optional()
    .describe("The channel has one roughness, made of its parts' after Horton"),
});

const reachSchema = optionsObject({
  name,
  sections: z.array(sectionSchema).min(2),
  cellLength: z.number().positive().optional().describe('Interpolates sections, at most this far apart (m)'),
  roughness: z.number().min(0).optional().describe('For sections that have none'),
});

const end = { name: name.optional(), reach, end: z.enum(['upstream', 'downstream']) };
const inTime = { ...end, interpolation: interpolationSchema.optional() };
const weir = { width: z.number().positive(), coefficient: z.number().positive().max(1.2).optional() };

const boundarySchema = byType([
  optionsObject({ type: z.enum(['wall', 'free']), ...end }),
  optionsObject({
    type: z.enum(['storage']),
    ...end,
    area: name.describe('The storage area that the end opens into'),
  }),
  optionsObject({ type: z.enum(['level']), ...inTime, value: timeSeriesSchema('length') }),
  optionsObject({ type: z.enum(['depth']), ...inTime, value: timeSeriesSchema('length', z.number().min(0)) }),
  optionsObject({
    type: z.enum(['discharge']),
    ...inTime,
    value: timeSeriesSchema('discharge').describe('m³/s, positive downstream'),
    depth: timeSeriesSchema('length', z.number().min(0)).optional().describe('Of a supercritical inflow (m)'),
  }),
  optionsObject({
    type: z.enum(['froude']),
    ...inTime,
    value: timeSeriesSchema('dimensionless', z.number().min(0)),
  }),
  optionsObject({
    type: z.enum(['normal-depth']),
    ...inTime,
    value: timeSeriesSchema('dimensionless', z.number().positive().max(1))
      .optional()
      .describe("Friction slope; by default the bed's between the last two sections"),
  }),
  optionsObject({
    type: z.enum(['rating']),
    ...end,
    value: pairs(z.number().min(0)).describe('[level, discharge] rows'),
  }),
  optionsObject({
    type: z.enum(['mobile-dam']),
    ...inTime,
    ...weir,
    value: timeSeriesSchema('length').describe('Level of its crest (m)'),
  }),
]);

const inline = { name: name.optional(), reach, chainage: z.number() };

const structureSchema = byType([
  optionsObject({
    type: z.enum(['weir']),
    ...inline,
    ...weir,
    drowning: drowningSchema,
    crest: timeSeriesSchema('length'),
    interpolation: interpolationSchema.optional(),
  }),
  optionsObject({
    type: z.enum(['gate']),
    ...inline,
    width: z.number().positive(),
    sill: z.number(),
    opening: timeSeriesSchema('length', z.number().min(0)),
    interpolation: interpolationSchema.optional(),
    contraction: z.number().positive().max(1).default(0.61).describe('Of the jet'),
  }),
  optionsObject({
    type: z.enum(['culvert']),
    ...inline,
    invert: z.number(),
    diameter: z.number().positive().optional(),
    width: z.number().positive().optional(),
    height: z.number().positive().optional(),
    length: z.number().min(0),
    manning: z.number().min(0).max(1).default(0.013),
    entranceLoss: z.number().min(0).default(0.5),
  }),
  crossingSchema,
]);

const byReach = (value: z.ZodNumber): z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodNumber>> =>
  z.record(z.string(), value).optional();

const junctionSchema = optionsObject({
  from: z.array(name).default([]),
  to: z.array(name).default([]),
  balance: z
    .enum(['level', 'energy', 'momentum'])
    .optional()
    .describe('What the reaches share; by default the level'),
  lengths: byReach(z.number().min(0)).describe('From the end of each branch to that of the trunk (m)'),
  angles: byReach(z.number().min(0).max(180)).describe(
    'Between each branch and the trunk, for momentum (degrees)',
  ),
  shares: byReach(z.number().min(0)).describe(
    'In which the reaches that start here are made to take the water',
  ),
});

const inflowSchema = optionsObject({
  name: name.optional(),
  reach,
  chainage: oneOf('a number or [from, to]', [z.number(), z.tuple([z.number(), z.number()])]),
  discharge: timeSeriesSchema('discharge').describe('m³/s in all; a negative one is a withdrawal'),
  interpolation: interpolationSchema.optional(),
  joins: z
    .boolean()
    .optional()
    .describe("It comes at the river's own speed, just above the first section at or below its chainage"),
});

const along = (
  value: z.ZodNumber,
): z.ZodOptional<
  z.ZodType<number | readonly (readonly number[])[], number | readonly (readonly number[])[]>
> => oneOf('a number or [chainage, value] rows', [value, pairs(value)]).optional();
const column = writtenAs(
  z.custom<ArrayLike<number>>((value) => Number.isInteger(Object(value).length), 'expected numbers'),
  z.array(z.number()),
);

const initialSchema = optionsObject({
  reach: name.optional().describe('All reaches by default'),
  level: along(z.number()),
  depth: along(z.number().min(0)),
  area: along(z.number().min(0)),
  discharge: along(z.number()),
  profile: z
    .object({ chainage: column, depth: column, discharge: column })
    .optional()
    .describe('From an earlier river'),
}).refine(
  ({ level, depth, area, profile, discharge }) =>
    [level, depth, area, profile].filter((given) => given !== undefined).length === 1 &&
    !(profile && discharge !== undefined),
  'expected a profile, or one of level, depth and area with or without a discharge',
);

export const riverOptionsSchema = optionsObject({
  reaches: z.array(reachSchema).min(1),
  friction: z
    .enum(['manning', 'strickler', 'chezy', 'colebrook'])
    .default('manning')
    .describe('What roughness means: n, K, C, or a roughness height in metres'),
  conveyance: z
    .enum(['zones', 'strips', 'points'])
    .default('zones')
    .describe(
      'Summed over zones with one hydraulic radius each, over vertical strips as in a 2D model, or between all points of the floodplains',
    ),
  frictionSlope: z
    .enum(['conveyance', 'arithmetic', 'geometric', 'harmonic'])
    .optional()
    .describe(
      'Between two sections: that of their mean conveyance, which is the default, or a mean of their own',
    ),
  junctions: z
    .array(junctionSchema)
    .default([])
    .describe('The reaches that end and those that start at each'),
  boundaries: z.array(boundarySchema).default([]).describe('Walls wherever none is given'),
  structures: z.array(structureSchema).default([]),
  storageAreas: z.array(storageAreaSchema).optional(),
  links: z.array(linkSchema).optional().describe('Lateral structures, connections and pumps'),
  inflows: z.array(inflowSchema).default([]),
  initial: oneOf('an object or a list of them', [initialSchema, z.array(initialSchema)])
    .optional()
    .describe('Dry by default'),
  gauges: z.array(optionsObject({ name: name.optional(), reach, chainage: z.number() })).default([]),
  crs: z.string().min(1).optional().describe("The coordinate system of the sections' lines: 'EPSG:n' or WKT"),
  marks: z
    .array(optionsObject({ reach, chainage: z.number(), level: z.number() }))
    .optional()
    .describe('Levels that were observed, for the long profiles'),
  slotSpeed: z.number().min(5).max(1500).default(50).describe('Of pressure waves in a full conduit (m/s)'),
});

/** What a `River` is made from. */
export type RiverOptions = z.input<typeof riverOptionsSchema>;

export type CheckedOptions = z.output<typeof riverOptionsSchema>;
export type Section = z.output<typeof sectionSchema>;
