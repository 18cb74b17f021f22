import * as z from 'zod';
import {
  byType,
  exactlyOneOf,
  interpolationSchema,
  optionsObject,
  timeSeriesSchema,
} from '../../../core/index.js';
import { shapesSchema } from '../../../geometry/index.js';
import { SIDES } from '../../../native/index.js';

const place = {
  name: z.string().min(1).optional(),
  side: z
    .enum([...SIDES, 'all'])
    .optional()
    .describe('That edge of the box around the valid cells; or all of their outer edge, but no hole'),
  line: shapesSchema('lines').optional().describe('A line along the edge of the valid cells'),
  faces: z
    .array(optionsObject({ i: z.int(), j: z.int(), side: z.enum(SIDES) }))
    .min(1)
    .optional()
    .describe('Faces by their cell and side'),
};

const inTime = { ...place, interpolation: interpolationSchema.optional() };
const inflow = {
  ...inTime,
  depth: timeSeriesSchema('length', z.number().min(0))
    .optional()
    .describe('Depth at which a supercritical inflow enters (m)'),
};

export const boundarySchema = byType([
  optionsObject({ type: z.enum(['wall', 'free']), ...place }),
  optionsObject({
    type: z.enum(['level', 'outflow-level']),
    ...inTime,
    value: timeSeriesSchema('length').describe('Water level outside (m)'),
  }),
  optionsObject({
    type: z.enum(['depth']),
    ...inTime,
    value: timeSeriesSchema('length', z.number().min(0)).describe('Water depth outside (m)'),
  }),
  optionsObject({
    type: z.enum(['discharge']),
    ...inflow,
    value: timeSeriesSchema('discharge').describe('Total discharge inwards (m³/s)'),
  }),
  optionsObject({
    type: z.enum(['unit-discharge']),
    ...inflow,
    value: timeSeriesSchema('unit-discharge').describe('Discharge inwards per metre of boundary (m²/s)'),
  }),
  optionsObject({
    type: z.enum(['velocity']),
    ...inflow,
    value: timeSeriesSchema('velocity').describe('Velocity inwards (m/s)'),
  }),
  optionsObject({
    type: z.enum(['froude']),
    ...inTime,
    value: timeSeriesSchema('dimensionless', z.number().min(0)).describe('Froude number of the outflow'),
  }),
  optionsObject({
    type: z.enum(['normal-depth']),
    ...inTime,
    value: timeSeriesSchema('dimensionless', z.number().positive().max(1))
      .optional()
      .describe('Friction slope; by default fitted to the bed behind the boundary'),
  }),
  optionsObject({
    type: z.enum(['wave']),
    ...inTime,
    value: timeSeriesSchema('length').describe('Still water level outside (m)'),
    incoming: timeSeriesSchema('length')
      .optional()
      .describe('Height above that level of the wave that comes in (m)'),
    amplitude: z.number().positive().max(100).optional().describe('Or that of a sine: half its height (m)'),
    period: z
      .number()
      .min(0.01)
      .optional()
      .describe('Of the sine, or of the waves that it is to absorb best (s); by default that of incoming'),
  })
    .refine(({ amplitude, period }) => !amplitude || period, 'an amplitude needs a period')
    .refine(
      ({ amplitude, incoming }) => !amplitude || incoming === undefined,
      'give amplitude or incoming, not both',
    ),
]).superRefine(exactlyOneOf('side', 'line', 'faces'));

export type BoundaryOptions = z.output<typeof boundarySchema>;
