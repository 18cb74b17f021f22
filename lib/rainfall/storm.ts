import * as z from 'zod';
import { interpolate, invalidArgument, oneOf, optionsObject, parseOptions } from '../core/index.js';
import { inSteps, SHARES_EXPECTED, sharesOf } from './patterns.js';
import { SCS_PATTERNS } from './scs.js';
import { type FloodRain, floodRain, stepsIn } from './series.js';
import { curveOf, oneSourceOr, type RainCurve, type RainSource, rainSourceShape } from './source.js';

/** The shape and length of a storm, and the rain that it is made from. */
export interface DesignStormOptions extends RainSource {
  /**
   * Even rain; the peak first; the peak after a third; rain that holds the curve's depth at every duration; the SCS
   * storms of 24 hours; or a `pattern` of your own.
   */
  type: 'block' | 'euler-1' | 'euler-2' | 'chicago' | 'scs-1' | 'scs-1a' | 'scs-2' | 'scs-3' | 'pattern';
  durationMinutes: number;
  /** Default 5, or the shortest duration of an IDF that starts later, or the pattern's own. A block from `depths` is one step. */
  stepMinutes?: number;
  /** For `chicago`: the share of the storm that comes before its peak. Default 0.5. */
  peakPosition?: number;
  /** For `pattern`: the share of the depth in each of its equal steps, summing to 1 or 100. */
  pattern?: readonly number[];
  /** In place of a source, for a storm whose shape needs no curve. */
  totalMm?: number;
  /** In place of `returnPeriod`: the annual exceedance probability, 1 for 100 years. */
  aepPercent?: number;
  /** From the rain at a point to that over the catchment: up to 1, or `[minutes, factor]` rows. */
  arealFactor?: number | readonly (readonly [number, number])[];
  /** For climate change: 1.2 adds a fifth. Also as `[minutes, factor]` rows. */
  climateFactor?: number | readonly (readonly [number, number])[];
  /** Multiplies every depth, for any other reason. Default 1. */
  factor?: number;
}

/** A hyetograph. */
export interface DesignStorm {
  stepMinutes: number;
  /** The depth of each step. */
  depthsMm: number[];
  totalMm: number;
  /** For `new Flood({ rain })`. It starts at time 0, and stops after the last step. */
  rain: FloodRain;
  warnings: string[];
}

const MOST_STEPS = 1e6;

const byDuration = (factor: z.ZodNumber) =>
  oneOf('a factor, or [minutes, factor] rows', [
    factor,
    z
      .array(z.tuple([z.number().positive(), factor]))
      .min(1)
      .refine(
        (rows) => rows.every(([minutes], k) => k === 0 || minutes > rows[k - 1][0]),
        'expected rising durations',
      ),
  ]).default(1);

export const designStormShape = {
  ...rainSourceShape,
  type: z
    .enum(['block', 'euler-1', 'euler-2', 'chicago', 'scs-1', 'scs-1a', 'scs-2', 'scs-3', 'pattern'])
    .describe('How its depth is spread in time'),
  durationMinutes: z.number().positive(),
  stepMinutes: z.number().positive().optional().describe("By default 5, or the pattern's own"),
  peakPosition: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('The share of a Chicago storm before its peak; 0.5 by default'),
  pattern: z.array(z.number()).optional().describe('The share of the depth in each of its equal steps'),
  totalMm: z.number().positive().optional().describe('In place of a source, for a shape that needs no curve'),
  aepPercent: z.number().positive().lt(100).optional().describe('In place of returnPeriod: 1 for 100 years'),
  arealFactor: byDuration(z.number().positive().max(1)).describe(
    'From a point to the catchment, or [minutes, factor] rows',
  ),
  // A larger one is more likely a percentage.
  climateFactor: byDuration(z.number().min(0.5).max(4)).describe(
    '1.2 adds a fifth; or [minutes, factor] rows',
  ),
  factor: z.number().positive().default(1).describe('Multiplies every depth'),
};

const designStormSchema = optionsObject(designStormShape).superRefine(oneSourceOr('totalMm'));

type Storm = z.output<typeof designStormSchema>;

/** What each further step adds to the curve's depth. Where a curve dips, the storm pauses, and keeps its total. */
function increments(curve: RainCurve, count: number, stepMinutes: number): number[] {
  const total = curve.depth(count * stepMinutes);
  let reached = 0;
  return Array.from({ length: count }, (_, step) => {
    const before = reached;
    reached = Math.max(before, Math.min(total, curve.depth((step + 1) * stepMinutes)));
    return reached - before;
  });
}

/** Keifer and Chu's storm in steps: it grows from its peak, on whichever side keeps the two limbs in proportion. */
function aroundPeak([peak, ...rest]: number[], position: number): number[] {
  const [rising, falling]: number[][] = [[], []];
  for (const [k, depth] of rest.entries())
    (rising.length < Math.round(position * (k + 1)) ? rising : falling).push(depth);
  return [...rising.reverse(), peak, ...falling];
}

function factorOf(storm: Storm, key: 'arealFactor' | 'climateFactor'): number {
  const { [key]: given, durationMinutes } = storm;
  if (typeof given === 'number') return given;
  const [minutes, factors] = [0, 1].map((column) => given.map((row) => row[column]));
  if (durationMinutes < minutes[0] || durationMinutes > minutes[minutes.length - 1])
    throw invalidArgument(key, `rows that reach a duration of ${durationMinutes} min`, given);
  return interpolate(minutes, factors, durationMinutes);
}

/** The shares of a storm whose shape is given, and does not follow from the curve. */
function fixedShape({ type, pattern, durationMinutes }: Storm): number[] | undefined {
  if (type === 'pattern') {
    const shares = pattern && sharesOf(pattern);
    if (shares) return shares;
    throw invalidArgument('pattern', SHARES_EXPECTED, pattern);
  }
  if (pattern) throw invalidArgument('type', '"pattern", as a pattern is given', type);
  const [, parts] = Object.entries(SCS_PATTERNS).find(([name]) => name === type) ?? [];
  if (parts && durationMinutes !== 1440)
    throw invalidArgument('durationMinutes', '1440, as the SCS storms last 24 hours', durationMinutes);
  return parts?.map((part) => part / 1e5);
}

function curveFor(storm: Storm, needsNoCurve: boolean): RainCurve {
  const { type, totalMm, aepPercent, returnPeriod, municipality } = storm;
  if (aepPercent !== undefined && returnPeriod !== undefined)
    throw invalidArgument('aepPercent', 'either this or returnPeriod', 'both');
  if (totalMm === undefined)
    return curveOf({ ...storm, returnPeriod: aepPercent ? 100 / aepPercent : returnPeriod }, '');
  if (!needsNoCurve)
    throw invalidArgument('type', 'block, pattern or an SCS storm, as totalMm gives no curve', type);
  if (municipality !== undefined) throw invalidArgument('municipality', 'none beside totalMm', municipality);
  return { depth: () => totalMm, shortest: 0, longest: Infinity, label: '', source: {}, warnings: [] };
}

/** A storm whose total is the depth that its source gives for the whole duration, times its factors. */
export function designStorm(options: DesignStormOptions): DesignStorm {
  const storm = parseOptions(designStormSchema, options, 'options');
  const { type, durationMinutes, peakPosition } = storm;
  if (peakPosition !== undefined && type !== 'chicago')
    throw invalidArgument('peakPosition', `nothing for a storm of type ${type}`, peakPosition);
  const shares = fixedShape(storm);
  const needsNoCurve = Boolean(shares) || type === 'block';
  const curve = curveFor(storm, needsNoCurve);
  // A table may start at a duration that does not divide the storm's, which even rain does not mind.
  const usual = storm.depths && type === 'block' ? durationMinutes : Math.max(5, curve.shortest);
  const { stepMinutes = shares ? durationMinutes / shares.length : usual } = storm;
  const source = storm.depths ? 'table' : 'IDF';
  if (durationMinutes > curve.longest)
    throw invalidArgument('durationMinutes', `at most the ${source}'s ${curve.longest} min`, durationMinutes);
  if (storm.depths && durationMinutes < curve.shortest)
    throw invalidArgument('durationMinutes', `at least the table's ${curve.shortest} min`, durationMinutes);
  const total = curve.depth(durationMinutes);
  const count = stepsIn(durationMinutes, stepMinutes, 'durationMinutes');
  if (count > MOST_STEPS)
    throw invalidArgument('stepMinutes', `at most ${MOST_STEPS} steps in the storm`, count);
  if (!needsNoCurve && stepMinutes < curve.shortest)
    throw invalidArgument(
      'stepMinutes',
      `at least ${curve.shortest} min, the ${source}'s shortest duration`,
      stepMinutes,
    );
  let depths =
    (shares && inSteps(shares, count).map((share) => share * total)) ??
    (type === 'block' ? new Array<number>(count).fill(total / count) : increments(curve, count, stepMinutes));
  if (type === 'chicago') depths = aroundPeak(depths, peakPosition ?? 0.5);
  else if (!shares) depths.sort((a, b) => b - a);
  const rise = type === 'euler-2' ? Math.floor(count / 3) : 0;
  const factor = storm.factor * factorOf(storm, 'arealFactor') * factorOf(storm, 'climateFactor');
  const depthsMm = [...depths.slice(0, rise).reverse(), ...depths.slice(rise)].map((depth) => depth * factor);
  return {
    stepMinutes,
    depthsMm,
    totalMm: total * factor,
    rain: floodRain(depthsMm, stepMinutes),
    warnings: curve.warnings,
  };
}
