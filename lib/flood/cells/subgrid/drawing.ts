import {
  type Anchors,
  addon,
  type Fitted,
  NO_OWNER,
  type Paint,
  type Planes,
  type Reals,
  type Sheet,
} from '../../../native/index.js';
import { allocate, type Grid, type RasterRows, reusedRoom } from '../../../raster/index.js';
import { keyOf, paintOf, placesOf, type Sampling } from '../../../results/index.js';
import type { Precision } from '../../../stepping/index.js';

/** What cells of any shape must tell, for their water to be drawn on the pixels. */
export interface PlaneSource {
  /** A point of each cell, in pixels from the south-west corner of the pixels. The first pixel's centre is at 0.5. */
  listAnchors(into: { x: Reals; y: Reals }): void;
  /** The cell of each pixel in some rows, or `NO_OWNER`. It never changes. */
  listOwners(rows: { from: number; to: number; owners: Uint32Array }): void;
  /** `depths` are means, or else those over the lowest pixels. With `only`, the other cells may be left out. */
  fitPlanes(given: { depths: Reals; areMeans: boolean; fitted: Fitted; only?: Uint32Array }): void;
}

/** What a drawing needs of its site. */
interface Site {
  bed: Reals;
  mapGrid: Grid;
  precision: Precision;
  pixels: { bed: Reals };
}

/** Gives the values of a field or a map on some pixels. They last until it is called again. */
export type Painter = (sheet: Sheet) => Reals;

/** Few enough to stay in the cache. */
const PIXELS_AT_ONCE = 2 ** 16;
const SAMPLINGS_KEPT = 4;

/** Draws the water of subgrid cells on their pixels. It keeps no array of all pixels. */
export class Drawing {
  readonly #site: Site;
  readonly #source: PlaneSource;
  readonly #fitted = new Map<Reals, Planes>();
  readonly #sampled = new Map<string, Sheet>();
  #anchors: Anchors | undefined;

  constructor(site: Site, source: PlaneSource) {
    this.#site = site;
    this.#source = source;
  }

  /** They are taken at the first call, and stay where they are when the ground moves. */
  get anchors(): Anchors {
    if (this.#anchors) return this.#anchors;
    const { bed } = this.#site;
    const [x, y] = [0, 1].map(() => new Float32Array(bed.length));
    this.#source.listAnchors({ x, y });
    this.#anchors = { x, y, z: bed.slice() };
    return this.#anchors;
  }

  /** The water or the ground has changed. */
  outdate(): void {
    this.#fitted.clear();
  }

  /** `depths` are means, or else those over the lowest pixels. With `only`, the other cells may be dry. */
  planesOf(depths: Reals, areMeans: boolean, only?: Uint32Array): Planes {
    const known = !only && this.#fitted.get(depths);
    if (known) return known;
    const { anchors } = this;
    const [height, slopeX, slopeY, depth] = [0, 1, 2, 3].map(() =>
      allocate(this.#site.precision, depths.length),
    );
    const level = new Float64Array(depths.length);
    if (only?.length !== 0)
      this.#source.fitPlanes({ depths, areMeans, only, fitted: { level, slopeX, slopeY, depth } });
    for (let k = 0; k < (only ?? depth).length; k++) {
      const cell = only ? only[k] : k;
      if (depth[cell] > 0) height[cell] = level[cell] - anchors.z[cell];
    }
    const planes = { ...anchors, height, slopeX, slopeY, depth };
    if (!only) this.#fitted.set(depths, planes);
    return planes;
  }

  painter(planes: Planes, paint: Paint): Painter {
    const roomFor = reusedRoom(this.#site.precision);
    return (sheet) => {
      const drawn = roomFor(sheet.bed.length);
      addon().drawPlanes(sheet, planes, paint, drawn);
      return drawn;
    };
  }

  /** Of one of the water's fields, or a feature's. `depth` is that of the cells now. */
  field(name: string, values: Reals, depth: Reals, only?: Uint32Array): Painter {
    return name === 'maxDepth'
      ? this.painter(this.planesOf(values, false, only), paintOf('depth', values))
      : this.painter(this.planesOf(depth, true, only), paintOf(name, values));
  }

  /** Each pixel gets its owner's value. */
  spread(values: Reals, into?: Reals): Reals {
    return this.whole(this.field('', values, values, new Uint32Array()), into);
  }

  /** Some fields on a few pixels, which are best in rising order. Only their own cells are worked out. */
  valuesAt(places: Uint32Array, names: readonly string[], fields: Record<string, Reals>): Reals[] {
    const sheet = this.#sheetAt(places);
    const only = Uint32Array.from(new Set(sheet.owners)).filter((cell) => cell !== NO_OWNER);
    return names.map((name) => this.field(name, fields[name], fields.depth, only)(sheet));
  }

  sample(painter: Painter, sampling: Sampling): Reals {
    const key = keyOf(sampling);
    const sheet = this.#sampled.get(key) ?? this.#sheetAt(placesOf(sampling, this.#site.mapGrid));
    if (this.#sampled.set(key, sheet).size > SAMPLINGS_KEPT)
      this.#sampled.delete([...this.#sampled.keys()][0]);
    this.#takeGround(sheet);
    return painter(sheet).slice();
  }

  /** Some rows, or all. */
  whole(painter: Painter, into?: Reals, [from, to] = [0, this.#site.mapGrid.ny]): Reals {
    const { precision, mapGrid } = this.#site;
    const drawn = into ?? allocate(precision, (to - from) * mapGrid.nx);
    for (const sheet of this.sheets(from, to)) drawn.set(painter(sheet), (sheet.row - from) * mapGrid.nx);
    return drawn;
  }

  /** A map that is drawn as it is read. The model must stand still until it has been. */
  rows(painter: Painter, unit?: string): RasterRows {
    const { mapGrid: grid, precision: type } = this.#site;
    const roomFor = reusedRoom(type);
    const read = async (from: number, to: number): Promise<Reals> =>
      this.whole(painter, roomFor((to - from) * grid.nx), [from, to]);
    return { grid, type, nodata: undefined, unit, read, readsRowsAlone: true };
  }

  /** Some rows, a few at a time. Each sheet lasts until the next is asked for. */
  *sheets(first = 0, end = this.#site.mapGrid.ny): Generator<Sheet> {
    const { mapGrid, pixels } = this.#site;
    const { nx: width } = mapGrid;
    const rows = Math.min(Math.ceil(PIXELS_AT_ONCE / width), end - first);
    const room = new Uint32Array(rows * width);
    for (let from = first; from < end; from += rows) {
      const to = Math.min(from + rows, end);
      const owners = room.subarray(0, (to - from) * width);
      this.#source.listOwners({ from, to, owners });
      yield { column: 0, row: from, width, bed: pixels.bed.subarray(from * width, to * width), owners };
    }
  }

  #sheetAt(places: Uint32Array): Sheet {
    const { precision, mapGrid } = this.#site;
    const { nx: width, ny } = mapGrid;
    const line = new Uint32Array(width);
    let listed = -1;
    const owners = places.map((place) => {
      const from = Math.floor(place / width);
      if (from >= ny) return NO_OWNER;
      if (from !== listed) this.#source.listOwners({ from, to: from + 1, owners: line });
      listed = from;
      return line[place - from * width];
    });
    return this.#takeGround({
      column: 0,
      row: 0,
      width,
      places,
      owners,
      bed: allocate(precision, places.length),
    });
  }

  #takeGround(sheet: Sheet): Sheet {
    const [{ places = [], bed }, ground] = [sheet, this.#site.pixels.bed];
    for (let k = 0; k < places.length; k++)
      bed[k] = places[k] < ground.length ? ground[places[k]] : Number.NaN;
    return sheet;
  }
}
