// Radar and forecast rain. Only times are read at first; a frame's cells are read when they are asked for.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { describeValue, fileSystemError, invalidFile, optionsObject } from '../../core/index.js';
import type { Bounds } from '../../geometry/index.js';
import { describeGrid, type Grid, Raster, realsOf, sameCells } from '../../raster/index.js';
import { isFolder } from '../file-kinds.js';
import { readRaster } from '../raster-files.js';
import { chooseLayer, unsupportedFile } from '../refusals.js';
import { formatClock } from '../table/index.js';
import { type NetcdfDataset, type NetcdfVariable, sizeOf, textOf } from './dataset.js';
import { type GridVariable, gridsIn, placeGrid } from './grid-axes.js';
import { withNetcdf } from './open.js';
import { instantsOf, isTime } from './time-axis.js';

export const rainGridsSchema = optionsObject({
  layer: z.string().min(1).optional().describe('The variable'),
  unit: z.string().min(1).optional().describe("In place of the file's: mm, m, kg m-2, mm/h, kg m-2 s-1"),
  values: z
    .enum(['steps', 'totals'])
    .optional()
    .describe('Whether depths are those of each step, or running totals'),
  stamp: z
    .enum(['start', 'end'])
    .optional()
    .describe('Which end of its step a time marks, where no bounds say'),
  stepMinutes: z
    .number()
    .positive()
    .optional()
    .describe('Of files without bounds; by default the shortest interval'),
});

type Options = z.output<typeof rainGridsSchema>;

/** The mean rate over a period, whose ends are in seconds since 1970 UTC. */
export interface RainFrame {
  start: number;
  end: number;
  path: string;
  /** In mm/h, and NaN where the file has no value. */
  read(crop?: Bounds): Promise<Raster<Float32Array>>;
}

/** One time of a variable, as its file has it. */
interface Slice {
  path: string;
  layer: string;
  band: number;
  grid: Grid;
  unit: string;
  time: number;
  bounds?: [number, number];
}

const RAIN = /precip|rain|^(tp|pr|rr|prate|apcp)$/i;
const MILLIMETRES: Record<string, number> = {
  mm: 1,
  cm: 10,
  m: 1000,
  in: 25.4,
  inch: 25.4,
  inches: 25.4,
  'kg/m2': 1,
};
const HOURS: Record<string, number> = {
  s: 1 / 3600,
  sec: 1 / 3600,
  min: 1 / 60,
  h: 1,
  hr: 1,
  hour: 1,
  d: 24,
  day: 24,
};

/** Millimetres for each of the unit; for a rate, in an hour. */
function sizeOfRainUnit(unit: string): { size: number; isRate: boolean } | undefined {
  const plain = unit
    .toLowerCase()
    .replace(/\*\*|\^/g, '')
    .replace(/[ .]*m(-2|⁻²)|\/m²/, '/m2')
    .replace(/[ .]+([a-z]+)(-1|⁻¹)$/, '/$1')
    .replace(/ per /, '/');
  const [, depth = '', per] = /^(kg\/m2|[a-z]+)(?:\/([a-z]+))?$/.exec(plain.replaceAll(' ', '')) ?? [];
  const size = MILLIMETRES[depth] / (per ? HOURS[per] : 1);
  return size > 0 ? { size, isRate: Boolean(per) } : undefined;
}

/** Some programs convert the values, and put the new unit beside the old. */
function unitOfRain(path: string, { name, variable }: GridVariable): string {
  const [units, other] = [textOf(variable, 'units'), textOf(variable, 'unit')];
  const [size, otherSize] = [units, other].map((text) => text && sizeOfRainUnit(text)?.size);
  if (size && otherSize && size !== otherSize)
    throw invalidFile(path, `${name} states two units, ${units} and ${other}; give the right one as "unit"`);
  return units ?? other ?? '';
}

/** Twice the mean rate of the greatest rain ever measured over a period, by Jennings's envelope (1950), in mm/h. */
const mostRain = (seconds: number): number => Math.min(2 * 422 * (seconds / 3600) ** -0.525, 5000);

function rainIn(path: string, dataset: NetcdfDataset, layer?: string): GridVariable {
  const grids = gridsIn(dataset);
  if (grids.length === 0)
    throw unsupportedFile(path, 'it holds no grid: no variable lies along lists of x and y');
  const likely = grids.filter(
    ({ name, variable }) => RAIN.test(name) || RAIN.test(textOf(variable, 'standard_name') ?? ''),
  );
  return chooseLayer(path, layer === undefined && likely.length > 0 ? likely : grids, layer, 'layer');
}

/** The times of a variable: those along one of its dimensions, or a single one beside it. */
function timeAxisOf(
  path: string,
  dataset: NetcdfDataset,
  { name, variable, axes }: GridVariable,
): NetcdfVariable {
  const others = variable.dimensions.filter((_, axis) => !axes.includes(axis) && variable.shape[axis] !== 1);
  const count = sizeOf(variable.shape.filter((_, axis) => !axes.includes(axis)));
  if (others.length > 1)
    throw unsupportedFile(
      path,
      `${name} runs along ${others.join(' and ')}; keep one member or level, and time`,
    );
  const fitting = [...dataset.values()].filter(
    (one) =>
      isTime(one) &&
      sizeOf(one.shape) === count &&
      others.every((dimension) => one.dimensions.includes(dimension)) &&
      !/reference|^start_time$|issue|creat/i.test(one.name) &&
      !/reference/.test(textOf(one, 'standard_name') ?? ''),
  );
  const axis =
    ['valid_time', 'time'].map((wanted) => fitting.find((one) => one.name === wanted)).find(Boolean) ??
    fitting[0];
  if (axis) return axis;
  throw invalidFile(path, `${name} has no times in a unit such as "seconds since 1970-01-01"`);
}

const slicesIn = (path: string, options: Options): Promise<Slice[]> =>
  withNetcdf(path, async (dataset) => {
    const found = rainIn(path, dataset, options.layer);
    const { grid } = await placeGrid(path, dataset, found);
    const axis = timeAxisOf(path, dataset, found);
    const times = await instantsOf(path, axis);
    const [bounds, opening] = [dataset.get(textOf(axis, 'bounds') ?? ''), dataset.get('start_time')];
    // The Bureau of Meteorology's radar has a start_time in place of bounds.
    const starts =
      opening &&
      opening !== axis &&
      isTime(opening) &&
      sizeOf(opening.shape) === times.length &&
      (await instantsOf(path, opening));
    const ends =
      bounds && sizeOf(bounds.shape) === 2 * times.length && (await instantsOf(path, bounds, axis));
    const unit = options.unit ?? unitOfRain(path, found);
    return times.map((time, k): Slice => {
      const period = ends ? [ends[2 * k], ends[2 * k + 1]] : starts && [starts[k], time];
      return {
        path,
        layer: found.name,
        band: k + 1,
        grid,
        unit,
        time,
        bounds: period ? [period[0], period[1]] : undefined,
      };
    });
  });

async function filesIn(paths: readonly string[]): Promise<string[]> {
  const files: string[] = [];
  for (const path of paths) {
    if (!(await isFolder(path))) files.push(path);
    else {
      const names = await readdir(path).catch((error: unknown) => {
        throw fileSystemError(error, 'read', path);
      });
      files.push(...names.filter((name) => /^[^.].*\.nc4?$/i.test(name)).map((name) => join(path, name)));
    }
  }
  return files;
}

/** The period of each slice, and the slice whose running total it adds to. */
function periodsOf(slices: Slice[], isRate: boolean, options: Options, warn: (text: string) => void) {
  const { path } = slices[0];
  const step =
    60 * (options.stepMinutes ?? 0) ||
    slices.reduce((least, { time }, k) => (k ? Math.min(least, time - slices[k - 1].time) : least), Infinity);
  if (slices.every(({ bounds }) => bounds && bounds[0] < bounds[1])) {
    const idle = (['stamp', 'stepMinutes'] as const).find((key) => options[key] !== undefined);
    if (idle) throw invalidFile(path, `it states the period of each step, so "${idle}" does not apply`);
    return slices.map((slice, k) => {
      const [[start, end] = [0, 0], before] = [slice.bounds, slices[k - 1]];
      const adds = !isRate && before?.bounds && (before.bounds[0] === start || options.values === 'totals');
      return {
        slice,
        start: adds && before.bounds ? before.bounds[1] : start,
        end,
        before: adds ? before : undefined,
      };
    });
  }
  if (options.values === 'totals')
    return slices
      .slice(1)
      .map((slice, k) => ({ slice, start: slices[k].time, end: slice.time, before: slices[k] }));
  if (step === Infinity)
    throw invalidFile(
      path,
      'it has a single time and no bounds, so its period is not known; give "stepMinutes"',
    );
  const stamp = options.stamp ?? (isRate ? 'start' : 'end');
  if (!options.stamp)
    warn(
      `${path}: it has no bounds of time, so each time is taken as the ${stamp} of a step of ${step / 60} min; give "stamp" if that is wrong.`,
    );
  return slices.map((slice) => {
    const start = slice.time - (stamp === 'end' ? step : 0);
    return { slice, start, end: start + step, before: undefined };
  });
}

/** The frames of some files or folders, in order of time. They share a grid and do not overlap, but may leave gaps. */
export async function listRainFrames(
  paths: readonly string[],
  options: Options,
  warn: (text: string) => void,
): Promise<{ grid: Grid; frames: RainFrame[]; mayBeTotals: boolean }> {
  const slices: Slice[] = [];
  for (const path of await filesIn(paths))
    for (const slice of await slicesIn(path, options)) slices.push(slice);
  slices.sort((a, b) => a.time - b.time);
  if (slices.length === 0) throw invalidFile(paths[0], 'it holds no rain in NetCDF');
  const [first] = slices;
  const unit = sizeOfRainUnit(first.unit);
  if (!unit)
    throw invalidFile(
      first.path,
      `${first.layer}: expected rain in a unit such as mm, kg m-2 or mm/h, got ${describeValue(first.unit)}; if it is rain, give "unit"`,
    );
  if (unit.isRate && options.values)
    throw invalidFile(first.path, `it holds rates, so "values" does not apply`);
  for (const [k, { path, grid, unit, time }] of slices.entries()) {
    if (!sameCells(grid, first.grid) || grid.crs !== first.grid.crs)
      throw invalidFile(
        path,
        `it has ${describeGrid(grid)}, which is not the grid or the system of ${first.path}`,
      );
    if (unit !== first.unit)
      throw invalidFile(path, `its unit is ${unit}, and that of ${first.path} is ${first.unit}`);
    if (time === slices[k - 1]?.time)
      throw invalidFile(path, `${formatClock(time)} UTC is in ${slices[k - 1].path} too`);
  }
  const valuesOf = ({ path, layer, band }: Slice, crop?: Bounds): Promise<Raster> =>
    readRaster(path, { layer, band, crop });
  const periods = periodsOf(slices, unit.isRate, options, warn);
  const frames = periods.map(({ slice, start, end, before }, k): RainFrame => {
    if (start < periods[k - 1]?.end || !(end > start))
      throw invalidFile(slice.path, `its step from ${formatClock(start)} UTC overlaps the one before`);
    const factor = unit.size * (unit.isRate ? 1 : 3600 / (end - start));
    const read = async (crop?: Bounds): Promise<Raster<Float32Array>> => {
      const own = await valuesOf(slice, crop);
      const [values, earlier] = [realsOf(own), before && realsOf(await valuesOf(before, crop))];
      const rates = Float32Array.from(values, (value, cell) => factor * (value - (earlier?.[cell] ?? 0)));
      // Packing leaves noise of either sign.
      const slack = Math.max(0.01, (0.05 * 3600) / (end - start));
      const most = mostRain(end - start);
      const odd = rates.find((rate) => rate < -slack || rate > most);
      if (odd === undefined)
        return new Raster(
          own.grid,
          rates.map((rate) => Math.max(rate, 0)),
          { unit: 'mm/h' },
        );
      const hint =
        odd < 0 && before ? 'a running total falls there' : 'check its unit and its mark for missing values';
      throw invalidFile(
        slice.path,
        `it gives ${Number(odd.toPrecision(3))} mm/h up to ${formatClock(end)} UTC; ${hint}`,
      );
    };
    return { start, end, path: slice.path, read };
  });
  if (frames.length === 0) throw invalidFile(first.path, 'a running total needs two times or more');
  return {
    grid: first.grid,
    frames,
    mayBeTotals: !unit.isRate && !options.values && !slices.every(({ bounds }) => bounds),
  };
}
