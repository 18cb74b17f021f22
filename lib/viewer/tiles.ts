import { type CellWindow, ValueRange } from '../cartography/index.js';
import type { Camera, Extent } from './camera.js';
import { type Field, type FieldGrid, recordAt } from './field.js';

const MOST_BYTES = 192 * 2 ** 20;
const MOST_AT_ONCE = 4;

export interface Tile {
  /** The same for the tiles of two fields that hold the same cells at the same time. */
  place: string;
  grid: FieldGrid;
  window: CellWindow;
  values: Float32Array;
}

/** The tiles that a viewer used last. */
export class TileCache {
  readonly #tiles = new Map<string, Tile>();
  #bytes = 0;

  get(key: string): Tile | undefined {
    const tile = this.#tiles.get(key);
    if (tile && this.#tiles.delete(key)) this.#tiles.set(key, tile);
    return tile;
  }

  set(key: string, tile: Tile): void {
    this.#bytes += tile.values.byteLength - (this.#tiles.get(key)?.values.byteLength ?? 0);
    this.#tiles.set(key, tile);
    for (const [oldest, { values }] of this.#tiles) {
      if (this.#bytes <= MOST_BYTES) break;
      this.#tiles.delete(oldest);
      this.#bytes -= values.byteLength;
    }
  }
}

/** The power of two, in cells, that is nearest to a distance. */
export function strideFor({ nx, ny, dx, dy }: FieldGrid, metres: number): number {
  return 2 ** Math.max(0, Math.round(Math.log2(Math.min(metres / Math.min(dx, dy), Math.max(nx, ny)))));
}

function windowsOver(grid: FieldGrid, extent: Extent, stride: number, side: number): CellWindow[] {
  const span = side * stride;
  const starts = (from: number, to: number, cells: number): number[] => {
    const first = Math.max(0, Math.floor(from / span));
    const length = from >= cells ? 0 : Math.ceil(Math.min(to, cells) / span) - first;
    return Array.from({ length }, (_, k) => (first + k) * span);
  };
  const samples = (start: number, cells: number): number =>
    Math.min(side, Math.ceil((cells - start) / stride)) + 2;
  // Each sample is the middle cell of the square that it stands for, however thin the grid.
  const middle = (cells: number): number => Math.floor(Math.min(stride, cells) / 2) - stride;
  const { x0, y0, dx, dy, nx, ny } = grid;
  return starts((extent.yMin - y0) / dy, (extent.yMax - y0) / dy, ny).flatMap((j) =>
    starts((extent.xMin - x0) / dx, (extent.xMax - x0) / dx, nx).map((i) => ({
      i: i + middle(nx),
      j: j + middle(ny),
      nx: samples(i, nx),
      ny: samples(j, ny),
      stride,
    })),
  );
}

/** Calls `visit` for each sample of a tile within an extent, with the centre of its cell. */
export function eachSample(
  { grid, window }: Tile,
  extent: Extent,
  visit: (index: number, x: number, y: number) => void,
): void {
  for (let row = 1; row < window.ny - 1; row++) {
    const y = grid.y0 + (window.j + row * window.stride + 0.5) * grid.dy;
    if (y + grid.dy / 2 <= extent.yMin || y - grid.dy / 2 >= extent.yMax) continue;
    for (let column = 1; column < window.nx - 1; column++) {
      const x = grid.x0 + (window.i + column * window.stride + 0.5) * grid.dx;
      if (x + grid.dx / 2 > extent.xMin && x - grid.dx / 2 < extent.xMax)
        visit(column + row * window.nx, x, y);
    }
  }
}

/** The part of a scene that decides which tiles are wanted. */
interface Demand {
  readonly camera: Camera;
  readonly time: number;
  readonly tiles: TileCache;
  waitFor(loading: Promise<unknown>): void;
}

let mosaics = 0;

/** Loads the tiles of a field that are in view. Until all have come, the last whole set stands in. */
export class Mosaic {
  /** Of every tile loaded so far. */
  readonly seen = new ValueRange();
  readonly #id = mosaics++;
  #shown: Tile[] = [];
  #queue: (() => Promise<void>)[] = [];
  #loading: Promise<void> | undefined;
  #wanted = '';
  #failure: { wanted: string; error: unknown } | undefined;

  /** `side` is the samples along a tile's side. It has one more all round, for slopes. */
  constructor(
    readonly field: Field,
    readonly side = 256,
  ) {}

  tilesFor(scene: Demand, stride: number): Tile[] {
    const { field } = this;
    const record = recordAt(field, scene.time);
    const time = field.times?.[record];
    const windows = record < 0 ? [] : windowsOver(field.grid, scene.camera.extent, stride, this.side);
    const places = windows.map(({ i, j }) => `${time} ${stride} ${i} ${j}`);
    const keys = places.map((place) => `${this.#id} ${place}`);
    const found = keys.map((key) => scene.tiles.get(key));
    const loaded = found.filter((tile) => tile !== undefined);
    this.#wanted = keys.join();
    this.#queue = [];
    if (this.#failure?.wanted === this.#wanted) {
      this.#shown = [];
      throw this.#failure.error;
    }
    this.#failure = undefined;
    if (loaded.length === keys.length) {
      this.#shown = loaded;
      return loaded;
    }
    for (const [k, window] of windows.entries()) {
      if (found[k]) continue;
      this.#queue.push(async () => {
        if (scene.tiles.get(keys[k])) return;
        const values = await field.read(window, recordAt(field, time ?? 0));
        this.seen.addAll(values);
        scene.tiles.set(keys[k], { place: places[k], grid: field.grid, window, values });
      });
    }
    this.#loading ??= this.#load();
    scene.waitFor(this.#loading);
    return this.#shown;
  }

  /** Works through the queue, which each drawing replaces: what has left the view is never asked for. */
  async #load(): Promise<void> {
    const work = async (): Promise<void> => {
      for (let next = this.#queue.shift(); next; next = this.#queue.shift()) {
        await next().catch((error) => {
          this.#failure = { wanted: this.#wanted, error };
          this.#queue = [];
        });
      }
    };
    await Promise.all(Array.from({ length: MOST_AT_ONCE }, work));
    this.#loading = undefined;
  }
}
