// `rain: { netcdf }`: radar or forecast rain, on the scenario's calendar.
import * as z from 'zod';
import {
  FreshetError,
  invalidArgument,
  invalidFile,
  optionsObject,
  parseOptions,
  rounded,
  type Warn,
} from '../../core/index.js';
import { reprojection, sameCrs } from '../../crs/index.js';
import { type Flood, type StreamedFrame, streamRain } from '../../flood/index.js';
import { formatClock, isRecord, loadRainGridReader, rasterPathSchema } from '../../formats/index.js';
import type { Bounds } from '../../geometry/index.js';
import { type Grid, movedBounds, Raster, windowOver } from '../../raster/index.js';
import { underKey } from '../../stepping/index.js';
import type { Calendar } from '../calendar.js';
import { locate } from '../files.js';

/** Where the model lies, and how long it runs. */
interface Demand {
  bounds: Bounds;
  crs?: string;
  duration: number;
}

/** The reader of NetCDF loads on first use, and its options with it. */
export const netcdfSchemaOf = ({
  shape,
}: Awaited<ReturnType<typeof loadRainGridReader>>['rainGridsSchema']) =>
  optionsObject({
    file: rasterPathSchema,
    ...shape,
    gaps: z.enum(['refuse', 'dry']).default('refuse').describe('What to do about missing frames and cells'),
  });

/** The model's box in the rain's system. */
function boxIn(grid: Grid, { bounds, crs }: Demand, path: string): Bounds {
  if (crs && !grid.crs) throw invalidFile(path, 'it names no coordinate system, so its place is not known');
  const box =
    crs && grid.crs && !sameCrs(crs, grid.crs)
      ? movedBounds(bounds, reprojection(path, crs, grid.crs).place)
      : bounds;
  if (!windowOver(grid, box)) throw invalidFile(path, 'its grid does not reach the model');
  return box;
}

/** What the frames hold over the model, gathered one by one. */
class Tally {
  missing = 0;
  all = 0;
  firstMissing = '';
  /** As a mean of the cells. */
  millimetres = 0;
  frames = 0;
  #first: Float32Array | undefined;
  #last: Float32Array | undefined;
  #hasFallen = false;
  #hasGrown = false;

  /** `within` is the frame over the model's box, and `rates` all of it, with no gaps. */
  add(start: number, hours: number, within: Float32Array, rates: Float32Array): void {
    const lacking = within.reduce((count, rate) => count + Number(Number.isNaN(rate)), 0);
    if (lacking > 0) this.firstMissing ||= formatClock(start);
    this.missing += lacking;
    this.all += within.length;
    this.millimetres += (hours * within.reduce((sum, rate) => sum + (rate || 0), 0)) / within.length;
    const [first = rates, last = rates] = [this.#first, this.#last];
    this.#hasFallen ||= rates.some((rate, cell) => rate < 0.999 * last[cell]);
    this.#hasGrown = !this.#hasFallen && rates.some((rate, cell) => rate > 2 * first[cell] && last[cell] > 0);
    [this.#first, this.#last] = [first, rates];
    this.frames++;
  }

  /** Without bounds, a file does not tell running totals from the depths of its steps, but its values do. */
  get looksLikeTotals(): boolean {
    return this.frames > 3 && this.#hasGrown;
  }
}

/** Rain that is read as the run needs it. */
export interface RainGrids {
  /** What to build the flood with: a dry frame. */
  rain: unknown;
  /** Checks every frame that the run meets, and hands them to the flood. Returns a note. */
  feed(flood: Flood): Promise<string>;
}

/** Lists the frames that `rain` names, if it names any. The function finds those that the run meets, once the calendar is settled. */
export async function readRainGrids(
  rain: unknown,
  folder: string,
  calendar: Calendar,
  warn: Warn,
): Promise<((demand: Demand) => Promise<RainGrids>) | undefined> {
  if (!isRecord(rain) || !('netcdf' in rain)) return undefined;
  const other = Object.keys(rain).find((key) => key !== 'netcdf');
  if (other) throw invalidArgument(`rain.${other}`, 'nothing beside "netcdf"', rain[other]);
  const { listRainFrames, rainGridsSchema } = await loadRainGridReader();
  const schema = netcdfSchemaOf(rainGridsSchema);
  const given = isRecord(rain.netcdf) ? rain.netcdf : { file: rain.netcdf };
  const { file, gaps, ...options } = parseOptions(schema, given, 'file', () => 'rain.netcdf.');
  const paths = [file].flat().map((name) => locate(folder, name));
  const { grid, frames, mayBeTotals } = await underKey('rain.netcdf', () =>
    listRainFrames(paths, options, warn),
  );
  const [path, zero] = [paths[0], frames[0].start];
  const length = frames[frames.length - 1].end - zero;
  const series = await calendar.remember('rain.netcdf', async () => ({
    ...{ path, gaps: [], notes: [], warnings: [], hasOwnStart: false, wasMisread: false },
    rows: [
      [0, 0],
      [length, 0],
    ],
    origin: { seconds: { 'day-first': zero, 'month-first': zero }, offset: 0 },
    covers: [0, length],
  }));
  const onGap = (cause: string): void => {
    if (gaps === 'refuse') throw invalidFile(path, `${cause}; fill that, or give "gaps: dry"`);
    warn(`${path}: ${cause}. That is taken as dry.`);
  };

  const place = async (demand: Demand): Promise<RainGrids> => {
    const shift = calendar.rowsOf(series, 'rain')[0][0] - zero;
    const meets = (start: number, end: number): boolean => end + shift > 0 && start + shift < demand.duration;
    const breaks = frames.flatMap(({ start }, k) =>
      start > frames[k - 1]?.end && meets(frames[k - 1].end, start) ? [[frames[k - 1].end, start]] : [],
    );
    const lost = breaks.reduce((sum, [from, to]) => sum + to - from, 0) / 60;
    if (lost > 0)
      onGap(`${rounded(lost)} min of the run have no frame, first from ${formatClock(breaks[0][0])} UTC`);
    const met = frames.filter(({ start, end }) => meets(start, end));
    if (met.length === 0)
      throw new FreshetError(
        'INVALID_ARGUMENT',
        `${path}: none of its frames, from ${formatClock(zero)} UTC on, lies within the run`,
      );
    const box = boxIn(grid, demand, path);
    // A margin, as the model's box lies askew and reprojection reads the cells around it.
    const crop = {
      xMin: box.xMin - 2 * grid.dx,
      xMax: box.xMax + 2 * grid.dx,
      yMin: box.yMin - 2 * grid.dy,
      yMax: box.yMax + 2 * grid.dy,
    };
    const tally = new Tally();
    const framed = ({ start, end, path, read }: (typeof met)[number], k: number): StreamedFrame => ({
      time: start + shift,
      name: `${path}: the frame from ${formatClock(start)} UTC`,
      async read() {
        const frame = await read(crop);
        const rates = frame.data.map((rate) => rate || 0);
        const hours = (Math.min(end + shift, demand.duration) - Math.max(start + shift, 0)) / 3600;
        if (k === tally.frames) tally.add(start, hours, Float32Array.from(frame.crop(box).data), rates);
        return new Raster(frame.grid, rates);
      },
    });
    const { grid: cropped, data } = await met[0].read(crop);
    const dry = new Raster(cropped, data.fill(0));
    const dryFrom = (time: number): StreamedFrame => ({ time, name: path, read: async () => dry });
    const placed = met.flatMap((frame, k) => [
      ...(k === 0 && frame.start + shift > 0 ? [dryFrom(0)] : []),
      framed(frame, k),
      ...(met[k + 1]?.start === frame.end ? [] : [dryFrom(frame.end + shift)]),
    ]);
    const feed = async ({ model }: Flood): Promise<string> => {
      await streamRain(model, placed, dry);
      const { missing, all, firstMissing, millimetres } = tally;
      if (missing > 0)
        onGap(`${missing} of its ${all} values over the model are missing, first at ${firstMissing} UTC`);
      if (mayBeTotals && tally.looksLikeTotals)
        throw invalidFile(
          path,
          'its depths never fall from one time to the next; give "values: totals" if they are running totals, and otherwise "values: steps"',
        );
      return `${path}: ${met.length} frames bring ${millimetres.toFixed(1)} mm, as a mean of the cells over the model's extent.`;
    };
    return { rain: { mmPerHour: dry }, feed: (flood) => underKey('rain.netcdf', () => feed(flood)) };
  };
  return (demand) => underKey('rain.netcdf', () => place(demand));
}
