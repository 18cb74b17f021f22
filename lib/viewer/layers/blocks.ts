import type { ValueRange } from '../../cartography/index.js';
import { type Extent, unionOf } from '../camera.js';
import { cellAt, extentOf, type Field, historyOf, recordAt } from '../field.js';
import type { Scene } from '../layer.js';
import { eachSample, Mosaic, strideFor, type Tile } from '../tiles.js';

/** The fields of one surface, from the coarsest to the finest, as layers draw and read them. */
export class Blocks {
  readonly #mosaics: Mosaic[];

  constructor(readonly fields: readonly Field[]) {
    this.#mosaics = fields.map((field) => new Mosaic(field));
  }

  get extent(): Extent | undefined {
    return unionOf(this.fields.map(({ grid }) => extentOf(grid)));
  }

  get times(): readonly number[] {
    return this.fields.flatMap(({ times = [] }) => times);
  }

  /** At about one sample to a pixel. */
  tiles(scene: Scene): Tile[] {
    const metres = scene.camera.metresPerPixel;
    return this.#mosaics.flatMap((mosaic) => mosaic.tilesFor(scene, strideFor(mosaic.field.grid, metres)));
  }

  /** A field that does not know its range is taken to span all that has been loaded of it. */
  measure(scene: Scene, range: ValueRange, within?: Extent, least = -Infinity): void {
    const tiles = this.tiles(scene);
    if (within) {
      for (const tile of tiles) {
        eachSample(tile, within, (index) => {
          if (tile.values[index] >= least) range.add(tile.values[index]);
        });
      }
      return;
    }
    for (const { field, seen } of this.#mosaics) {
      for (const [low, high] of [[seen.low, seen.high], field.range ?? [Infinity, -Infinity]]) {
        if (high >= low && high >= least) range.addAll([Math.max(low, least), high]);
      }
    }
  }

  /** The value of the very cell under a point, however coarsely the map is drawn. */
  async valueAt(x: number, y: number, time: number): Promise<number> {
    for (const field of this.fields.toReversed()) {
      const [cell, record] = [cellAt(field.grid, x, y), recordAt(field, time)];
      const value = cell && record >= 0 ? (await field.read(cell, record))[0] : NaN;
      if (!Number.isNaN(value)) return value;
    }
    return NaN;
  }

  async historyAt(x: number, y: number): Promise<{ times: number[]; values: Float32Array } | undefined> {
    for (const field of this.fields.toReversed()) {
      const [cell, times] = [cellAt(field.grid, x, y), field.times?.slice()];
      if (cell && times) return { times, values: await historyOf(field, cell.i, cell.j, times) };
    }
    return undefined;
  }
}
