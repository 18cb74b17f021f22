import { z } from 'zod';
import { fromFile, invalidArgument, optionsObject } from '../core/index.js';
import { DRY_DEPTH, type PatchArrays } from '../native/index.js';
import { cellAt } from '../raster/index.js';
import type { Site } from './site.js';

export const gaugesSchema = fromFile(
  z.array(optionsObject({ name: z.string().min(1).optional(), x: z.number(), y: z.number() })),
  { kind: 'points' },
);

/** What a gauge has seen in the cell that it stands on. */
export interface Gauge {
  name: string;
  x: number;
  y: number;
  /** Level of the ground, m. */
  bed: number;
  /** Over all steps, not only the readings. */
  maxDepth: number;
  /** Null if the cell stayed dry. */
  maxLevel: number | null;
  times: Float64Array;
  depth: Float64Array;
  /** NaN while the cell is dry. */
  level: Float64Array;
  qx: Float64Array;
  qy: Float64Array;
}

/** Keeps the readings of a model's gauges. */
export class Gauges {
  readonly cells: Uint32Array;
  readonly #places: { name: string; x: number; y: number }[];
  readonly #site: Site;
  readonly #arrays: PatchArrays;
  /** For each reading: the time, then depth, qx and qy of every gauge. */
  readonly #readings: Float64Array[] = [];

  constructor(site: Site, arrays: PatchArrays, gauges: z.output<typeof gaugesSchema>) {
    this.#site = site;
    this.#arrays = arrays;
    this.#places = gauges.map(({ name, x, y }, k) => ({ name: name ?? `G${k + 1}`, x, y }));
    const names = new Set<string>();
    this.cells = Uint32Array.from(this.#places, ({ name, x, y }, k) => {
      if (names.has(name)) throw invalidArgument(`gauges[${k}].name`, 'a name that no other gauge has', name);
      names.add(name);
      const cell = cellAt(site.grid, x, y);
      if (!site.isValid(cell)) throw site.missed(`gauges[${k}]`, `"${name}" is on no valid cell`, [[x, y]]);
      return cell;
    });
  }

  /** Reads the cells as they are now, unless there is a reading at this time already. */
  read(time: number): void {
    if (this.cells.length === 0 || this.#readings.at(-1)?.[0] === time) return;
    const { depth, qx, qy } = this.#arrays;
    this.add(
      Float64Array.from([time, ...[...this.cells].flatMap((cell) => [depth[cell], qx[cell], qy[cell]])]),
    );
  }

  add(readings: Float64Array): void {
    const width = 1 + 3 * this.cells.length;
    for (let at = 0; at < readings.length; at += width)
      this.#readings.push(readings.subarray(at, at + width));
  }

  list(): Gauge[] {
    const column = (k: number): Float64Array => Float64Array.from(this.#readings, (reading) => reading[k]);
    return this.#places.map((place, k) => {
      const cell = this.cells[k];
      const bed = this.#site.bed[cell] + this.#site.datum;
      const maxDepth = this.#arrays.maxDepth[cell];
      const depth = column(3 * k + 1);
      return {
        ...place,
        bed,
        maxDepth,
        maxLevel: maxDepth > DRY_DEPTH ? bed + maxDepth : null,
        times: column(0),
        depth,
        level: depth.map((value) => (value > DRY_DEPTH ? bed + value : Number.NaN)),
        qx: column(3 * k + 2),
        qy: column(3 * k + 3),
      };
    });
  }
}
