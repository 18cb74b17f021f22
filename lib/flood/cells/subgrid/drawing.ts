import { type Anchors, addon, type Paint, type Planes, type Reals } from '../../../native/index.js';
import { allocate, type Grid } from '../../../raster/index.js';
import type { Precision } from '../../../stepping/index.js';

/** What a drawing needs of its site. */
interface Site {
  cells: number;
  mapGrid: Grid;
  precision: Precision;
  pixels: { cells: number; bed: Reals };
}

/** What cells of any shape must tell, for their water to be drawn on the pixels. */
export interface PlaneSource {
  /** Gives each pixel its cell, or `NO_OWNER`, and each cell its anchor. Asked once, after the ground has its shape. */
  listOwners(into: { owners: Uint32Array; anchors: Anchors }): void;
  /** `depths` are means, or else those over the lowest pixels. With `only`, the other cells may be left out. */
  fitPlanes(given: { depths: Reals; areMeans: boolean; planes: Planes; only?: Uint32Array }): void;
}

export type Flow = Record<'depth' | 'qx' | 'qy', Reals>;

/** All pixels of a cell have its velocity. */
const velocities = (discharges: Reals, { depth }: Planes): Float64Array =>
  depth.map((mean, cell) => (mean > 0 ? discharges[cell] / mean : 0));

/** Draws the water of subgrid cells on their pixels. */
export class Drawing {
  readonly #site: Site;
  readonly #source: PlaneSource;
  readonly #threads: number;
  #listed: { owners: Uint32Array; anchors: Anchors } | undefined;

  constructor(site: Site, source: PlaneSource, threads: number) {
    this.#site = site;
    this.#source = source;
    this.#threads = threads;
  }

  get ownership(): { owners: Uint32Array; anchors: Anchors } {
    if (this.#listed) return this.#listed;
    const { cells, pixels } = this.#site;
    const anchors = { x: new Float32Array(cells), y: new Float32Array(cells) };
    this.#listed = { owners: new Uint32Array(pixels.cells), anchors };
    this.#source.listOwners(this.#listed);
    return this.#listed;
  }

  planesOf(depths: Reals, areMeans: boolean, only?: Uint32Array): Planes {
    const [level, slopeX, slopeY, depth] = [0, 1, 2, 3].map(() => new Float64Array(depths.length));
    const planes = { level, slopeX, slopeY, depth };
    this.#source.fitPlanes({ depths, areMeans, planes, only });
    return planes;
  }

  paint(planes: Planes | undefined, paint: Paint, into?: Reals): Reals {
    const { precision, mapGrid, pixels } = this.#site;
    const { owners, anchors } = this.ownership;
    const drawn = into ?? allocate(precision, pixels.cells);
    const all = { column: 0, row: 0, width: mapGrid.nx, bed: pixels.bed, owners };
    addon().drawPlanes({ pixels: all, anchors, planes, paint, drawn, threads: this.#threads });
    return drawn;
  }

  /** Each pixel gets its owner's value. */
  spread(values: Reals, into?: Reals): Reals {
    return this.paint(undefined, { constant: values, wetDepth: -Infinity }, into);
  }

  /** One of the water's fields, or a feature's. `depth` is that of the cells now. */
  field(name: string, values: Reals, depth: Reals, into?: Reals): Reals {
    if (name === 'depth' || name === 'maxDepth')
      return this.paint(this.planesOf(values, name === 'depth'), { perDepth: 1 }, into);
    if (name !== 'qx' && name !== 'qy') return this.spread(values, into);
    const planes = this.planesOf(depth, true);
    return this.paint(planes, { perDepth: velocities(values, planes) }, into);
  }

  flowOf(water: Flow): Flow {
    const drawn = (name: keyof Flow): Reals => this.field(name, water[name], water.depth);
    return { depth: drawn('depth'), qx: drawn('qx'), qy: drawn('qy') };
  }

  /** The depth on a few pixels. */
  depthsAt(places: Uint32Array, depths: Reals, areMeans: boolean): Float64Array {
    if (places.length === 0) return new Float64Array();
    const { mapGrid, pixels } = this.#site;
    const { owners, anchors } = this.ownership;
    const only = places.map((place) => owners[place]);
    const planes = this.planesOf(depths, areMeans, only);
    const drawn = new Float64Array(1);
    return Float64Array.from(places, (place, k) => {
      const [column, row] = [place % mapGrid.nx, Math.floor(place / mapGrid.nx)];
      const bed = pixels.bed.subarray(place, place + 1);
      const one = { column, row, width: 1, bed, owners: only.subarray(k, k + 1) };
      addon().drawPlanes({ pixels: one, anchors, planes, paint: { perDepth: 1 }, drawn, threads: 1 });
      return drawn[0];
    });
  }
}
