import { type CellWindow, copyWindow, type RunDescription } from '../cartography/index.js';
import { addon } from '../native/index.js';
import type { Raster } from '../raster/index.js';
import { WATER_FIELDS } from './run.js';

type Reals = Float32Array | Float64Array;
type WaterField = (typeof WATER_FIELDS)[number];

/** Bits of mantissa kept: depths to 0.006 %, unit discharges to 0.4 %, and the terrain and maps whole. */
export const BITS: Record<string, number> = { depth: 13, qx: 7, qy: 7 };
const MOST_CELLS = 500_000;
export const FEWEST_RECORDS = 12;
const MOST_RECORDS = 120;
/** Cells of the store that the animation may have to read, which bounds the time that it takes. */
const MOST_CELLS_READ = 20e6;
/** Beyond either, every second record is dropped. Both are some times what a report can hold. */
const [MOST_HELD, MOST_HELD_BYTES] = [2 * MOST_RECORDS, 32e6];
/** A record of so many bytes may leave a report too little room for the maps; one of the second size surely does. */
const [DOUBTFUL_BYTES, HOPELESS_BYTES] = [350_000, 800_000];

/** The strides at which a report tries to show a grid. */
export const firstStride = ({ nx, ny }: RunDescription['grid']): number =>
  Math.ceil(Math.sqrt((nx * ny) / MOST_CELLS));
export const nextStride = (stride: number): number => Math.ceil(1.3 * stride);

/** That a report shows, if it has room. */
export const mostRecords = ({ nx, ny }: RunDescription['grid']): number =>
  Math.min(MOST_RECORDS, Math.max(FEWEST_RECORDS, Math.floor(MOST_CELLS_READ / (nx * ny))));

/** Between the records that are shown, which leaves room for the last and the fullest. */
export const stepFor = (count: number, most: number): number =>
  count <= most ? 1 : Math.ceil((count - 1) / Math.max(1, most - 3));

/** The middle cell of each square of `stride` cells a side, and the coarser grid that those stand for. */
export function thinned(
  { nx, ny, dx, dy, x0, y0 }: RunDescription['grid'],
  stride: number,
): { window: CellWindow; grid: RunDescription['grid'] } {
  const [across, up] = [nx, ny].map((cells) => Math.max(1, Math.floor(cells / stride)));
  const [i, j] = [nx, ny].map((cells) => Math.floor(Math.min(stride, cells) / 2));
  return {
    window: { i, j, nx: across, ny: up, stride },
    grid: { nx: across, ny: up, dx: dx * Math.min(stride, nx), dy: dy * Math.min(stride, ny), x0, y0 },
  };
}

/** The records at one stride. */
interface Take {
  window: CellWindow;
  ground: Float32Array;
  records: Map<number, Uint8Array[]>;
  latestBytes: number;
}

/** The frames of a report's animation, gathered while the run goes on, so that the store need not be read back. */
export class Reel {
  readonly #terrain: () => Raster;
  readonly #times: number[] = [];
  readonly #expected: number;
  #takes: Take[];
  readonly #grid: RunDescription['grid'];
  #spacing: number;
  #pending: Promise<unknown> = Promise.resolve();

  /** The missing cells of the terrain are the walls. `expected` is the number of records, as far as it is known. */
  constructor(terrain: () => Raster, expected: number) {
    const first = terrain();
    this.#terrain = terrain;
    this.#grid = first.grid;
    this.#spacing = stepFor(expected, mostRecords(first.grid));
    this.#expected = expected;
    this.#takes = [this.#takeAt(firstStride(first.grid), first)];
  }

  #takeAt(stride: number, { grid, data }: Raster): Take {
    const { window } = thinned(grid, stride);
    const ground = copyWindow({ i: 0, j: 0, nx: grid.nx, ny: grid.ny, data }, window);
    return { window, ground, records: new Map(), latestBytes: 0 };
  }

  /** Samples the next record, and compresses it on other threads. `field` gives all cells, or just those of the window. */
  async add(time: number, field: (name: WaterField, window: CellWindow) => Reals): Promise<void> {
    const record = this.#times.push(time) - 1;
    if (record % this.#spacing !== 0 && record !== this.#expected - 1) return;
    await this.#pending;
    this.#adapt();
    const takes = this.#takes.map(async (take) => {
      const { window, ground } = take;
      const frames = await Promise.all(
        WATER_FIELDS.map((name) => {
          const values = field(name, window);
          const within =
            values.length === ground.length
              ? { ...window, i: 0, j: 0, stride: 1, rowLength: window.nx }
              : { ...window, rowLength: this.#grid.nx };
          return addon().deflateFrame(values, within, BITS[name], ground);
        }),
      );
      take.records.set(record, frames);
      take.latestBytes = bytesIn(frames);
    });
    // What is missing is read from the store.
    this.#pending = Promise.allSettled(takes);
  }

  #adapt(): void {
    const { window, latestBytes } = this.#takes[this.#takes.length - 1];
    if (latestBytes > DOUBTFUL_BYTES)
      this.#takes.push(this.#takeAt(nextStride(window.stride), this.#terrain()));
    this.#takes = this.#takes.filter((take) => take.latestBytes < HOPELESS_BYTES);
    const isFull = ({ records }: Take): boolean =>
      records.size > MOST_HELD || bytesIn([...records.values()].flat()) > MOST_HELD_BYTES;
    if (!this.#takes.some(isFull)) return;
    this.#spacing *= 2;
    for (const { records } of this.#takes)
      for (const record of records.keys()) if (record % this.#spacing !== 0) records.delete(record);
  }

  /** It holds the records whose numbers are multiples of this. */
  get spacing(): number {
    return this.#spacing;
  }

  /** Whether it has seen just these records. */
  isOf(times: readonly number[]): boolean {
    return times.length === this.#times.length && times.every((time, k) => time === this.#times[k]);
  }

  async frame(stride: number, field: string, record: number): Promise<Uint8Array | undefined> {
    await this.#pending;
    const take = this.#takes.find(({ window }) => window.stride === stride);
    return take?.records.get(record)?.[(WATER_FIELDS as readonly string[]).indexOf(field)];
  }
}

const bytesIn = (frames: Uint8Array[]): number => frames.reduce((sum, { length }) => sum + length, 0);
