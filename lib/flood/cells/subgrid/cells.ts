// Lays cells over the pixels of subgrid terrain, once the ground has its shape and everything stands on it.

import { availableParallelism } from 'node:os';
import { requireMemory } from '../../../core/index.js';
import type { Mesh } from '../../../mesh/index.js';
import { CUTS, TILE_CELLS } from '../../../native/index.js';
import { boundsOfGrids } from '../../../raster/index.js';
import type { CellSide } from '../face.js';
import { orderFaces } from '../mesh/polygons.js';
import type { Site } from '../site.js';
import { meshOf } from './quadtree.js';
import { chooseSquares, type SizeOptions } from './refinement.js';
import { SubgridPolygons, SubgridSquares } from './sites.js';
import { pixelsToASide } from './sizes.js';
import type { Underlay } from './subgrid.js';

/** What a feature asks of the cells over its pixels. */
export interface Claim {
  /** The west or south faces of pixels that it closes. */
  cuts: Iterable<CellSide>;
  /** Pixels whose cells should be as small as they may be. */
  small: Iterable<number>[];
}

/** The numbers that the solver and the tables have for a polygon of about five sides. */
export const FIELDS_OF_POLYGON = 380;
/** Among so many neighbours, cells that are alike go together. */
const SORTED_AT_ONCE = 32 * TILE_CELLS;

/** A tile takes the steps of its smallest cell, and has room for the sides of the one with the most. */
function inTiles(mesh: Mesh, pixels: Site): Uint32Array {
  const { faceAreas, faceOffsets } = mesh;
  const faces = orderFaces(mesh, boundsOfGrids([pixels.mapGrid]));
  const classOf = (face: number): number =>
    2 * Math.round(Math.log2(faceAreas[face]) / 2) + Number(faceOffsets[face + 1] - faceOffsets[face] > 4);
  for (let from = 0; from < faces.length; from += SORTED_AT_ONCE) {
    const way = (from / SORTED_AT_ONCE) % 2 === 0 ? 1 : -1;
    faces.subarray(from, from + SORTED_AT_ONCE).sort((a, b) => way * (classOf(a) - classOf(b)));
  }
  return faces;
}

type Options = SizeOptions & { mesh?: Mesh; subgrid: boolean; movesGround: boolean; threads?: number };

/** Once a flood has been taken in, only subgrid terrain still has a `cellSize`. */
export const isOnSubgrid = ({ subgrid, cellSize }: Pick<Options, 'subgrid' | 'cellSize'>): boolean =>
  subgrid || cellSize !== undefined;

export function cellsOn(pixels: Site, options: Options, claims: readonly Claim[]): Site {
  const { mesh, movesGround, threads = availableParallelism() } = options;
  const codes = new Uint8Array(new SharedArrayBuffer(pixels.cells));
  for (const { cuts } of claims) for (const { cell, slot } of cuts) codes[cell] |= CUTS[slot / 2];
  const under: Underlay<Site> = { pixels, codes, movesGround, threads };
  if (mesh)
    return new SubgridPolygons(mesh.clone(), orderFaces(mesh, boundsOfGrids([pixels.mapGrid])), under);
  const usual = pixelsToASide(pixels.mapGrid, options.cellSize);
  if (!options.finestCellSize && options.blocks.length === 0) return new SubgridSquares(usual, under);
  const { tiers, leaves } = chooseSquares(
    under,
    usual,
    options,
    claims.flatMap(({ small }) => small),
  );
  const used = tiers.filter((_, k) => leaves[k].length > 0);
  if (used.length === 1 && used[0].factor > 1) return new SubgridSquares(used[0].factor, under);
  const count = leaves.reduce((sum, { length }) => sum + length, 0);
  const bytes = count * FIELDS_OF_POLYGON * pixels.bed.BYTES_PER_ELEMENT + 12 * pixels.cells;
  requireMemory(bytes, `${options.finestCellSize ? 'finestCellSize' : 'blocks'}: a flood on ${count} cells`);
  const squares = meshOf(tiers, leaves);
  const sizes = tiers.flatMap(({ grid }, k) => leaves[k].map(() => grid.dx));
  return new SubgridPolygons(squares, inTiles(squares, pixels), under, sizes);
}
