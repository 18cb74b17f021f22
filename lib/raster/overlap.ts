// Where blocks overlap, the finest one that has a value counts; of two equally fine ones, the later.

import { allocate } from './element-types.js';
import { boundsOfGrids, windowOver } from './extent.js';
import { cellAt, centreX, centreY, type Grid } from './grid.js';
import { type Layer, realsOf, valueOfCell } from './layer.js';

/** A smaller share of a cell is rounding. */
const NO_SHARE = 1e-5;

/** The indices of some blocks, the one that counts most first. */
export function precedence(blocks: readonly Layer[]): number[] {
  const area = (k: number): number => Math.fround(blocks[k].grid.dx * blocks[k].grid.dy);
  return [...blocks.keys()].sort((a, b) => area(a) - area(b) || b - a);
}

/** The block and the cell that count at a point, if any has a value there. */
export function findValue(blocks: readonly Layer[], x: number, y: number): [number, number] | undefined {
  for (const k of blocks.length === 1 ? [0] : precedence(blocks)) {
    const cell = cellAt(blocks[k].grid, x, y);
    if (!Number.isNaN(valueOfCell(blocks[k], cell))) return [k, cell];
  }
  return undefined;
}

/** Calls `visit` for each cell of a grid that overlaps another. */
function forCellsOver(grid: Grid, other: Grid, visit: (i: number, j: number) => void): void {
  const window = windowOver(grid, boundsOfGrids([other]));
  if (!window) return;
  for (let j = window.j0; j < window.j0 + window.grid.ny; j++) {
    for (let i = window.i0; i < window.i0 + window.grid.nx; i++) visit(i, j);
  }
}

/** Takes the area that the cells of `over` have from the cells of `under`. */
function hide(under: Grid, shares: Float64Array, over: Grid, overShares: Float64Array): void {
  const [width, height] = [over.dx / under.dx, over.dy / under.dy];
  forCellsOver(over, under, (i, j) => {
    const share = overShares[i + j * over.nx];
    if (share === 0) return;
    const west = (over.x0 - under.x0) / under.dx + i * width;
    const south = (over.y0 - under.y0) / under.dy + j * height;
    for (let row = Math.max(Math.floor(south), 0); row < Math.min(south + height, under.ny); row++) {
      const up = Math.min(south + height, row + 1) - Math.max(south, row);
      for (let column = Math.max(Math.floor(west), 0); column < Math.min(west + width, under.nx); column++) {
        const across = Math.min(west + width, column + 1) - Math.max(west, column);
        shares[column + row * under.nx] -= share * across * up;
      }
    }
  });
}

/** For each block, the share of each cell's area that counts: 0 where it is missing or wholly hidden. */
export function visibleShares(blocks: readonly Layer[]): Float64Array[] {
  const all: Float64Array[] = [];
  const order = precedence(blocks);
  order.forEach((k, rank) => {
    const values = realsOf(blocks[k]);
    const shares = allocate('float64', values.length);
    for (let cell = 0; cell < values.length; cell++) shares[cell] = Number.isNaN(values[cell]) ? 0 : 1;
    for (const over of order.slice(0, rank)) hide(blocks[k].grid, shares, blocks[over].grid, all[over]);
    for (let cell = 0; cell < shares.length; cell++) if (shares[cell] < NO_SHARE) shares[cell] = 0;
    all[k] = shares;
  });
  return all;
}

/** The missing cells of one block at whose centre another block has a value. */
export function cellsLeftToOthers(blocks: readonly Layer[], k: number): number[] {
  const { grid } = blocks[k];
  const cells: number[] = [];
  for (const other of blocks.filter((_, index) => index !== k)) {
    forCellsOver(grid, other.grid, (i, j) => {
      if (!Number.isNaN(valueOfCell(blocks[k], i + j * grid.nx))) return;
      const there = cellAt(other.grid, centreX(grid, i), centreY(grid, j));
      if (!Number.isNaN(valueOfCell(other, there))) cells.push(i + j * grid.nx);
    });
  }
  return cells;
}
