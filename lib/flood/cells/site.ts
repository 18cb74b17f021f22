import {
  FreshetError,
  type Interpolation,
  type Series,
  type TimeSeries,
  toSeries,
} from '../../core/index.js';
import { describeCrs, sameCrs } from '../../formats/index.js';
import {
  type Bounds,
  boundsOf,
  type Numbers,
  type Polyline,
  type Position,
  polygonsOf,
  type Rings,
  type Shapes,
} from '../../geometry/index.js';
import { addon, type CellsSetup, type Reals } from '../../native/index.js';
import type { Split } from '../../ranks/index.js';
import { allocate, describePoint, type Grid, mergeRuns, Raster, type Run } from '../../raster/index.js';
import { type NamedSeries, type Precision, type Revision, State, sharedReals } from '../../stepping/index.js';
import type { Crossed, Face, OuterFace, Side, Tread } from './face.js';
import type { Drawing } from './subgrid/drawing.js';
import type { Subgrid } from './subgrid/subgrid.js';

const STAGGER_BYTES = 576;

/** What is noted of a model while it is laid out. Several views of one ground share it. */
export class Books {
  readonly state = new State();
  readonly warnings: string[] = [];
  readonly revisions: Revision[] = [];
  readonly allSeries: NamedSeries[] = [];
  /** The lines of levees that stand on a river's bank, by their paths. They need no faces. */
  readonly onBanks = new Set<string>();
  /** Whether a revision has changed the cells that something acts on, which blocks keep fine. */
  hasMovedCells = false;
  /** Nothing is steady before this time, as something is yet to happen. */
  lastEvent = 0;
  fields = 0;
}

/** Where a boundary lies. */
export interface BoundaryPlace {
  side?: Side;
  line?: Shapes;
  faces?: { i: number; j: number; side: Side }[];
}

/** A face at a wall or the outside, as `Flood.edgeFaces` lists it. */
export type ListedFace = OuterFace & { i: number; j: number };

export interface SiteFrame {
  /** Of the rasters that it gives. */
  mapGrid: Grid;
  cells: number;
  split: Split;
  precision: Precision;
  /** It keeps float32's digits for the relief rather than for the altitude. */
  datum: number;
  books?: Books;
  /** Memory to keep its bed in. */
  bed?: Reals;
}

/**
 * The cells of a model and their ground, whatever their kind. Each feature is laid on it in turn. Lists name the cells of
 * the whole flood. So do its arrays, unless the flood is split over ranks.
 */
export abstract class Site {
  abstract readonly kind: 'raster' | 'mesh';
  readonly mapGrid: Grid;
  readonly cells: number;
  readonly split: Split;
  readonly precision: Precision;
  readonly datum: number;
  readonly books: Books;
  readonly state: State;
  readonly warnings: string[];
  readonly revisions: Revision[];
  /** Height above the datum. NaN is a wall. */
  readonly bed: Reals;
  /** Only where the cells have many pixels each. */
  readonly subgrid: Subgrid<Site> | undefined;
  #outerEdge: OuterFace[] | undefined;

  constructor({ mapGrid, cells, split, precision, datum, books = new Books(), bed }: SiteFrame) {
    this.mapGrid = mapGrid;
    this.cells = cells;
    this.split = split;
    this.precision = precision;
    this.datum = datum;
    this.books = books;
    ({ state: this.state, warnings: this.warnings, revisions: this.revisions } = books);
    this.bed = bed ?? this.newField();
  }

  /** The ground as finely as it is known. Whatever has a place is laid on it. */
  get pixels(): Site {
    return this.subgrid?.pixels ?? this;
  }

  get isOfSquares(): boolean {
    return this.kind === 'raster';
  }

  get drawing(): Drawing | undefined {
    return this.subgrid?.drawing;
  }

  /** For the solver, once the walls are final. */
  abstract get setup(): CellsSetup;
  /** The parts of a store's fingerprint that say which cells there are. */
  abstract get identity(): Record<string, unknown>;
  /** Where it lies, for messages. */
  abstract get extent(): string;

  /** Valid or not; -1 outside. */
  abstract cellAt(x: number, y: number): number;
  /** The cells whose centres lie in a polygon, valid or not. */
  abstract runsIn(rings: Rings): Run[];
  abstract runsAround(x: number, y: number, radius: number): Run[];
  abstract centreOf(cell: number): [number, number];
  abstract boundsOf(cell: number): Bounds;
  abstract areaOf(cell: number): number;
  /** Its width, and its length. */
  abstract sizeOf(cell: number): number;
  abstract spanOf(cell: number): number;
  /** For messages. */
  abstract describe(cell: number): string;
  /** By side: the valid cell beyond, or -1. */
  abstract neighboursOf(cell: number): number[];

  abstract facesOfBoundary(place: BoundaryPlace, name: string): Face[];
  /** The cell that lies up to some cells inwards from a face, and how far that is. */
  abstract inwardsOf(face: Face, cells: number): { cell: number; distance: number };
  abstract listedFaces(): Iterable<ListedFace>;
  protected abstract findOuterEdge(): OuterFace[];
  abstract facesCrossing(lines: readonly Position[][]): Crossed[];
  /** A face may come more than once. */
  abstract treadsAlong(lines: readonly Position[][]): Tread[];
  /** The narrowest gap, seen along a line from one point to another, whose cells surely join. */
  abstract leastGap(from: Position, to: Position): number;

  /** A function from a place in the arrays to that in the data of a raster, or in a list with a value for each face. */
  abstract placesIn(values: Raster | Numbers, name: string): (place: number) => number;
  /** The same to the level that another terrain gives it, or NaN. `levelAt` gives the checked level under its centre. */
  groundIn(_terrain: Raster, levelAt: (place: number) => number): (place: number) => number {
    return levelAt;
  }
  /** A function that gives a raster's mean over each cell, if that is not just `valueAt`. */
  meansIn(
    _raster: Raster,
    _part: string,
    _missing: number | undefined,
    valueAt: (place: number, inRaster?: number) => number,
  ): (place: number) => number {
    return (place) => valueAt(place);
  }
  /** Values by cell, on `mapGrid`. They are the very same array if the cells are those of the maps. */
  toMap(values: Reals, map?: Reals): Reals {
    return this.drawing?.spread(values, map) ?? this.mapOf(values, map);
  }
  protected abstract mapOf(values: Reals, map?: Reals): Reals;

  /**
   * The same ground with all of the flood in its arrays, for what is laid out by looking far around. `takeGroundFrom` then
   * keeps what was done to it. All ranks must call both.
   */
  unsplit(): Site {
    return this;
  }
  takeGroundFrom(_unsplit: Site): void {}
  /** For that site, a raster of which each rank was given its own rows. */
  wholeRaster(raster: Raster): Raster {
    return raster;
  }

  /** The size of the smallest cells along a line. */
  finestAlong(line: Polyline): number {
    const near = line.resample({ count: 200 }).coordinates.map(([x, y]) => this.cellAt(x, y));
    const sizes = near.filter((cell) => cell >= 0).map((cell) => this.sizeOf(cell));
    return sizes.length > 0 ? Math.min(...sizes) : this.sizeOf(0);
  }

  /** From a place in the arrays to its cell. */
  cellIn(place: number): number {
    return place + this.split.offset;
  }

  /** Of a field in some cells. All ranks must call it together. */
  valuesAt(field: number | Reals, places: readonly { cell: number }[]): number[] {
    return this.split.ask(
      places.map(({ cell }) => cell),
      (at) => (typeof field === 'number' ? field : field[at]),
    );
  }

  /**
   * The faces between the valid cells and the outside, but for those around holes. They are found at the first call, so the
   * banks of a channel that is cut out later are no part of them. All ranks must call it together.
   */
  outerEdge(): OuterFace[] {
    this.#outerEdge ??= this.findOuterEdge();
    return this.#outerEdge.filter(({ cell }) => this.isValid(cell));
  }

  /**
   * Large arrays all start at the same place in a page, and a dozen of them would evict each other from the
   * cache. So those that the user never sees are staggered.
   */
  newField(isLive = false): Reals {
    const field = sharedReals(this.precision, this.cells, isLive ? 0 : STAGGER_BYTES * ++this.books.fields);
    addon().adviseField(field);
    return field;
  }

  /** Of the ground, by cell. */
  levels(): Reals {
    const { bed, datum } = this;
    const levels = allocate(this.precision, bed.length);
    for (let cell = 0; cell < bed.length; cell++) levels[cell] = bed[cell] + datum;
    return levels;
  }

  copyTerrain(): Raster<Reals> {
    const { pixels } = this;
    return new Raster(this.mapGrid, pixels.toMap(pixels.levels()), { unit: 'm' });
  }

  isValid(cell: number): boolean {
    return !Number.isNaN(this.bed[cell] ?? Number.NaN);
  }

  validCellsIn(runs: readonly Run[]): number[] {
    const cells: number[] = [];
    for (const [from, to] of runs)
      for (let cell = from; cell < to; cell++) if (this.isValid(cell)) cells.push(cell);
    return cells;
  }

  /** The error for something that misses the model. It shows both extents, as a wrong CRS is the usual cause. */
  missed(name: string, cause: string, positions: Iterable<Position>): FreshetError {
    const { xMin, yMin, xMax, yMax } = boundsOf(positions);
    const [low, high] = [describePoint(xMin, yMin), describePoint(xMax, yMax)];
    const where = low === high ? `at ${low}` : `from ${low} to ${high}`;
    return new FreshetError('INVALID_ARGUMENT', `${name}: ${cause}. It lies ${where}; ${this.extent}.`);
  }

  /** The places in the arrays whose centres lie in some polygons, valid or not. */
  cover(shapes: Shapes, name: string): Run[] {
    const polygons = polygonsOf(shapes, name);
    const each = polygons.map((rings) => this.runsIn(rings));
    const empty = each.filter((runs) => runs.length === 0).length;
    if (empty === polygons.length) throw this.missed(name, 'covers the centre of no cell', polygons.flat(2));
    if (empty > 0) {
      this.warnings.push(
        `${name}: ${empty} of ${polygons.length} polygons cover the centre of no cell, and have no effect.`,
      );
    }
    return this.split.heldOf(mergeRuns(each.flat()));
  }

  requireSameCrs(raster: Raster, name: string): void {
    const [own, other] = [this.mapGrid.crs, raster.grid.crs];
    if (own === 'local' || sameCrs(own, other)) return;
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `${name}: is in ${describeCrs(other).name}, but the terrain is in ${describeCrs(own).name}`,
    );
  }

  series(
    name: string,
    given: TimeSeries,
    interpolation?: Interpolation,
    convert?: (value: number) => number,
  ): Series {
    return this.track(name, toSeries(given, interpolation, convert));
  }

  track(name: string, series: Series): Series {
    this.books.allSeries.push({ name, series });
    return series;
  }
}
