import * as z from 'zod';
import { exactlyOneOf, invalidArgument, optionsObject, rounded } from '../../../core/index.js';
import { type Position, planDistance, polygonsOf, shapesSchema } from '../../../geometry/index.js';
import { OUTLINE_RECORD, type OutlineSetup } from '../../../native/index.js';
import { sharedReals } from '../../../stepping/index.js';
import type { GroundOptions } from '../../cells/ground.js';
import type { Site } from '../../cells/site.js';
import type { Feature, Laid, OptionsOf, WetLayout } from '../feature.js';
import { facesBytes } from '../memory.js';
import { isGroundMover } from '../structures/structures.js';
import { refuseTogether } from '../support.js';
import { inOwnFrame, layPath, pathSchema } from './path.js';

const outlineSchema = optionsObject({
  polygons: shapesSchema('polygons'),
  path: pathSchema,
  top: z
    .number()
    .min(-11_000)
    .max(9000)
    .optional()
    .describe('It is solid from the ground up to this level (m)'),
  draught: z.number().min(0.01).max(100).optional().describe('Or it floats this deep (m)'),
}).superRefine(exactlyOneOf('top', 'draught'));

const options = {
  movingOutlines: z.array(outlineSchema).default([]).describe('Ships and gates that displace water'),
};

type Given = OptionsOf<typeof options> &
  GroundOptions & { structures: { type: string }[]; sediment?: object };

const isUsed = (given: Given): boolean => given.movingOutlines.length > 0;

/** In cells. A thinner wall at an angle to them does not fill an unbroken line of them. */
const LEAST_WIDTH = 2.2;

const alongEdges = (ring: Position[], part: (from: Position, to: Position) => number): number =>
  ring.reduce((sum, point, k) => sum + part(point, ring[(k + 1) % ring.length]), 0);

/** Positive if it runs anticlockwise. */
const areaOf = (ring: Position[]): number => alongEdges(ring, (a, b) => a[0] * b[1] - b[0] * a[1]) / 2;

/** That of a rectangle with the same area and perimeter, or about the diameter of something rounder. */
function widthOf(rings: Position[][]): number {
  const area = rings.reduce((sum, ring) => sum + areaOf(ring), 0);
  const quarter = rings.reduce((sum, ring) => sum + alongEdges(ring, planDistance), 0) / 4;
  return quarter - Math.sqrt(Math.max(quarter ** 2 - area, 0));
}

function layOutline(site: Site, given: z.output<typeof outlineSchema>, name: string): OutlineSetup {
  const drawn = polygonsOf(given.polygons, `${name}.polygons`).filter((rings) => rings.length > 0);
  const polygons = drawn.map((rings) =>
    rings.map((ring, k) => {
      const own = ring.map((point) => inOwnFrame(given.path, point));
      return areaOf(own) > 0 === (k === 0) ? own : own.reverse();
    }),
  );
  const width = Math.min(...polygons.map(widthOf));
  if (!(width > 0)) throw invalidArgument(`${name}.polygons`, 'polygons with an area', given.polygons);
  const least = LEAST_WIDTH * Math.max(site.mapGrid.dx, site.mapGrid.dy);
  if (given.top !== undefined && width < least)
    site.warnings.push(
      `${name}: is about ${rounded(width, 2)} m thick, so water may pass through it. Draw it ${rounded(least, 2)} m thick or more, or use finer cells.`,
    );
  const top = (given.top ?? site.datum) - site.datum;
  if (given.top !== undefined && !site.bed.some((bed) => bed < top))
    throw invalidArgument(`${name}.top`, 'a level above some of the ground', given.top);
  return {
    path: layPath(site, given.path, drawn.flat(2), name),
    rings: polygons.flat().map((ring) => ({
      x: Float64Array.from(ring, ([x]) => x),
      y: Float64Array.from(ring, ([, y]) => y),
    })),
    draught: given.draught ?? 0,
    top,
  };
}

export const movingOutlines = {
  options,
  worksIn: ['raster', 'partners'],
  movesGround: (given: Given) => (isUsed(given) ? 'solver' : undefined),
  fields: { 'outlines-ground': { isUsed } },
  memory: (given: Given, { cells }) => (isUsed(given) ? facesBytes(given, cells) : 0),

  check(given: Given): void {
    if (!isUsed(given)) return;
    const reason = 'both would move the ground';
    if (given.sediment) refuseTogether('movingOutlines', 'sediment', reason);
    if (given.structures.some(isGroundMover))
      refuseTogether('movingOutlines', 'a breach, building or terrain-change', reason);
  },

  lay(given: Given, { site, fields }: WetLayout): Laid {
    if (!isUsed(given)) return {};
    const outlines = given.movingOutlines.map((one, k) => layOutline(site, one, `movingOutlines[${k}]`));
    const ground = fields['outlines-ground'];
    ground.set(site.bed);
    const record = site.state.keep('outlines-record', sharedReals('float64', OUTLINE_RECORD.length));
    return {
      setup: { movingOutlines: { outlines, ground, record } },
      identity: () => ({ movingOutlines: outlines }),
      groundMoved(cell, rise) {
        ground[cell] += rise;
      },
      warnings() {
        if (!OUTLINE_RECORD.read(record, 'isAground')) return [];
        const time = rounded(OUTLINE_RECORD.read(record, 'agroundTime'), 3);
        const place = site.describe(OUTLINE_RECORD.read(record, 'agroundCell'));
        return [
          `movingOutlines: a hull touches the ground at ${time} s in ${place}. It goes on along its path, but the flow around it is not to be trusted.`,
        ];
      },
    };
  },
} satisfies Feature<Given>;
