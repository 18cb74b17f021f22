// WOLF's mobile contour and mobile forcing. Its Python gives the layout of their files but not their meaning, so each
// comes with a note of how it was read.
import { existsSync } from 'node:fs';
import { invalidFile, readBytes } from '../../../core/index.js';
import { checkGrid, Raster } from '../../../raster/index.js';
import { type CpuModel, Lines } from './cpu-files.js';
import { agreed, type Settings, takeFromAll } from './cpu-settings.js';

/** Keeps a raster to be written beside the scenario, and gives its path from there. */
export type Save = (name: string, raster: Raster) => string;

/** With other fluxes WOLF holds the contour still. */
const FLUXES_OF_VOLUME = [6, 9];
/** Of a contour above the highest ground and water (m). WOLF's has no top. */
const FREEBOARD = 10;
/** Each becomes a patch of its own. */
const MOST_FRAMES = 50;
const DENSITY = 1000;

function hasFiles({ stem }: CpuModel, extensions: string[], subject: string, notes: string[]): boolean {
  const missing = extensions.filter((extension) => !existsSync(stem + extension));
  if (missing.length > 0) notes.push(`the ${subject}, as there is no ${missing.join(' and no ')} file`);
  return missing.length === 0;
}

function pathOf({ shift }: CpuModel, rows: number[][], file: string): Record<'time' | 'x' | 'y', number>[] {
  if (rows.length === 0 || rows.some(([time], k) => k > 0 && !(time > rows[k - 1][0])))
    throw invalidFile(file, 'expected one row or more, whose times rise');
  return rows.map(([time, x, y]) => ({ time, x: x + shift[0], y: y + shift[1] }));
}

/** `highest` is a level that no ground or water exceeds at the start. */
export async function outlinesOf(
  model: CpuModel,
  blocks: readonly Settings[],
  highest: number,
  notes: string[],
): Promise<object[] | undefined> {
  if (agreed(blocks, 'debug', 29) !== 1) return undefined;
  takeFromAll(blocks, 'debug', 29);
  if (!hasFiles(model, ['.cmxy', '.cmch'], 'mobile contour', notes)) return undefined;
  const { stem, shift } = model;
  const [shapes, stops] = [await Lines.of(`${stem}.cmxy`), await Lines.of(`${stem}.cmch`)];
  const [count] = shapes.row(2, 'the number of polygons');
  const ring = shapes.rows(shapes.row(2, 'the first polygon')[0], 2, 'its points');
  if (ring.length < 3) throw invalidFile(`${stem}.cmxy`, `expected 3 points or more, got ${ring.length}`);
  if (count > 1)
    notes.push(`${count - 1} further polygons of the mobile contour, which WOLF does not use either`);
  const rows = stops.rows(stops.row(1, 'the number of rows')[0], 4, 'the path');
  const path = pathOf(model, rows, `${stem}.cmch`);
  const flux = agreed(blocks, 'general', 7);
  const moves = FLUXES_OF_VOLUME.includes(flux);
  if (flux === 6) takeFromAll(blocks, 'general', 7);
  const top = Math.ceil(highest + FREEBOARD);
  notes.push(
    `the mobile contour's column acm. It is taken to be solid up to ${top} m, and to be drawn where its path starts` +
      (moves ? '' : ". It stays there, as with this model's fluxes in WOLF"),
  );
  const polygons = ring.map(([x, y]) => [x + shift[0], y + shift[1]]);
  return [{ polygons, top, path: moves ? path : path.slice(0, 1) }];
}

/** The arrays along X, Y and Z of each time. */
async function readFrames(file: string, times: number, pixels: number): Promise<Float32Array[][]> {
  const bytes = await readBytes(file);
  if (bytes.length !== 12 * pixels * times)
    throw invalidFile(file, `expected ${times} × 3 arrays of ${pixels} float32, got ${bytes.length} bytes`);
  const values = new Float32Array(new Uint8Array(bytes).buffer);
  return Array.from({ length: times }, (_, time) =>
    [0, 1, 2].map((axis) => values.subarray((3 * time + axis) * pixels, (3 * time + axis + 1) * pixels)),
  );
}

export async function patchesOf(
  model: CpuModel,
  blocks: readonly Settings[],
  save: Save,
  notes: string[],
): Promise<object[] | undefined> {
  if (agreed(blocks, 'debug', 27) !== 1) return undefined;
  takeFromAll(blocks, 'debug', 27);
  if (!hasFiles(model, ['.fmpar', '.fm', '.fmch'], 'mobile forcing', notes)) return undefined;
  const { stem } = model;
  const [sizes, stops] = [await Lines.of(`${stem}.fmpar`), await Lines.of(`${stem}.fmch`)];
  const [[dx, dy], [nx, ny]] = sizes.rows(2, 2, 'the grid');
  const path = pathOf(model, stops.rows(stops.left, 3, 'a time and an origin'), `${stem}.fmch`);
  const grid = checkGrid({ nx, ny, dx, dy, x0: path[0].x, y0: path[0].y });
  const all = await readFrames(`${stem}.fm`, path.length, nx * ny);
  const isSteady = all.every((frame) =>
    frame.every((values, axis) => values.every((value, k) => value === all[0][axis][k])),
  );
  if (!isSteady && all.length > MOST_FRAMES) {
    notes.push(
      `the mobile forcing, as it has more than ${MOST_FRAMES} frames that differ: see movingPatches`,
    );
    return undefined;
  }
  const hasZ = all.some((frame) => frame[2].some((value) => value !== 0));
  notes.push(
    `${hasZ ? 'the mobile forcing along Z' : "WOLF's meaning of the mobile forcing"}. Along X and Y it is taken as a stress over density, in m²/s², whose south-west corner follows the path`,
  );
  return (isSteady ? all.slice(0, 1) : all).map((frame, time) => {
    const [stressX, stressY] = ['x', 'y'].map((name, axis) =>
      save(
        `patch-${time + 1}-${name}`,
        new Raster(
          grid,
          frame[axis].map((value) => DENSITY * value),
        ),
      ),
    );
    const strength = isSteady ? undefined : path.map((stop, k) => [stop.time, Number(k === time)]);
    return { stressX, stressY, path, strength };
  });
}
