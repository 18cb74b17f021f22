import { Mesh } from '../../../mesh/index.js';
import type { Grid } from '../../../raster/index.js';
import { cellsOver } from './sizes.js';

/** The squares of one size. Each of them that is split has its children on the tier before. */
export class Tier {
  readonly grid: Grid;
  readonly isSplit: Uint8Array;

  constructor(
    readonly pixels: Grid,
    readonly factor: number,
  ) {
    this.grid = cellsOver(pixels, factor);
    this.isSplit = new Uint8Array(this.grid.nx * this.grid.ny);
  }

  /** The square over a pixel. */
  over(column: number, row: number): number {
    const { factor, grid } = this;
    return (
      Math.min(Math.floor(column / factor), grid.nx - 1) +
      Math.min(Math.floor(row / factor), grid.ny - 1) * grid.nx
    );
  }

  /** The columns and rows of a square's pixels, from and to. */
  boxOf(square: number): [number, number, number, number] {
    const { factor, grid, pixels } = this;
    const [i, j] = [square % grid.nx, Math.floor(square / grid.nx)];
    const [east, north] = [
      i + 1 === grid.nx ? pixels.nx : (i + 1) * factor,
      j + 1 === grid.ny ? pixels.ny : (j + 1) * factor,
    ];
    return [i * factor, east, j * factor, north];
  }

  /** The square of a coarser tier that holds one of these. */
  within(coarser: Tier, square: number): number {
    const { factor, grid } = this;
    return coarser.over((square % grid.nx) * factor, Math.floor(square / grid.nx) * factor);
  }

  /** To the south, east, north and west, or -1. */
  around(square: number): number[] {
    const { nx, ny } = this.grid;
    const [i, j] = [square % nx, Math.floor(square / nx)];
    return [
      j > 0 ? square - nx : -1,
      i + 1 < nx ? square + 1 : -1,
      j + 1 < ny ? square + nx : -1,
      i > 0 ? square - 1 : -1,
    ];
  }
}

/** Splits squares until none borders on one of less than half its size. `tiers` run from the finest. */
export function balance(tiers: readonly Tier[]): void {
  for (let k = 1; k + 1 < tiers.length; k++) {
    const [own, coarser] = [tiers[k], tiers[k + 1]];
    own.isSplit.forEach((isSplit, square) => {
      if (!isSplit) return;
      for (const one of [square, ...own.around(square)])
        if (one >= 0) coarser.isSplit[own.within(coarser, one)] = 1;
    });
  }
}

/** The squares of a tier that are there, and not split. */
export function leavesOf(tiers: readonly Tier[], k: number): number[] {
  const [own, coarser] = [tiers[k], tiers.at(k + 1)];
  const leaves: number[] = [];
  for (let square = 0; square < own.isSplit.length; square++)
    if (!own.isSplit[square] && (!coarser || coarser.isSplit[own.within(coarser, square)]))
      leaves.push(square);
  return leaves;
}

/** Its corners anticlockwise, in pixels, with those of any smaller squares beside it. */
function ringOf(own: Tier, finer: Tier | undefined, square: number): number[][] {
  const [west, east, south, north] = own.boxOf(square);
  const around = own.around(square);
  const linesOn = (side: number, from: number, to: number, count = 0): number[] => {
    const lines: number[] = [];
    if (!finer || !own.isSplit[around[side]]) return lines;
    for (let at = from + finer.factor; at < to && at < count * finer.factor; at += finer.factor)
      lines.push(at);
    return lines;
  };
  const { nx, ny } = finer?.grid ?? {};
  return [
    ...[west, ...linesOn(0, west, east, nx)].map((x) => [x, south]),
    ...[south, ...linesOn(1, south, north, ny)].map((y) => [east, y]),
    ...[...linesOn(2, west, east, nx), east].reverse().map((x) => [x, north]),
    ...[...linesOn(3, south, north, ny), north].reverse().map((y) => [west, y]),
  ];
}

/** Some squares of each of the balanced tiers. */
export function meshOf(tiers: readonly Tier[], leaves: readonly number[][]): Mesh {
  const { nx, dx, dy, x0, y0 } = tiers[0].pixels;
  const [x, y, faceNodes, faceOffsets]: number[][] = [[], [], [], [0]];
  const nodes = new Map<number, number>();
  for (const [k, tier] of tiers.entries()) {
    for (const square of leaves[k]) {
      for (const [column, row] of ringOf(tier, tiers[k - 1], square)) {
        const key = column + row * (nx + 1);
        if (!nodes.has(key)) {
          nodes.set(key, x.length);
          x.push(x0 + column * dx);
          y.push(y0 + row * dy);
        }
        faceNodes.push(nodes.get(key) ?? 0);
      }
      faceOffsets.push(faceNodes.length);
    }
  }
  return new Mesh({ x, y, faceNodes, faceOffsets });
}
