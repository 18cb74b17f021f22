import * as z from 'zod';
import {
  FreshetError,
  invalidArgument,
  oneOf,
  optionsObject,
  rounded,
  valueThat,
  writtenAs,
} from '../../core/index.js';
import { openGround } from '../../formats/index.js';
import { linesOf, type Polyline, type Shapes, writtenShapes } from '../../geometry/index.js';
import { lowestIn } from '../ground.js';
import type { Section } from '../options.js';
import { banksOn, type CutLine, cutAcross, placeOnAxis } from './cut-lines.js';
import { drapeLines, drapingShape, type Ground, groundSchema } from './drape.js';
import { chainsOf, inPlan, midlineOf, oneLineOf, toleranceSchema } from './lines.js';
import { distanceTo } from './segments.js';

export const linesSchema = writtenAs(
  valueThat<Shapes>(
    'lines as GeoJSON or as [x, y] positions',
    (value) => typeof value === 'object' && value !== null,
  ),
  writtenShapes,
);

export const marginSchema = oneOf('metres or [left, right]', [
  z.number().min(0),
  z.tuple([z.number().min(0), z.number().min(0)]),
]);

export const sidesOf = (margin: number | readonly number[]): readonly number[] =>
  typeof margin === 'number' ? [margin, margin] : margin;

/** The keys of a cut that are numbers or words. */
export const cutShape = {
  spacing: z.number().positive().optional().describe('Between sections, along the axis (m)'),
  from: z.number().min(0).optional().describe('The chainage of the first section'),
  to: z.number().positive().optional().describe('The chainage of the last'),
  width: z.number().positive().optional().describe('Of each section, half on either side of the axis (m)'),
  margin: marginSchema.optional().describe('How far sections reach beyond the banks (m)'),
  tolerance: toleranceSchema,
  ...drapingShape,
};

export const cutSchema = optionsObject({
  terrain: groundSchema,
  axis: linesSchema.optional().describe('The line of the bed, drawn downstream'),
  banks: linesSchema.optional(),
  limits: linesSchema.optional().describe('Lines at which the sections end'),
  lines: linesSchema.optional().describe('The sections as they were drawn, in place of a spacing'),
  ...cutShape,
});

/** What {@link CrossSections.cut} makes sections from. */
export type CutOptions = z.input<typeof cutSchema>;

type Checked = z.output<typeof cutSchema>;

/** A warning about some sections, if there are any. */
export function remarkOn(names: readonly string[], remark: string): string[] {
  const more = names.length > 1 ? ` and ${names.length - 1} more` : '';
  return names.length > 0 ? [`section ${names[0]}${more}: ${remark}`] : [];
}

const bedOf = ({ points }: Section): number => points[lowestIn(points)][1];

/** How much higher the bed is in the last third of some sections than in the first. */
export function riseOf(sections: readonly Section[]): number {
  const count = Math.ceil(sections.length / 3);
  const mean = (some: readonly Section[]): number => some.reduce((sum, one) => sum + bedOf(one), 0) / count;
  return mean(sections.slice(-count)) - mean(sections.slice(0, count));
}

export function uphillWarning(sections: readonly Section[]): string[] {
  const rise = riseOf(sections);
  return rise > 0.01
    ? [`the bed rises by ${rounded(rise)} m as the chainage grows. Is the direction right?`]
    : [];
}

/** A file may hold the axis beside the banks. */
export const besideAxis = (
  shapes: Shapes | undefined,
  axis: Polyline | undefined,
  name: string,
): Polyline[] =>
  (shapes ? linesOf(shapes, name) : [])
    .map(inPlan)
    .filter(
      (line) => !axis || [0.25, 0.5, 0.75].some((at) => distanceTo(axis, line.at(at * line.length)) > 1e-3),
    );

/** The `name` of each line of some shapes, where its feature has one. */
export function namesOfLines(shapes: Shapes): (string | undefined)[] {
  const { features = [shapes].flat() } = Object(shapes);
  if (!features.every((one: unknown) => Object(one).type === 'Feature')) return [];
  return features.flatMap(({ geometry, properties }: GeoJSON.Feature) => {
    const [, name] = Object.entries(properties ?? {}).find(([key]) => /^name$/i.test(key)) ?? [];
    return geometry ? linesOf(geometry, 'lines').map(() => (name ? String(name) : undefined)) : [];
  });
}

function drawnCuts(lines: Shapes, axis: Polyline, banks: readonly Polyline[]): CutLine[] {
  const names = namesOfLines(lines);
  const cuts = linesOf(lines, 'lines').map((positions, k): CutLine => {
    const [drawn, name] = [inPlan(positions), names[k] ?? `S${k + 1}`];
    const {
      middle: at,
      chainage,
      isMirrored,
    } = placeOnAxis(drawn, axis, drawn.length / 2, `section ${name}`);
    const [line, middle] = isMirrored ? [drawn.reverse(), drawn.length - at] : [drawn, at];
    const stations = banks.length > 0 ? banksOn(line, middle, banks, `section ${name}`) : undefined;
    return { name, chainage, line, middle, banks: stations };
  });
  return cuts.sort((a, b) => a.chainage - b.chainage);
}

function cutsOf(options: Checked, axis: Polyline): { cuts: CutLine[]; shortened: string[] } {
  const { lines, spacing, from, to, width, margin } = options;
  const [banks, limits] = (['banks', 'limits'] as const).map((key) => {
    const beside = besideAxis(options[key], axis, key);
    if (options[key] && beside.length === 0)
      throw invalidArgument(key, 'lines other than the axis', options[key]);
    return beside;
  });
  const extents = (['width', 'margin', 'limits'] as const).filter((key) => options[key] !== undefined);
  if (lines) {
    const [unused] = [
      ...extents,
      ...(['spacing', 'from', 'to'] as const).filter((key) => options[key] !== undefined),
    ];
    if (unused)
      throw invalidArgument(unused, 'none, as the lines of the sections are given', options[unused]);
    return { cuts: drawnCuts(lines, axis, banks), shortened: [] };
  }
  if (!spacing) throw invalidArgument('spacing', 'the distance between sections, or their "lines"', spacing);
  if (extents.length > 1) throw invalidArgument(extents[1], `none beside ${extents[0]}`, options[extents[1]]);
  if (banks.length === 0 && !width && limits.length === 0)
    throw invalidArgument('width', 'one, or "banks" or "limits", to say where sections end', width);
  return cutAcross({ axis, banks, limits, spacing, from, to, width, margin: sidesOf(margin ?? 0) });
}

/** Between the banks, the way that the ground falls. */
async function axisBetween(banks: Shapes | undefined, terrain: Ground, tolerance: number): Promise<Polyline> {
  const chains = banks ? chainsOf(banks, tolerance, 'banks') : [];
  if (!banks) throw invalidArgument('axis', 'the line of the bed, or "banks" to find it from', undefined);
  if (chains.length !== 2) {
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `axis: expected the line of the bed, or two banks to find it from; the banks make ${chains.length} lines`,
    );
  }
  const axis = midlineOf(chains);
  const [from, to, spacing] = [0.02, 0.98, 0.05].map((share) => share * axis.length);
  const { cuts } = cutAcross({ axis, banks: chains, limits: [], spacing, from, to });
  const rise = riseOf((await drapeLines(cuts, terrain, { gaps: 'interpolate', simplify: 0 })).sections);
  if (Math.abs(rise) > 1e-3) return rise > 0 ? axis.reverse() : axis;
  throw new FreshetError(
    'INVALID_ARGUMENT',
    'axis: the bed is level, so only this line can say which way is down',
  );
}

export const TRIMMED = 'shortened to where the terrain has levels.';

export async function cutSections(given: Checked) {
  const { frame, notes } = await openGround(given.terrain);
  const options = { ...given };
  for (const key of ['axis', 'banks', 'limits', 'lines'] as const)
    options[key] = frame.shapes(given[key], key);
  const { terrain, tolerance } = options;
  const axis = options.axis
    ? oneLineOf(options.axis, tolerance, 'axis')
    : await axisBetween(options.banks, terrain, tolerance);
  const { cuts, shortened } = cutsOf(options, axis);
  const { sections, trimmed } = await drapeLines(cuts, terrain, options);
  const warnings = [
    ...notes,
    ...remarkOn(shortened, 'shortened on the inside of a bend, so that no two cover the same ground.'),
    ...remarkOn(trimmed, TRIMMED),
    ...uphillWarning(sections),
  ];
  return { sections, axis, warnings };
}
