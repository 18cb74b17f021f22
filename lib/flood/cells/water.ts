import * as z from 'zod';
import { exactlyOneOf, oneOf, optionsObject } from '../../core/index.js';
import { type Numbers, shapesSchema } from '../../geometry/index.js';
import type { CellArrays, Reals } from '../../native/index.js';
import { allocate, type Run, rasterSchema } from '../../raster/index.js';
import { type Field, fieldReader, fillValid } from './field.js';
import { numbersSchema } from './ground.js';
import type { Site } from './site.js';

const DEEPEST = 20_000;

/** On a mesh, also a value for each face. */
const startSchema = (value: z.ZodNumber): z.ZodType<Start, Start> =>
  oneOf('a number or a Raster', [value, rasterSchema, numbersSchema('a value for each face')]);

type Start = Field | Numbers;

const water = {
  level: startSchema(z.number().max(DEEPEST)).optional().describe('Water level (m); ground above it is dry'),
  depth: startSchema(z.number().min(0).max(DEEPEST)).optional().describe('Water depth (m)'),
};

const waterShape = {
  ...water,
  zones: z
    .array(
      optionsObject({ polygons: shapesSchema('polygons'), ...water }).superRefine(
        exactlyOneOf('level', 'depth'),
      ),
    )
    .default([])
    .describe('Another level or depth by polygon; a later zone wins'),
  qx: startSchema(z.number()).optional().describe('Unit discharge eastwards (m²/s)'),
  qy: startSchema(z.number()).optional().describe('Unit discharge northwards (m²/s)'),
};

type Fields = { fields?: Partial<Record<string, Start>> };
type Given = z.input<z.ZodObject<typeof waterShape>> & Fields;
export type Initial = z.output<z.ZodObject<typeof waterShape>> & Fields;

const RECORD_KEYS = ['index', 'time', 'step', 'balance'];

/** The water at the start, and those fields of the features that a run can start from. A record of a store will do as it is. */
export function initialSchemaFor(
  fields: Record<string, { unit: string; least?: number }>,
): z.ZodType<Initial, Given> {
  const shape = Object.entries(fields).map(
    ([name, { unit, least }]): [string, z.ZodOptional<z.ZodType<Start, Start>>] => [
      name,
      startSchema(least === undefined ? z.number() : z.number().min(least))
        .optional()
        .describe(unit),
    ],
  );
  const schema = optionsObject({
    ...waterShape,
    fields: optionsObject(Object.fromEntries(shape))
      .optional()
      .describe('Of turbulence and other features that have any'),
  }).refine(
    ({ level, depth }) => level === undefined || depth === undefined,
    'expected level or depth, not both',
  );
  // Of a record's further fields, the others follow from its water.
  const stateIn = ({ depth, qx, qy, fields: all = {} }: Given): Given => {
    const starts = Object.entries(all).filter(([name]) => name in fields);
    return { depth, qx, qy, fields: starts.length > 0 ? Object.fromEntries(starts) : undefined };
  };
  return z.preprocess(
    (given: Given) => (RECORD_KEYS.every((key) => key in Object(given)) ? stateIn(given) : given),
    schema,
  );
}

type Water = { level?: Start; depth?: Start };

/**
 * Depths of different sizes round differently, which would leave a lake a little rough and never quite at
 * rest. So its level and its bed both go to the spacing that floats have at its greatest depth.
 */
function fillToLevel(
  site: Site,
  depth: Reals,
  levelAt: (cell: number) => number,
  runs: readonly Run[],
): void {
  const { bed, datum, precision } = site;
  let deepest = 0;
  const roughDepthAt = (cell: number): number => {
    const value = Math.max(levelAt(cell) - datum - bed[cell], 0);
    deepest = Math.max(deepest, value);
    return value;
  };
  for (const run of runs) fillValid(site, depth, roughDepthAt, run);
  const spacing =
    2 ** (Math.floor(Math.log2(site.split.most(deepest))) - (precision === 'float32' ? 23 : 52));
  const snap = (height: number): number => Math.round(height / spacing) * spacing;
  const depthAt = (cell: number): number => {
    if (depth[cell] === 0) return 0;
    bed[cell] = snap(bed[cell]);
    return Math.max(snap(levelAt(cell) - datum) - bed[cell], 0);
  };
  if (spacing > 0) for (const run of runs) fillValid(site, depth, depthAt, run);
}

function fill(site: Site, target: Reals, { level, depth }: Water, runs: readonly Run[], path: string): void {
  const name = `${path}.${level === undefined ? 'depth' : 'level'}`;
  const field = level ?? depth ?? 0;
  if (level === undefined) {
    const rule = {
      expected: `a depth from 0 to ${DEEPEST} m`,
      least: 0,
      most: DEEPEST,
      missing: 0,
      meanFor: 'initial water',
    };
    const depthAt = fieldReader(site, field, name, rule);
    for (const run of runs) fillValid(site, target, depthAt, run);
  } else {
    const rule = { expected: `a level below ${DEEPEST} m`, most: DEEPEST, missing: -Infinity };
    fillToLevel(site, target, fieldReader(site, field, name, rule), runs);
  }
}

/** The water at the start. Missing cells of a raster are dry, or at rest. */
export function layWater(site: Site, initial?: Initial): Omit<CellArrays, 'bed' | 'roughness'> {
  const [depth, qx, qy, maxDepth] = Array.from({ length: 4 }, () => site.newField(true));
  const remainder = site.newField();
  const arrays = { depth, remainder, qx, qy, maxDepth };
  // Writing claims the pages now. Left to the first step, that stalls all its threads.
  for (const [name, array] of Object.entries(arrays)) site.state.keep(name, array.fill(0));
  if (!initial) return arrays;
  if (site.subgrid) {
    const newField = (): Reals => allocate(site.precision, site.pixels.cells);
    const onPixels = { depth: newField(), qx: newField(), qy: newField() };
    fillWater(site.pixels, onPixels, initial);
    site.subgrid.takeWater(onPixels, arrays);
  } else {
    fillWater(site, arrays, initial);
    maxDepth.set(depth);
  }
  return arrays;
}

function fillWater(site: Site, arrays: Pick<CellArrays, 'depth' | 'qx' | 'qy'>, initial: Initial): void {
  const { depth } = arrays;
  fill(site, depth, initial, [[0, site.cells]], 'initial');
  initial.zones.forEach((zone, k) => {
    const path = `initial.zones[${k}]`;
    fill(site, depth, zone, site.cover(zone.polygons, `${path}.polygons`), path);
  });
  for (const key of ['qx', 'qy'] as const) {
    const field = initial[key];
    const rule = { expected: 'a finite unit discharge', missing: 0, meanFor: 'initial water' };
    if (field !== undefined) fillValid(site, arrays[key], fieldReader(site, field, `initial.${key}`, rule));
  }
  if (initial.level !== undefined && !site.split.some(depth.some((value) => value > 0))) {
    site.warnings.push('initial.level: lies below all the ground, so the model starts dry.');
  }
}
