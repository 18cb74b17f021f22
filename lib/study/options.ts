// The keys of a study file.

import * as z from 'zod';
import { exactlyOneOf, oneOf, optionsObject } from '../core/index.js';
import { changesSchema } from '../ensemble/index.js';
import { designStormShape } from '../rainfall/index.js';
import { hazardTableSchema } from '../results/index.js';
import { loadWritten } from '../scenario/index.js';

export const BASE = 'base';

const text = z.string().min(1);
const positive = z.number().positive();
const distinct = z
  .array(positive)
  .min(1)
  .refine((values) => new Set(values).size === values.length, 'expected each value once');

const changesShape = {
  set: changesSchema.default({}).describe('New values for options of the scenario, by their paths'),
  add: z.record(z.string(), z.array(z.json()).min(1)).default({}).describe('Entries to add to its lists'),
};

/** Its other keys are those of a design storm, which checks them. */
const stormsSchema = z
  .looseObject({
    returnPeriods: distinct.optional(),
    aepPercents: distinct.optional(),
    durationsMinutes: distinct,
    patterns: text.optional().describe('A file of temporal patterns, of which all that suit a storm are run'),
    tailMinutes: z.number().min(0).default(60).describe('How long a run goes on after its rain'),
  })
  .superRefine(exactlyOneOf('returnPeriods', 'aepPercents'));

const eventSchema = optionsObject({
  returnPeriod: positive,
  durationMinutes: positive
    .optional()
    .describe("Of the event, for the critical duration; not the run's length"),
  pattern: z.union([text, z.number()]).optional(),
  ...changesShape,
});

const numberOrAttribute = (value: z.ZodNumber) =>
  oneOf('a number, or the name of an attribute', [value, text]);
const curveSchema = oneOf('[depth, damage] rows, a file of them, or jrc-europe-residential', [
  text,
  z.array(z.tuple([z.number(), z.number()])),
]);

const buildingsSchema = optionsObject({
  file: text,
  layer: text.optional(),
  name: text.optional().describe('The attribute that names a building'),
  floorLevel: text.optional().describe('The attribute with its surveyed floor level (m)'),
  floorHeight: numberOrAttribute(z.number())
    .optional()
    .describe('Of floors without a level, above the ground (m)'),
  value: numberOrAttribute(z.number().min(0)).optional(),
  valuePerSquareMetre: numberOrAttribute(z.number().min(0)).optional(),
  curve: curveSchema.optional(),
  type: text.optional().describe('The attribute that chooses among curves'),
  curves: z.record(z.string(), curveSchema).optional(),
  damageStartsAt: positive.optional().describe('The return period of the greatest flood that does no damage'),
  currency: text.optional(),
}).superRefine((given, context) => {
  const refuse = (key: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [key], message });
  const hasCurves = given.curve !== undefined || given.curves !== undefined;
  if (given.floorLevel === undefined && given.floorHeight === undefined)
    refuse('floorHeight', 'expected the height of floors above the ground, or a floorLevel');
  if (given.value !== undefined && given.valuePerSquareMetre !== undefined)
    refuse('value', 'expected either this or valuePerSquareMetre');
  if ((given.type === undefined) !== (given.curves === undefined))
    refuse(given.type ? 'curves' : 'type', 'type and curves go together');
  if (hasCurves && given.damageStartsAt === undefined)
    refuse(
      'damageStartsAt',
      'expected the return period at which damage starts, as the expected annual damage depends on it',
    );
  const idle = (['value', 'valuePerSquareMetre', 'damageStartsAt', 'currency'] as const).find(
    (key) => given[key] !== undefined,
  );
  if (!hasCurves && idle) refuse(idle, 'it applies to damage, which needs a curve');
});

export const studySchema = optionsObject({
  title: text.optional(),
  scenario: text.describe('The flood model as it stands'),
  storms: stormsSchema.optional(),
  events: z.array(eventSchema).min(1).optional().describe('In place of storms, such as hydrographs'),
  options: z
    .record(z.string(), optionsObject(changesShape))
    .default({})
    .describe('Works to compare with the base'),
  wetDepth: positive.optional().describe('Shallower water counts as dry: 0.01 m, or 0.1 m under rain'),
  smallestArea: z
    .number()
    .min(0)
    .default(100)
    .describe('Smaller ponds and islands are left out of outlines (m²)'),
  hazard: oneOf("'arr', 'uk' or a table of limits", [z.enum(['arr', 'uk']), hazardTableSchema]).default(
    'arr',
  ),
  buildings: buildingsSchema.optional(),
}).superRefine(exactlyOneOf('storms', 'events'));

/** With the keys of a design storm spelt out, for the help and for editors. */
export async function writtenStudySchema(): Promise<z.ZodObject> {
  const { returnPeriod, aepPercent, durationMinutes, ...storm } = (await loadWritten()).stormShape;
  const own = { type: storm.type.optional(), pattern: designStormShape.pattern };
  const storms = optionsObject({ ...stormsSchema.shape, ...storm, ...own });
  return optionsObject({
    ...studySchema.shape,
    storms: storms.optional().describe('Design storms, one for each return period, duration and pattern'),
  });
}

export type Study = z.output<typeof studySchema>;
export type BuildingOptions = NonNullable<Study['buildings']>;
