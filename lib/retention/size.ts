import { FreshetError, invalidArgument, parseOptions } from '../core/index.js';
import { curveOf, formatMinutes, type RainCurve } from '../rainfall/index.js';
import { type BasinOptions, basinSchema, type Site, surfacesOf } from './options.js';

/** A sized basin. Everything is SI: m³, seconds, m² and m³/s. */
export interface RetentionBasin {
  /** The most water that any duration of the design rain leaves to be stored, in m³. */
  volume: number;
  /** The duration of the rain that needs this volume, in seconds. */
  designDuration: number;
  /** In seconds. As the method does, it starts from the volume rounded to 0.1 m³. */
  emptyingTime: number;
  /** The rain of the design duration, with the climate factor. */
  rainDepthMm: number;
  climateFactor: number;
  area: number;
  /** The sum of each area times its runoff coefficient. */
  weightedArea: number;
  infiltrationFlow: number;
  /** What leaves for the sewer or a stream. */
  admissibleFlow: number;
  warnings: string[];
  /** The input as plain data, with defaults and without units. It sizes the same basin again. */
  options: BasinOptions;
}

/** The method tries every 5 minutes from 10 minutes to 60 days. */
const [FIRST_MINUTES, STEP_MINUTES, LAST_MINUTES] = [10, 5, 86_405];
const LEAST_RETURN_PERIOD = 25;
const LONGEST_EMPTYING = 48 * 3600;
const INFILTRATION_SHARE = 0.1;
/** Clean gravel, in m/s. */
const MOST_PERMEABLE = 1e-2;

/** Checked options, and the rain that they name. */
export function siteOf(options: BasinOptions): { site: Site; curve: RainCurve } {
  const site = parseOptions(basinSchema, options, 'options');
  return { site, curve: curveOf(site.rainfall, 'rainfall.', LEAST_RETURN_PERIOD) };
}

/** The durations that are tried, in minutes. */
export function trialDurations({ shortest, longest }: RainCurve): number[] {
  const first = Math.max(FIRST_MINUTES, Math.ceil(shortest / STEP_MINUTES) * STEP_MINUTES);
  const count = Math.floor((Math.min(LAST_MINUTES, longest) - first) / STEP_MINUTES) + 1;
  if (count < 1) throw invalidArgument('rainfall.idf', `durations of ${FIRST_MINUTES} min or more`, longest);
  return Array.from({ length: count }, (_, k) => first + k * STEP_MINUTES);
}

function limitsPassed(site: Site, curve: RainCurve, basin: RetentionBasin): string[] {
  const warnings: string[] = [];
  const durations = trialDurations(curve);
  const minutes = basin.designDuration / 60;
  if (minutes === durations.at(-1)) {
    const fix =
      curve.longest < 1440
        ? 'Fit the IDF with extended durations, or enlarge the outlets'
        : 'Enlarge the outlets';
    warnings.push(
      `The volume still grows at the longest duration, ${formatMinutes(minutes)}, so it is too small. ${fix}.`,
    );
  }
  if (minutes <= durations[0] && durations[0] > FIRST_MINUTES && basin.weightedArea > 0)
    warnings.push(
      `The IDF starts at ${formatMinutes(durations[0])}, and shorter rain may need a larger volume.`,
    );
  if (basin.emptyingTime > LONGEST_EMPTYING) {
    const share = (site.infiltration?.area ?? 0) / (site.referenceArea ?? basin.area);
    const side = share < INFILTRATION_SHARE ? 'below' : 'at or above';
    const note = site.infiltration
      ? ` The infiltration area is ${(100 * share).toFixed(1)} % of the reference area, ${side} the method's threshold of 10 %.`
      : '';
    warnings.push(
      `The emptying time of ${(basin.emptyingTime / 3600).toFixed(1)} h passes the method's limit of 48 h.${note}`,
    );
  }
  if (curve.returnPeriod !== undefined && curve.returnPeriod < LEAST_RETURN_PERIOD)
    warnings.push(
      `The return period of ${curve.returnPeriod} years is below the method's least, ${LEAST_RETURN_PERIOD}.`,
    );
  if (site.infiltration && site.infiltration.conductivity > MOST_PERMEABLE)
    warnings.push(
      `A conductivity of ${site.infiltration.conductivity} m/s is above that of clean gravel; check its unit.`,
    );
  return [...curve.warnings, ...warnings];
}

/** Sizes a stormwater basin by the rainfall method of Wallonia's Groupe Transversal Inondations. */
export function sizeRetentionBasin(options: BasinOptions): RetentionBasin {
  const { site, curve } = siteOf(options);
  const { infiltration, climate = {} } = site;
  const surfaces = surfacesOf(site);
  const area = surfaces.reduce((sum, surface) => sum + surface.area, 0);
  const weightedArea = surfaces.reduce((sum, surface) => sum + surface.coefficient * surface.area, 0);
  const infiltrationFlow = infiltration
    ? (infiltration.area * infiltration.conductivity) / infiltration.safetyFactor
    : 0;
  const admissibleFlow = (site.outflowLitresPerSecondPerHectare * area) / 1e7;
  const outflow = infiltrationFlow + admissibleFlow;
  if (outflow === 0) {
    const fix = 'give "infiltration" or "outflowLitresPerSecondPerHectare"';
    throw new FreshetError('INVALID_ARGUMENT', `a basin that never empties has no greatest volume; ${fix}`);
  }
  const climateFactor = climate.factor ?? 1 + (climate.ratePerDegree ?? 0.07) * (climate.warming ?? 0);
  let design = { volume: 0, designDuration: 0, rainDepthMm: 0 };
  for (const minutes of trialDurations(curve)) {
    const rainDepthMm = climateFactor * curve.depth(minutes);
    const volume = (rainDepthMm * weightedArea) / 1000 - outflow * 60 * minutes;
    if (volume > design.volume) design = { volume, designDuration: 60 * minutes, rainDepthMm };
  }
  const { volume, designDuration, rainDepthMm } = design;
  const basin: RetentionBasin = {
    ...{
      volume,
      designDuration,
      emptyingTime: Math.round(10 * volume) / 10 / outflow,
      rainDepthMm,
      climateFactor,
    },
    ...{ area, weightedArea, infiltrationFlow, admissibleFlow, warnings: [] },
    options: { ...site, rainfall: curve.source },
  };
  return { ...basin, warnings: limitsPassed(site, curve, basin) };
}
