import * as z from 'zod';
import { exactlyOneOf, FreshetError, invalidArgument, optionsObject } from '../../core/index.js';
import { shapesSchema } from '../../geometry/index.js';
import type { Split } from '../../ranks/index.js';
import { describeCell, type Raster } from '../../raster/index.js';
import type { Precision } from '../../stepping/index.js';
import { fixAlong } from './edit-lines.js';
import type { domainSchema, MagneticGrid } from './extent.js';
import type { Site } from './site.js';

export const editSchema = optionsObject({
  polygons: shapesSchema('polygons').optional(),
  raise: z.number().optional().describe('Metres to add to the ground'),
  set: z.number().optional().describe('Level to give the ground, also where it had none (m)'),
  burn: z.number().min(0).optional().describe('Metres to cut into the ground'),
  crest: shapesSchema('lines').optional().describe('Lines with heights, up to which lower ground is raised'),
  channel: shapesSchema('lines')
    .optional()
    .describe('Lines with heights, down to which higher ground is cut'),
  width: z
    .number()
    .positive()
    .optional()
    .describe('Of a crest or a channel; by default the least that has no gaps (m)'),
})
  .superRefine(exactlyOneOf('raise', 'set', 'burn', 'crest', 'channel'))
  .refine(({ polygons, crest, channel }) => Boolean(polygons) !== Boolean(crest ?? channel), {
    path: ['polygons'],
    error: 'expected polygons to raise, set or burn, and none for a crest or a channel',
  })
  .refine(({ polygons, width }) => !(polygons && width), {
    path: ['width'],
    error: 'expected none for polygons',
  });

export interface TerrainOptions {
  terrain: Raster;
  crs?: string;
  edits: z.output<typeof editSchema>[];
  domain?: z.output<typeof domainSchema>;
  magneticGrid?: MagneticGrid;
  precision: Precision;
  /** Nothing else reads the terrain's memory, so it may become that of the ground. */
  spendsTerrain?: boolean;
}

const HIGHEST = 9000;
const LOWEST = -11_000;
const USUAL_MARKERS = [-9999, -999];

/** The whole number of metres nearest to zero within the terrain's range. Subtracting it rounds no float. */
export function chooseDatum(
  { data, nodata }: Raster,
  split: Split,
  describe = (cell: number): string => describeCell(split.whole, cell + split.offset),
): number {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let cell = 0; cell < data.length; cell++) {
    const height = data[cell];
    if (height === nodata) continue;
    if (height < lowest) lowest = height;
    if (height > highest) highest = height;
  }
  const own = { lowest, highest };
  [lowest, highest] = [-split.most(-lowest), split.most(highest)];
  if (lowest > highest) throw new FreshetError('INVALID_ARGUMENT', 'terrain: every cell is missing');
  const isMarker = USUAL_MARKERS.includes(lowest) && highest > lowest + 900;
  const absurd = lowest < LOWEST || isMarker ? lowest : highest > HIGHEST ? highest : undefined;
  if (absurd === own.lowest || absurd === own.highest) {
    const where = describe(data.indexOf(absurd));
    throw invalidArgument('terrain', `a height in metres in ${where}, or a declared no-data value`, absurd);
  }
  return Math.trunc(Math.min(Math.max(0, lowest), highest));
}

export function applyEdits(site: Site, edits: TerrainOptions['edits']): void {
  const { bed, datum } = site;
  edits.forEach(({ polygons, set, raise = 0, burn = 0, crest, channel, width = 0 }, k) => {
    if (crest) fixAlong(site, crest, width, Math.max, `edits[${k}].crest`);
    if (channel) fixAlong(site, channel, width, Math.min, `edits[${k}].channel`);
    for (const [from, to] of polygons ? site.cover(polygons, `edits[${k}].polygons`) : []) {
      for (let cell = from; cell < to; cell++)
        bed[cell] = set === undefined ? bed[cell] + raise - burn : set - datum;
    }
  });
}
