import { z } from 'zod';
import { oneOf, optionsObject } from '../core/index.js';
import { shapesSchema } from '../geometry/index.js';
import type { Reals } from '../native/index.js';
import { rasterSchema } from '../raster/index.js';
import { fieldReader, fieldSchema, fillValid } from './field.js';
import type { Site } from './site.js';

const USUAL = 0.03;
// Buildings are sometimes given up to 10; Strickler coefficients start above it.
const ROUGHEST = 10;
const EXPECTED = `a Manning n from 0 to ${ROUGHEST} (1 / K for a Strickler coefficient K)`;

const manning = z
  .number()
  .min(0)
  .max(ROUGHEST, { error: ({ input }) => `expected ${EXPECTED}, got ${input}` });

export const roughnessSchema = oneOf('a number, a Raster or { default, zones }', [
  manning,
  rasterSchema,
  optionsObject({
    default: fieldSchema(manning).describe('Manning n outside the zones'),
    zones: z
      .array(optionsObject({ polygons: shapesSchema('polygons'), value: manning }))
      .default([])
      .describe('Manning n by polygon; a later zone wins'),
  }),
]);

/** Manning's n, as one number where that will do. */
export function layRoughness(site: Site, option?: z.output<typeof roughnessSchema>): number | Reals {
  if (option === undefined) {
    site.warnings.push(`roughness: none is given, so Manning's n is ${USUAL} everywhere.`);
    return USUAL;
  }
  const { default: base, zones } =
    typeof option === 'object' && 'zones' in option ? option : { default: option, zones: [] };
  if (typeof base === 'number' && zones.length === 0) return base;
  const roughness = site.newField();
  fillValid(
    site,
    roughness,
    fieldReader(site, base, 'roughness', { expected: EXPECTED, least: 0, most: ROUGHEST }),
  );
  zones.forEach(({ polygons, value }, k) => {
    for (const run of site.cover(polygons, `roughness.zones[${k}].polygons`)) roughness.fill(value, ...run);
  });
  return roughness;
}
