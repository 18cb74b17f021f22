import { invalidArgument } from '../../../core/index.js';
import { linesOf, type Numbers, type Position, planDistance } from '../../../geometry/index.js';
import { type CellsSetup, type Reals, SIDES } from '../../../native/index.js';
import { Split } from '../../../ranks/index.js';
import { checkGrid, Raster, sameCells } from '../../../raster/index.js';
import { warningsOfCrs } from '../crs-warnings.js';
import { applyEdits, chooseDatum, type TerrainOptions } from '../edits.js';
import { keepDomain } from '../extent.js';
import { type Crossed, type Face, OUTWARDS, type OuterFace, type Tread } from '../face.js';
import { requireSameCells } from '../field.js';
import type { BoundaryPlace, ListedFace, Site } from '../site.js';
import { facesCrossing, treadsBetween } from './crossings.js';
import { facesAlong, facesOnSide, listedFace } from './faces.js';
import { holesIn } from './holes.js';
import { outerEdgeOfRaster } from './outer-edge.js';
import { Squares } from './squares.js';

/** A site whose cells are those of a raster, or one rank's share of them. */
export class RasterSite extends Squares {
  /** The share that this one was made from, if it is the whole of a flood that is split. */
  #share: RasterSite | undefined;

  get setup(): CellsSetup {
    const { ranks, owned, held } = this.split;
    const rows = { firstRow: held[0], from: owned[0] - held[0], to: owned[1] - held[0] };
    return {
      lattice: this.grid,
      split: ranks && { table: ranks.table, rank: ranks.rank, size: ranks.size, ...rows },
    };
  }

  get identity(): Record<string, unknown> {
    const { split, grid, datum, bed } = this;
    return { ranks: split.ranks && split.cuts, mesh: undefined, terrain: [grid, datum, bed] };
  }

  facesOfBoundary({ side, line, faces = [] }: BoundaryPlace, name: string): Face[] {
    if (side) return facesOnSide(this, side);
    if (line) return facesAlong(this, linesOf(line, `${name}.line`), `${name}.line`);
    return faces.map((face, k) => listedFace(this, face, `${name}.faces[${k}]`));
  }

  inwardsOf({ cell, side, cosine }: Face, most: number): { cell: number; distance: number } {
    let cells = 0;
    while (cells < most && this.cellTowards(cell, side, -cells - 1) >= 0) cells++;
    const spacing = OUTWARDS[side][0] === 0 ? this.grid.dy : this.grid.dx;
    return { cell: this.cellTowards(cell, side, -cells), distance: cells * spacing * cosine };
  }

  *listedFaces(): Iterable<ListedFace> {
    const { nx, dx, dy, x0, y0 } = this.grid;
    for (let cell = 0; cell < this.cells; cell++) {
      if (!this.isValid(cell)) continue;
      const [i, j] = [cell % nx, Math.floor(cell / nx)];
      for (const [slot, side] of SIDES.entries()) {
        if (this.cellTowards(cell, side) >= 0) continue;
        const [east, north] = OUTWARDS[side];
        const [from, to] = [0, 1].map((end) => [
          x0 + (i + (east === 0 ? end : Math.max(east, 0))) * dx,
          y0 + (j + (north === 0 ? end : Math.max(north, 0))) * dy,
        ]);
        yield { cell, slot, side, cosine: 1, skew: 0, from, to, i, j };
      }
    }
  }

  protected findOuterEdge(): OuterFace[] {
    return outerEdgeOfRaster(this);
  }

  facesCrossing(lines: readonly Position[][]): Crossed[] {
    return lines.flatMap((line) => facesCrossing(this, line));
  }

  treadsAlong(lines: readonly Position[][]): Tread[] {
    return lines.flatMap((line) => line.slice(1).flatMap((to, k) => treadsBetween(this, line[k], to)));
  }

  /** A strip that is narrower than a cell, as seen along it, touches only at corners. */
  leastGap(from: Position, to: Position): number {
    const { dx, dy } = this.grid;
    return (Math.abs(to[0] - from[0]) * dx + Math.abs(to[1] - from[1]) * dy) / planDistance(from, to);
  }

  placesIn(values: Raster | Numbers, name: string): (place: number) => number {
    if (!(values instanceof Raster))
      throw invalidArgument(name, 'a number or a Raster, as there is no mesh', values);
    requireSameCells(this.grid, values, name);
    return (place) => place;
  }

  override wholeRaster(raster: Raster): Raster {
    const share = this.#share;
    if (!share || !sameCells(raster.grid, share.grid)) return raster;
    return new Raster({ ...this.grid, crs: raster.grid.crs }, share.split.wholeOf(raster.data), {
      nodata: raster.nodata,
    });
  }

  protected mapOf(values: Reals, _map?: Reals): Reals {
    return values;
  }

  override unsplit(): Site {
    if (!this.split.ranks) return this;
    const site = new RasterSite(new Split(this.whole), this.precision, this.datum, this.books);
    site.bed.set(this.split.wholeOf(this.bed));
    site.#share = this;
    return site;
  }

  override takeGroundFrom({ bed }: Site): void {
    if (bed !== this.bed) this.bed.set(bed.subarray(this.cellIn(0), this.cellIn(this.cells)));
  }
}

/** Checks the terrain, and copies it with its edits into a new site. */
export function layTerrain(options: TerrainOptions, given = new Split(options.terrain.grid)): RasterSite {
  const { terrain, crs, edits, domain, magneticGrid, precision } = options;
  const grid = checkGrid({ ...given.whole, crs: crs ?? given.whole.crs });
  const warnings = warningsOfCrs(grid.crs);
  const split = new Split(grid, given.ranks, given.cuts);
  const room = options.spendsTerrain && terrain.type === precision ? (terrain.data as Reals) : undefined;
  const site = new RasterSite(split, precision, chooseDatum(terrain, split), undefined, undefined, room);
  site.warnings.push(...warnings);
  const { data, nodata } = terrain;
  const { bed, datum } = site;
  for (let cell = 0; cell < bed.length; cell++)
    bed[cell] = data[cell] === nodata ? Number.NaN : data[cell] - datum;
  applyEdits(site, edits);
  const holes = holesIn(site).reduce((sum, [from, to]) => sum + to - from, 0);
  if (holes > 0)
    site.warnings.push(`terrain: ${holes} missing cells lie among valid ones, and act as walls.`);
  if (domain) keepDomain(site, domain, magneticGrid);
  site.shareWalls();
  return site;
}
