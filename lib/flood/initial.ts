import { z } from 'zod';
import { exactlyOneOf, optionsObject } from '../core/index.js';
import { shapesSchema } from '../geometry/index.js';
import type { PatchArrays } from '../native/index.js';
import { type Field, fieldReader, fieldSchema, fillValid } from './field.js';
import type { Site } from './site.js';
import { requireMetres } from './units.js';

const DEEPEST = 20_000;

const water = {
  level: fieldSchema(z.number().max(DEEPEST)).optional().describe('Water level (m); ground above it is dry'),
  depth: fieldSchema(z.number().min(0).max(DEEPEST)).optional().describe('Water depth (m)'),
};

export const initialSchema = optionsObject({
  ...water,
  zones: z
    .array(
      optionsObject({ polygons: shapesSchema('polygons'), ...water }).superRefine(
        exactlyOneOf('level', 'depth'),
      ),
    )
    .default([])
    .describe('Another level or depth by polygon; a later zone wins'),
  qx: fieldSchema(z.number()).optional().describe('Unit discharge eastwards (m²/s)'),
  qy: fieldSchema(z.number()).optional().describe('Unit discharge northwards (m²/s)'),
}).refine(
  ({ level, depth }) => level === undefined || depth === undefined,
  'expected level or depth, not both',
);

function depthReader(
  site: Site,
  { level, depth }: { level?: Field; depth?: Field },
  name: string,
): (cell: number) => number {
  const [key, field] = level === undefined ? ['depth', depth ?? 0] : ['level', level];
  if (typeof field !== 'number') requireMetres(field, `${name}.${key}`);
  const rule =
    key === 'depth'
      ? { expected: `a depth from 0 to ${DEEPEST} m`, least: 0, missing: 0 }
      : { expected: `a level below ${DEEPEST} m`, missing: -Infinity };
  const valueAt = fieldReader(site, field, `${name}.${key}`, { ...rule, most: DEEPEST });
  if (key === 'depth') return valueAt;
  // Measured from the bed as it is stored, so that a lake starts level to the last bit it can.
  const { bed, datum } = site;
  return (cell) => Math.max(valueAt(cell) - datum - bed[cell], 0);
}

/** The water at the start. Missing cells of a raster are dry, or at rest. */
export function layWater(
  site: Site,
  initial?: z.output<typeof initialSchema>,
): Omit<PatchArrays, 'bed' | 'roughness'> {
  const [depth, remainder, qx, qy, maxDepth] = Array.from({ length: 5 }, () => site.newField());
  const arrays = { depth, remainder, qx, qy, maxDepth };
  if (!initial) return arrays;
  fillValid(site, depth, depthReader(site, initial, 'initial'));
  initial.zones.forEach((zone, k) => {
    const depthAt = depthReader(site, zone, `initial.zones[${k}]`);
    for (const run of site.cover(zone.polygons, `initial.zones[${k}].polygons`))
      fillValid(site, depth, depthAt, run);
  });
  for (const key of ['qx', 'qy'] as const) {
    const field = initial[key];
    const rule = { expected: 'a finite unit discharge', missing: 0 };
    if (field !== undefined) fillValid(site, arrays[key], fieldReader(site, field, `initial.${key}`, rule));
  }
  if (initial.level !== undefined && !depth.some((value) => value > 0)) {
    site.warnings.push('initial.level: lies below all the ground, so the model starts dry.');
  }
  maxDepth.set(depth);
  return arrays;
}
