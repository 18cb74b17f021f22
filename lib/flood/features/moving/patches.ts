import * as z from 'zod';
import {
  interpolationSchema,
  invalidArgument,
  optionsObject,
  timeSeriesSchema,
} from '../../../core/index.js';
import type { MovingPatchSetup, PatchRasterSetup } from '../../../native/index.js';
import { describeCell, type Raster, rasterSchema } from '../../../raster/index.js';
import type { Site } from '../../cells/site.js';
import type { Feature, Laid, OptionsOf, WetLayout } from '../feature.js';
import { densityOf, type FluidOptions } from '../friction.js';
import { inOwnFrame, layPath, type Path, pathSchema } from './path.js';

const LOADS = ['pressure', 'stressX', 'stressY'] as const;
/** Pa. */
const HARDEST = 1e6;
/** Of its peak, from one cell to the next. */
const SHARPEST = 0.35;

const patchSchema = optionsObject({
  pressure: rasterSchema
    .optional()
    .describe('On the surface, above that around it (Pa). Its grid is its own'),
  stressX: rasterSchema.optional().describe('On the water, eastwards as it is drawn (Pa)'),
  stressY: rasterSchema.optional().describe('The same northwards'),
  path: pathSchema,
  strength: timeSeriesSchema('dimensionless', z.number().min(0).max(1000))
    .default(1)
    .describe('A factor on all three'),
  interpolation: interpolationSchema.optional(),
}).refine((patch) => LOADS.some((load) => patch[load]), 'expected a pressure, a stressX or a stressY');

const options = {
  movingPatches: z.array(patchSchema).default([]).describe('Pressure or stress that travels over the water'),
};

type Given = OptionsOf<typeof options> & FluidOptions;

/** Missing pixels are zero. */
function layRaster(site: Site, raster: Raster, path: Path, density: number, name: string): PatchRasterSetup {
  site.requireSameCrs(raster, name);
  const { nx, ny, dx, dy } = raster.grid;
  const [x0, y0] = inOwnFrame(path, [raster.grid.x0, raster.grid.y0]);
  const values = Float64Array.from(raster.data, (value, pixel) => {
    if (value === raster.nodata || Number.isNaN(value)) return 0;
    if (Math.abs(value) <= HARDEST) return value / density;
    throw invalidArgument(name, `within ±${HARDEST} Pa in its ${describeCell(raster.grid, pixel)}`, value);
  });
  return { nx, ny, dx, dy, x0, y0, values };
}

/** Whether it changes much within a cell of the model. Its edge counts only if that is to cross the model. */
function isSharp(site: Site, { nx, ny, dx, dy, x0, y0, values }: PatchRasterSetup, path: Path): boolean {
  const grid = site.mapGrid;
  const [east, north] = [Math.ceil(grid.dx / dx), Math.ceil(grid.dy / dy)];
  const [perEast, perNorth] = [grid.dx / (east * dx), grid.dy / (north * dy)];
  const isOver = (i: number, j: number): boolean => {
    const [xs, ys] = [
      path.map(({ x }) => x + x0 + i * dx - grid.x0),
      path.map(({ y }) => y + y0 + j * dy - grid.y0),
    ];
    const meets = (places: number[], size: number): boolean =>
      places.some((place) => place > 0) && places.some((place) => place < size);
    return meets(xs, grid.nx * grid.dx) && meets(ys, grid.ny * grid.dy);
  };
  const at = (i: number, j: number): number =>
    i >= 0 && i < nx && j >= 0 && j < ny ? values[i + j * nx] : 0;
  const most = SHARPEST * values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  return values.some((value, pixel) => {
    const [i, j] = [pixel % nx, Math.floor(pixel / nx)];
    return [-1, 1].some(
      (way) =>
        (Math.abs(value - at(i + way * east, j)) * perEast > most && isOver(i + 0.5 + way * east, j + 0.5)) ||
        (Math.abs(value - at(i, j + way * north)) * perNorth > most &&
          isOver(i + 0.5, j + 0.5 + way * north)),
    );
  });
}

function layPatch(
  site: Site,
  given: z.output<typeof patchSchema>,
  density: number,
  name: string,
): MovingPatchSetup {
  const { path } = given;
  const [pressure, stressX, stressY] = LOADS.map(
    (load) => given[load] && layRaster(site, given[load], path, density, `${name}.${load}`),
  );
  if (pressure && isSharp(site, pressure, path))
    site.warnings.push(
      `${name}.pressure: changes by more than a third of its peak from one cell to the next, so the water there will be stirred falsely. ` +
        'Let it fade to zero over four cells or more, or give a hull as one of the movingOutlines.',
    );
  const corners = LOADS.flatMap((load) => given[load]?.grid ?? []).flatMap(({ x0, y0, nx, ny, dx, dy }) =>
    [x0, x0 + nx * dx].flatMap((x) => [y0, y0 + ny * dy].map((y) => [x, y])),
  );
  return {
    path: layPath(site, path, corners, name),
    strength: site.series(`${name}.strength`, given.strength, given.interpolation),
    pressure,
    stressX,
    stressY,
  };
}

export const movingPatches = {
  options,
  worksIn: ['raster', 'partners'],
  // Two accelerations, the pressure at corners, and each raster here and in the solver.
  memory: (given: Given, { cells, real }) =>
    given.movingPatches
      .flatMap((patch) => LOADS.map((load) => 16 * (patch[load]?.data.length ?? 0)))
      .reduce((sum, bytes) => sum + bytes, given.movingPatches.length > 0 ? cells * (2 * real + 8) : 0),

  lay(given: Given, { site }: WetLayout): Laid {
    if (given.movingPatches.length === 0) return {};
    const laid = given.movingPatches.map((one, k) =>
      layPatch(site, one, densityOf(given), `movingPatches[${k}]`),
    );
    return { setup: { movingPatches: laid }, identity: () => ({ movingPatches: laid }) };
  },
} satisfies Feature<Given>;
