// The options of nodes and links.
import * as z from 'zod';
import {
  byType,
  interpolationSchema,
  oneOf,
  optionsObject,
  timeSeriesSchema,
  valueThat,
  writtenAs,
} from '../core/index.js';
import { type SewerShape, sewerShapeSchema } from '../sewer/index.js';

export const name = z.string().min(1);
/** Beyond these a number is a mistake, and the solver's sums would lose their digits. */
const level = z.number().min(-1e5).max(1e5);
export const size = z.number().min(0).max(1e12);
const positive = z.number().min(1e-9).max(1e12);

/** `[x, y]` rows whose x does not fall. Two rows at one x make a step. */
export const curveOf = (x: string, value: z.ZodNumber = size) =>
  z
    .array(z.tuple([z.number(), value]))
    .min(1)
    .superRefine((rows, context) => {
      const row = rows.findIndex(([at], k) => k > 0 && at < rows[k - 1][0]);
      const message = `expected a ${x} from ${rows[row - 1]?.[0]} on, got ${rows[row]?.[0]}`;
      if (row >= 0) context.addIssue({ code: 'custom', path: [row], message });
    });

const typed = <Type extends string, Shape extends z.core.$ZodLooseShape>(type: Type, keys: Shape) =>
  optionsObject({ type: z.enum([type]), ...keys });

const channelSchema = byType([
  typed('rectangle', {
    width: positive,
    height: positive,
    closed: z.boolean().default(false),
    walls: z.int().min(0).max(2).default(2).describe('How many of its walls resist the flow'),
  }),
  typed('trapezoid', {
    width: size.describe('Of the bed'),
    height: positive,
    sideSlope: oneOf('a number or [left, right]', [size, z.tuple([size, size])]).describe('Run over rise'),
  }),
  typed('widths', {
    rows: curveOf('depth').describe('[depth, width] of a section that is alike on both sides'),
    closed: z.boolean().default(false),
  }),
  typed('transect', {
    points: curveOf('station', level).describe('[station, level]; its lowest point is laid on the invert'),
    banks: z.tuple([z.number(), z.number()]).optional(),
    bankRoughness: z.tuple([positive, positive]).optional().describe("Manning's n beyond the banks"),
  }),
]);

export type Channel = z.output<typeof channelSchema>;
const CHANNELS: unknown[] = ['rectangle', 'trapezoid', 'widths', 'transect'];
export const isChannel = (shape: Channel | SewerShape): shape is Channel => CHANNELS.includes(shape.type);

/** `SewerSection` checks the shapes of `freshet/sewer` itself. */
export const shapeSchema = oneOf('a shape such as { type: "circle", diameter: 0.3 }', [
  channelSchema,
  writtenAs(
    valueThat<SewerShape>(
      'a shape',
      (value) => typeof Object(value).type === 'string' && !CHANNELS.includes(Object(value).type),
    ),
    sewerShapeSchema,
  ),
]);

const place = { name, invert: level, x: z.number().optional(), y: z.number().optional() };
const chamber = {
  initialDepth: size.default(0),
  surcharge: size.default(0).describe('The head above the rim that a sealed lid holds (m)'),
};

export const nodeSchema = byType([
  typed('manhole', {
    ...place,
    ...chamber,
    rim: level.optional().describe('By default the highest crown of its links'),
    area: positive.optional().describe('In plan (m²); by default manholeArea'),
    pondedArea: size
      .default(0)
      .describe('On which flood water waits to drain back (m²); with none it is lost'),
  }),
  typed('storage', {
    ...place,
    ...chamber,
    rim: level,
    area: oneOf('m² or [depth, m²] rows', [size, curveOf('depth')]),
    seepageMmPerHour: size.default(0),
    evaporating: z.number().min(0).max(1).default(0).describe('The share of the evaporation that it has'),
  }),
  typed('outfall', {
    ...place,
    level: oneOf('"free", "normal", a level or [seconds, level] rows', [
      z.enum(['free', 'normal']),
      timeSeriesSchema('length', level),
    ]).default('free'),
    interpolation: interpolationSchema.optional(),
    period: z.number().min(60).optional().describe('Seconds after which the levels repeat, as a tide'),
    flap: z.boolean().default(false),
  }),
]);

const joint = {
  name,
  from: name,
  to: name,
  setting: size.default(1).describe('At the start: 0 is shut or off, 1 open or on'),
  vertices: z
    .array(z.tuple([z.number(), z.number()]))
    .optional()
    .describe('Bends, for the map'),
};
const flap = z.boolean().default(false).describe('Lets no water flow back');

export const linkSchema = byType([
  typed('conduit', {
    ...joint,
    shape: shapeSchema,
    length: z.number().min(1e-3).max(1e7).optional().describe('By default as on the map'),
    roughness: z.number().min(1e-6).max(1e4).default(0.013).describe("Manning's n"),
    fromInvert: level.optional().describe("By default its node's"),
    toInvert: level.optional(),
    barrels: z.int().min(1).max(1000).default(1),
    entryLoss: size.default(0).describe('Velocity heads, at `from`'),
    exitLoss: size.default(0),
    loss: size.default(0).describe('Velocity heads along it'),
    flap,
    initialDischarge: z.number().min(-1e9).max(1e9).default(0),
    maxDischarge: positive.optional(),
    seepageMmPerHour: size.default(0),
    forceMain: oneOf('{ hazenWilliams } or { roughnessMm }', [
      optionsObject({ hazenWilliams: positive }),
      optionsObject({ roughnessMm: size }),
    ])
      .optional()
      .describe('Its friction while it is full'),
    culvert: optionsObject({ chart: z.int(), scale: z.int().min(1) })
      .optional()
      .describe('Inlet control, by the charts of HDS-5'),
  }),
  typed('pump', {
    ...joint,
    curve: curveOf('depth or lift').optional().describe('[m, m³/s]; without one it takes all that comes'),
    by: z.enum(['depth', 'lift', 'speed']).default('lift'),
    startDepth: size.optional(),
    stopDepth: size.optional(),
  }),
  typed('orifice', {
    ...joint,
    position: z.enum(['side', 'bottom']).default('side'),
    sill: level.optional().describe('By default the higher invert of its nodes'),
    diameter: positive.optional(),
    width: positive.optional(),
    height: positive.optional(),
    coefficient: size.default(0.61),
    flap,
    travelSeconds: size.default(0).describe('From shut to open'),
  }),
  typed('weir', {
    ...joint,
    form: z.enum(['transverse', 'side', 'road']).default('transverse'),
    crest: level,
    width: size.describe('Of the crest; 0 for a V-notch'),
    height: positive.optional().describe('Of the opening; by default it has no top'),
    sideSlope: size.default(0),
    coefficient: oneOf('a number or [head, coefficient] rows', [size, curveOf('head')])
      .default(1.7)
      .describe('C in Q = C L h^1.5, or for a V-notch in Q = C s h^2.5 (m^0.5/s)'),
    endCoefficient: size.default(1.38).describe('The same for the sloping ends of a trapezoid'),
    contractions: size.default(0),
    surcharges: z.boolean().default(true).describe('Above its top it is an orifice, and else passes no more'),
    flap,
  }),
  typed('outlet', {
    ...joint,
    sill: level.optional(),
    by: z.enum(['depth', 'head']).default('head'),
    curve: curveOf('head').optional().describe('[m, m³/s]'),
    coefficient: size.optional().describe('In place of a curve: Q = coefficient × h^exponent'),
    exponent: z.number().min(0).max(10).default(0.5),
    flap,
  }),
]);

export type Node = z.output<typeof nodeSchema>;
export type Link = z.output<typeof linkSchema>;
export type Conduit = Extract<Link, { type: 'conduit' }>;
export type Regulator = Exclude<Link, Conduit>;

/** A manhole, a storage unit or an outfall. */
export type DrainageNode = z.input<typeof nodeSchema>;
/** A conduit, a pump, an orifice, a weir or a rated outlet. */
export type DrainageLink = z.input<typeof linkSchema>;
