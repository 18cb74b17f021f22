import type { Reals } from './zarr/tiles.js';

/** What an entry costs beside its values, roughly. */
const OVERHEAD = 200;

const sizeOf = (tile: Reals | null): number => OVERHEAD + (tile?.byteLength ?? 0);

/** The tiles used last, up to a number of bytes. `null` stands for a tile that is not stored. */
export class TileCache {
  readonly #tiles = new Map<string, Reals | null>();
  readonly #limit: number;
  #bytes = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get bytes(): number {
    return this.#bytes;
  }

  get(key: string): Reals | null | undefined {
    const tile = this.#tiles.get(key);
    if (tile === undefined) return undefined;
    this.#tiles.delete(key);
    this.#tiles.set(key, tile);
    return tile;
  }

  set(key: string, tile: Reals | null): void {
    if (this.#tiles.has(key)) return;
    this.#tiles.set(key, tile);
    this.#bytes += sizeOf(tile);
    if (this.#bytes <= this.#limit) return;
    // Some more than is needed, since finding the oldest entry of a Map is slow after many deletions.
    for (const [oldest, dropped] of this.#tiles) {
      if (this.#bytes <= 0.9 * this.#limit) break;
      this.#tiles.delete(oldest);
      this.#bytes -= sizeOf(dropped);
    }
  }
}
