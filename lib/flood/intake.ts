// Puts all that a flood is given into metres and into one coordinate system, before anything is laid out.
import type * as z from 'zod';
import { FreshetError, fileKindOf, formatPath, formsOf, partsOf, type Warn } from '../core/index.js';
import { reprojection, sameCrs } from '../crs/index.js';
import { Frame, inModelUnits, isRecord, type Measure } from '../formats/index.js';
import type { Bounds, Position, Shapes } from '../geometry/index.js';
import type { Split } from '../ranks/index.js';
import {
  boundsOfGrids,
  boundsOfRows,
  type Grid,
  gridOver,
  movedBounds,
  Raster,
  sameCells,
} from '../raster/index.js';
import type { Revision } from '../stepping/index.js';
import { frameOfMesh, meshInMetres } from './cells/mesh/intake.js';
import { pixelsToASide } from './cells/subgrid/sizes.js';
import { type CheckedOptions, floodOptionsSchema } from './options.js';

type Path = readonly (string | number)[];

/** What a raster measures, by the key that it stands under. Others hold coefficients or classes, which are not blended. */
const MEASURES: Record<string, Measure | undefined> = {
  terrain: 'height',
  level: 'height',
  floor: 'height',
  depth: 'length',
  suction: 'length',
  qx: 'unit-discharge',
  qy: 'unit-discharge',
  conductivity: 'velocity',
  mmPerHour: 'rain-rate',
};

/** Options whose x and y are no place. */
const VECTORS = ['bodyForce', 'wind'];

/** A raster that keeps a grid of its own is cut so much finer when it is reprojected, to keep the edges of its cells. */
const FINER = 8;

interface Arrival {
  frame: Frame;
  options: Pick<CheckedOptions, 'friction' | 'mesh'>;
  split: Split | undefined;
  warn: Warn;
  /** Of subgrid terrain under a mesh. */
  pixels?: Grid;
}

/** Cells over the model that are fine enough for a raster, and no finer than `least`. */
function gridUnder({ grid }: Frame, raster: Raster, least: number, name: string): Grid {
  const box = boundsOfGrids([grid]);
  const { xMin, yMin, xMax, yMax } = movedBounds(
    box,
    reprojection(name, String(grid.crs), String(raster.grid.crs)).place,
  );
  const size = Math.min(
    (grid.nx * grid.dx * raster.grid.dx) / (xMax - xMin),
    (grid.ny * grid.dy * raster.grid.dy) / (yMax - yMin),
  );
  const step = least * Math.max(Math.floor(size / FINER / least), 1);
  return step === grid.dx ? grid : gridOver({ ...grid, dx: step, dy: step }, box);
}

function takeRaster(given: Raster, path: Path, { frame, options, split, warn, pixels }: Arrival): Raster {
  // All frames of rain share one note.
  const name = formatPath(path).replace(/^rain\.frames\[\d+\]/, 'rain.frames[]');
  const isHeight = path[0] === 'roughness' && !['manning', 'strickler', 'chezy'].includes(options.friction);
  const measure = isHeight && given.unit ? 'length' : MEASURES[String(path.at(-1))];
  const labelled = frame.labelled(given);
  const raster = measure ? inModelUnits(labelled, measure, name, warn) : labelled;
  const isElsewhere = !sameCrs(raster.grid.crs, frame.grid.crs);
  if (path[0] === 'movingPatches') return raster;
  const method =
    path[0] === 'rain'
      ? 'mean'
      : measure && !['infiltration', 'roughness'].includes(String(path[0]))
        ? 'bilinear'
        : 'nearest';
  if (pixels && path[0] !== 'rain')
    return isElsewhere ? frame.resampled(raster, pixels, method, name) : raster;
  if (options.mesh || path[0] === 'rain') {
    const least = options.mesh ? Math.min(frame.grid.dx, frame.grid.dy) : frame.grid.dx;
    return isElsewhere
      ? frame.resampled(raster, gridUnder(frame, raster, least, name), method, name)
      : raster;
  }
  const held = split?.gridOf(split.held) ?? frame.grid;
  if (!isElsewhere && (!frame.isChanged || sameCells(raster.grid, held))) return raster;
  const whole = frame.resampled(raster, frame.grid, method, name);
  return split ? whole.crop(boundsOfRows(split.whole, split.held)) : whole;
}

/** The first frame has had the notes. */
function rainTaker(frame: Frame, { friction, mesh }: CheckedOptions): Intake['takeRain'] {
  const arrival = { frame, options: { friction, mesh }, split: undefined, warn() {} };
  return (raster) => takeRaster(raster, ['rain', 'mmPerHour'], arrival);
}

/** A box that is moved lies askew, so it becomes a polygon. */
function takeBox(
  { xMin, yMin, xMax, yMax }: Bounds,
  crs: string | undefined,
  name: string,
  frame: Frame,
): Position[] | undefined {
  const corners = [
    [xMin, yMin],
    [xMax, yMin],
    [xMax, yMax],
    [xMin, yMax],
  ];
  const move = frame.moverFor(corners, crs, name);
  const along = (from: Position, to: Position): Position[] =>
    Array.from({ length: 16 }, (_, k) => from.map((start, axis) => start + ((to[axis] - start) * k) / 16));
  return move && corners.flatMap((corner, k) => along(corner, corners[(k + 1) % 4])).map(move);
}

function take(schemas: readonly z.core.$ZodType[], value: unknown, path: Path, arrival: Arrival): unknown {
  if (value instanceof Raster) return takeRaster(value, path, arrival);
  if (!(Array.isArray(value) || isRecord(value))) return value;
  const { frame } = arrival;
  const forms = schemas.flatMap(formsOf);
  const kinds = forms.map((form) => fileKindOf(form)?.kind);
  if (forms.length === 0 || kinds.includes('series')) return value;
  const name = formatPath(path);
  const { x, y, xMin, nx, crs } = Object(value);
  if (typeof x === 'number' && typeof y === 'number' && !VECTORS.includes(String(path[0]))) {
    const moved = frame.moverFor([[x, y]], undefined, name)?.([x, y]);
    return moved ? { ...value, x: moved[0], y: moved[1] } : value;
  }
  if (path[0] === 'domain' && (xMin ?? nx) !== undefined)
    return takeBox(nx ? boundsOfGrids([Object(value)]) : Object(value), crs, name, frame) ?? value;
  if (kinds.includes('polygons') || kinds.includes('lines') || path.at(-1) === 'point')
    return frame.shapes(value as Shapes, name);
  if (Array.isArray(value))
    return value.map((item, k) => take(partsOf(forms, value), item, [...path, k], arrival));
  if (Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) !== null) return value;
  const parts = Object.entries(value).map(
    ([key, part]) => [key, take(partsOf(forms, value, key), part, [...path, key], arrival)] as const,
  );
  // An injector may be an object that keeps its own state.
  return parts.every(([key, part]) => part === value[key]) ? value : Object.fromEntries(parts);
}

/** What a rank knows of the whole terrain: the grid of its file, and what has been done to its heights. */
export interface Whole {
  grid: Grid;
  notes: string[];
}

/** What a flood is made of, once it is in. */
export interface Intake {
  options: CheckedOptions;
  /** What that took. */
  notes: string[];
  /** The terrain's grid as it was given. */
  source?: Grid;
  revisions: Revision[];
  takeRain(frame: Raster): Raster;
}

/** The system that a flood will be in. Its terrain may be a raster, levels or yet to come. */
export function crsOfFlood({ terrain, mesh, crs, cellSize }: Partial<CheckedOptions>): string | undefined {
  if (mesh) return frameOfMesh(mesh, terrain ?? [], crs, () => undefined).grid.crs;
  return terrain instanceof Raster
    ? new Frame(terrain.grid, { crs, cellSize }, () => undefined).grid.crs
    : crs;
}

/** Whether the terrain's own pixels serve the `cellSize`. They do not if it must be reprojected. */
function keepsPixels({ terrain, crs, cellSize }: CheckedOptions, whole?: Whole): boolean {
  if (!cellSize || !(terrain instanceof Raster)) return false;
  const grid = whole?.grid ?? terrain.grid;
  return !new Frame(grid, { crs, cellSize }, () => undefined).isMoved && pixelsToASide(grid, cellSize) > 1;
}

/** A terrain whose pixels do not serve is resampled: to the `finestCellSize` if there is one, and else to the cells. */
export function isSubgrid(options: CheckedOptions, whole?: Whole): boolean {
  const { mesh, subgrid, cellSize = 0, finestCellSize = Infinity } = options;
  return mesh ? subgrid : finestCellSize < cellSize || keepsPixels(options, whole);
}

/**
 * A rank is given its rows of the terrain. If the cells change, those rows are the model's
 * already, as only the whole can be reprojected.
 */
export function takeIn(options: CheckedOptions, split?: Split, whole?: Whole): Intake {
  const notes = new Set<string>();
  const warn: Warn = (note) => notes.add(note.replace(/\.?$/, '.'));
  const { terrain, mesh, cellSize, ...rest } = options;
  if (mesh && cellSize)
    throw new FreshetError(
      'INVALID_ARGUMENT',
      "cellSize: a mesh has its own cells; mapCellSize sets the maps', and subgrid lets its faces see all pixels",
    );
  const ofCells = isSubgrid(options, whole) ? cellSize : undefined;
  if (rest.finestCellSize && !ofCells)
    throw new FreshetError('INVALID_ARGUMENT', 'finestCellSize: it needs a larger cellSize, and no mesh');
  const ofPixels = keepsPixels(options, whole) ? undefined : (rest.finestCellSize ?? cellSize);
  let ground: Pick<CheckedOptions, 'terrain' | 'mesh'> & { frame: Frame };
  if (mesh) ground = meshInMetres(mesh, terrain, options.crs, warn);
  else if (terrain instanceof Raster) {
    const frame = new Frame(whole?.grid ?? terrain.grid, { crs: options.crs, cellSize: ofPixels }, warn);
    for (const note of [...frame.notes, ...(whole?.notes ?? [])]) warn(note);
    ground = { frame, terrain: split && frame.isChanged ? terrain : frame.ground(terrain) };
  } else return { options, notes: [], revisions: [], takeRain: (frame) => frame };
  const { frame, ...placed } = ground;
  const pixels = options.subgrid && placed.terrain instanceof Raster ? placed.terrain.grid : undefined;
  const others = take([floodOptionsSchema], rest, [], { frame, options, split, warn, pixels });
  const isRaster = terrain instanceof Raster && placed.terrain instanceof Raster;
  const isConverted = isRaster && !frame.isChanged && terrain.data !== Object(placed.terrain).data;
  const change = 'heights are converted from the unit and direction that their file declares';
  return {
    options: { ...Object(others), ...placed, crs: frame.grid.crs, cellSize: ofCells },
    notes: [...notes],
    source: mesh ? (isRaster ? frame.labelled(terrain).grid : undefined) : frame.source,
    revisions: isConverted ? ['terrain', 'initial water'].map((part) => ({ edition: 2, part, change })) : [],
    takeRain: rainTaker(frame, options),
  };
}
