import { addon, type CellArrays, type Reals, type SubgridSetup } from '../../../native/index.js';
import { allocate, type Grid } from '../../../raster/index.js';
import { type Precision, sharedReals } from '../../../stepping/index.js';
import { Drawing } from './drawing.js';

export type Water = Pick<CellArrays, 'depth' | 'qx' | 'qy' | 'maxDepth'>;

/** What this needs of the site of the cells, and of that of the pixels. */
interface Ground {
  bed: Reals;
  cells: number;
  mapGrid: Grid;
  precision: Precision;
  newField(): Reals;
}

/** What cells are laid over. */
export interface Underlay<Pixels> {
  pixels: Pixels;
  /** By pixel, with its cuts. */
  codes: Uint8Array;
  movesGround: boolean;
  threads: number;
}

/**
 * What cells of many pixels each know of those. Their bed is their lowest pixel, their depth a mean, and their `maxDepth`
 * that over the bed.
 */
export class Subgrid<Pixels extends Ground = Ground> {
  readonly pixels: Pixels;
  readonly setup: SubgridSetup;
  readonly drawing: Drawing;
  /** By cell, the lowest ground that it holds behind a ridge, or infinity. */
  readonly hidden: Reals;
  readonly #site: Ground;
  readonly #threads: number;

  constructor(site: Ground, shapes: Pick<SubgridSetup, 'factor' | 'polygons'>, under: Underlay<Pixels>) {
    const { pixels, codes, movesGround, threads } = under;
    const laid = { pixels: pixels.mapGrid, ...shapes };
    const tables = sharedReals(site.precision, addon().subgridTableSize(laid));
    const divides = new Float32Array(3 * (shapes.polygons?.mesh.twins.length ?? 2 * site.cells));
    const setup = {
      ...laid,
      pixelBed: pixels.bed,
      codes,
      bed: site.bed,
      divides,
      tables,
      mayHaveMoved: movesGround,
    };
    this.pixels = pixels;
    this.setup = setup;
    this.hidden = allocate(site.precision, site.cells);
    this.#site = site;
    this.#threads = threads;
    addon().tabulateGround(setup, { hidden: this.hidden, threads });
    this.drawing = new Drawing(
      { bed: site.bed, mapGrid: site.mapGrid, precision: site.precision, pixels },
      {
        listAnchors: (into) => addon().listAnchors(setup, { ...into, threads }),
        listOwners: (rows) => addon().listOwners(setup, { ...rows, threads }),
        fitPlanes: (given) => addon().fitPlanes(setup, { ...given, threads }),
      },
    );
  }

  /** The cell that holds the water of each of some valid pixels. */
  ownersOf(places: Iterable<number>): Uint32Array {
    const given = { places: Uint32Array.from(places), threads: 1 };
    const owners = new Uint32Array(given.places.length);
    addon().findOwners(this.setup, { ...given, owners });
    return owners;
  }

  /** The lowest ridge that parts the pixels at one of a cell's faces from that cell or the next, or infinity. */
  ridgeAt(cell: number): number {
    const { divides, polygons } = this.setup;
    const [from, to] = polygons?.mesh.firstSides.subarray(cell, cell + 2) ?? [2 * cell, 2 * cell + 2];
    let lowest = Infinity;
    for (let face = from; face < to; face++)
      if (divides[3 * face] > 0 && divides[3 * face + 2] < lowest) lowest = divides[3 * face + 2];
    return lowest;
  }

  /** For each of some valid pixels, the level at which that water gets to it. */
  reachesOf(places: Uint32Array): Float64Array {
    const reaches = new Float64Array(places.length);
    addon().findReaches(this.setup, { places, reaches, threads: 1 });
    return reaches;
  }

  /** Over the pixels of each cell, for the area of that. */
  sumsOf(values: number | Reals, sums: Reals = this.#site.newField()): Reals {
    addon().gatherValues(this.setup, { values, sums, threads: this.#threads });
    return sums;
  }

  meansOf(values: Reals): Reals {
    const [sums, shares] = [this.sumsOf(values), this.sumsOf(1)];
    for (let cell = 0; cell < sums.length; cell++) sums[cell] = shares[cell] && sums[cell] / shares[cell];
    return sums;
  }

  takeWater({ depth, qx, qy }: Omit<Water, 'maxDepth'>, own: Water): void {
    const given = { onPixels: depth, means: own.depth, greatest: own.maxDepth, threads: this.#threads };
    addon().gatherWater(this.setup, given);
    this.sumsOf(qx, own.qx);
    this.sumsOf(qy, own.qy);
  }
}
