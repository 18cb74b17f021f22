// Chooses the size of each square of subgrid terrain: by `cellSize`, the blocks, and what one level cannot stand for.

import { FreshetError, invalidArgument, rounded } from '../../../core/index.js';
import { polygonsOf } from '../../../geometry/index.js';
import { addon } from '../../../native/index.js';
import { runsInPolygon } from '../../../raster/index.js';
import type { BlockOptions } from '../blocks/blocks.js';
import { snapPolygons } from '../extent.js';
import type { Site } from '../site.js';
import { balance, leavesOf, Tier } from './quadtree.js';
import { wholePixelsIn } from './sizes.js';
import type { Underlay } from './subgrid.js';

export type SizeOptions = Pick<BlockOptions, 'blocks' | 'magneticGrid'> & {
  cellSize?: number;
  finestCellSize?: number;
};

/** In pixels, of a size that is `usual` times a power of two. */
function factorOf({ mapGrid }: Site, size: number, usual: number, name: string): number {
  const factor = wholePixelsIn(mapGrid, size, name);
  if (Number.isInteger(Math.log2(factor / usual))) return factor;
  const near = [1 / 8, 1 / 4, 1 / 2, 1, 2].map((times) => times * usual).filter(Number.isInteger);
  const sizes = near.map((pixels) => rounded(pixels * mapGrid.dx)).join(', ');
  throw invalidArgument(
    name,
    `a whole number of pixels that is the cellSize times a power of two (${sizes})`,
    size,
  );
}

/** Splits the squares that are larger than the blocks or the `cellSize` ask for anywhere in them. */
function splitAsAsked(
  pixels: Site,
  tiers: readonly Tier[],
  usual: number,
  options: SizeOptions,
  factors: number[],
): void {
  let asked = new Uint16Array(tiers[0].isSplit.length).fill(usual);
  options.blocks.forEach(({ polygon }, k) => {
    const name = `blocks[${k}].polygon`;
    const polygons = polygonsOf(snapPolygons(polygon, name, options.magneticGrid), name);
    const runs = polygons.flatMap((rings) => runsInPolygon(tiers[0].grid, rings));
    if (runs.length === 0) throw pixels.missed(name, 'covers the centre of no cell', polygons.flat(2));
    for (const run of runs) asked.fill(factors[k], ...run);
  });
  for (let k = 1; k < tiers.length; k++) {
    const [finer, own] = [tiers[k - 1], tiers[k]];
    const least = new Uint16Array(own.isSplit.length).fill(0xffff);
    asked.forEach((factor, square) => {
      const over = finer.within(own, square);
      least[over] = Math.min(least[over], factor);
    });
    own.isSplit.set(least.map((factor) => Number(factor < own.factor)));
    asked = least;
  }
}

/** Splits those in which a ridge or a structure parts two basins. */
function splitBasins(
  tier: Tier,
  coarser: Tier | undefined,
  { pixels, codes, threads }: Underlay<Site>,
): void {
  const { factor, isSplit } = tier;
  const areDivided = isSplit.map((_, square) => coarser?.isSplit[tier.within(coarser, square)] ?? 1);
  addon().findDivided({ pixels: pixels.mapGrid, factor, pixelBed: pixels.bed, codes, areDivided, threads });
  isSplit.set(isSplit.map((was, square) => was | areDivided[square]));
}

function hasGround({ bed }: Site, tier: Tier, square: number): boolean {
  const [west, east, south, north] = tier.boxOf(square);
  for (let row = south; row < north; row++)
    for (let column = west; column < east; column++)
      if (!Number.isNaN(bed[column + row * tier.pixels.nx])) return true;
  return false;
}

/** The tiers from the finest, and the squares of each that are cells. `small` pixels get the finest size. */
export function chooseSquares(
  under: Underlay<Site>,
  usual: number,
  options: SizeOptions,
  small: Iterable<number>[],
): { tiers: Tier[]; leaves: number[][] } {
  const { pixels } = under;
  const { finestCellSize, blocks } = options;
  const finest = finestCellSize && factorOf(pixels, finestCellSize, usual, 'finestCellSize');
  if (finest && finest > usual)
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `finestCellSize: expected at most the cellSize, got ${finestCellSize}`,
    );
  const factors = blocks.map(({ cellSize }, k) => factorOf(pixels, cellSize, usual, `blocks[${k}].cellSize`));
  const all = [usual, finest || usual, ...factors];
  const tiers: Tier[] = [];
  for (let factor = Math.min(...all); factor <= Math.max(...all); factor *= 2)
    tiers.push(new Tier(pixels.mapGrid, factor));
  splitAsAsked(pixels, tiers, usual, options, factors);
  const { nx } = pixels.mapGrid;
  for (let k = tiers.length - 1; finest && tiers[k].factor > finest; k--) {
    const tier = tiers[k];
    for (const places of small)
      for (const place of places) tier.isSplit[tier.over(place % nx, Math.floor(place / nx))] = 1;
    splitBasins(tier, tiers.at(k + 1), under);
  }
  balance(tiers);
  return {
    tiers,
    leaves: tiers.map((tier, k) => leavesOf(tiers, k).filter((square) => hasGround(pixels, tier, square))),
  };
}
