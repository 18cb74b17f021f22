import * as z from 'zod';
import { interpolationSchema, optionsObject, type Series, timeSeriesSchema } from '../../core/index.js';
import type { ForcesSetup, Reals } from '../../native/index.js';
import { type Field, fieldSchema, fillField } from '../cells/field.js';
import type { Site } from '../cells/site.js';
import type { Feature, Laid, OptionsOf, WetLayout } from './feature.js';
import { densityOf, type FluidOptions } from './friction.js';

/** Radians a second. */
const EARTH_ROTATION = 7.292115e-5;
const HARDEST = 100;

const acceleration = fieldSchema(z.number().min(-HARDEST).max(HARDEST)).default(0);

const options = {
  coriolis: optionsObject({ latitude: z.number().min(-90).max(90).describe('Degrees north') })
    .optional()
    .describe("The earth's rotation"),
  wind: optionsObject({
    speed: timeSeriesSchema('velocity', z.number().min(0).max(120)).describe('At a height of 10 m (m/s)'),
    direction: timeSeriesSchema('dimensionless').describe(
      "Whence it blows, in degrees clockwise from the grid's north",
    ),
    interpolation: interpolationSchema.optional(),
    dragCoefficient: z
      .number()
      .positive()
      .max(0.02)
      .optional()
      .describe("By default Wu's, which rises with speed"),
  })
    .optional()
    .describe('Stress on the surface'),
  bodyForce: optionsObject({
    x: acceleration.describe('Eastwards (m/s²)'),
    y: acceleration.describe('Northwards (m/s²)'),
  })
    .optional()
    .describe('An acceleration of all water'),
};

/** From 350° to 10° the wind veers through north. */
function unwound({ times, values }: Series): Series {
  for (let k = 1; k < values.length; k++)
    values[k] -= 2 * Math.PI * Math.round((values[k] - values[k - 1]) / (2 * Math.PI));
  return { times, values };
}

function layComponent(site: Site, field: Field, name: string): number | Reals {
  if (typeof field === 'number') return field;
  const values = site.newField();
  const rule = {
    expected: `an acceleration within ±${HARDEST} m/s²`,
    least: -HARDEST,
    most: HARDEST,
    missing: 0,
  };
  fillField(site, values, field, name, rule);
  return values;
}

type Given = OptionsOf<typeof options> & FluidOptions;

function layForces(site: Site, { coriolis, wind, bodyForce, fluid }: Given): ForcesSetup {
  const density = densityOf({ fluid });
  const radians = (degrees: number): number => (degrees * Math.PI) / 180;
  return {
    coriolis: coriolis && 2 * EARTH_ROTATION * Math.sin(radians(coriolis.latitude)),
    wind: wind && {
      speed: site.series('wind.speed', wind.speed, wind.interpolation),
      direction: unwound(site.series('wind.direction', wind.direction, wind.interpolation, radians)),
      drag: wind.dragCoefficient,
      density,
    },
    bodyForce: bodyForce && {
      x: layComponent(site, bodyForce.x, 'bodyForce.x'),
      y: layComponent(site, bodyForce.y, 'bodyForce.y'),
    },
  };
}

export const forces = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  memory: ({ bodyForce }: Given, { cells, real }) =>
    cells * real * [bodyForce?.x, bodyForce?.y].filter((part) => typeof part === 'object').length,

  lay(given: Given, { site }: WetLayout): Laid {
    const laid = layForces(site, given);
    return {
      setup: { forces: laid },
      identity: () => ({ forces: [laid.coriolis, laid.wind, laid.bodyForce] }),
    };
  },
} satisfies Feature<Given>;
