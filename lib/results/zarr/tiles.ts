import type { Grid } from '../../raster/index.js';

export type Precision = 'float32' | 'float64';
export type Reals = Float32Array | Float64Array;

/** The tiles of one array that hold anything, by their number. Each is whole, even at the grid's edge. */
export type Tiles = Map<number, Reals>;

/** A block of cells: its south-west cell and its size. */
export interface Block {
  readonly i0: number;
  readonly j0: number;
  readonly nx: number;
  readonly ny: number;
}

const TILE_SIDE = 64;

/** How an array is cut into tiles. They are numbered like cells: eastwards, then northwards. */
export class Tiling {
  readonly nx: number;
  readonly ny: number;
  readonly width: number;
  readonly height: number;
  readonly across: number;
  readonly up: number;

  /** An array of few rows gets wider tiles, so that a tile is still worth compressing. */
  constructor({ nx, ny }: Pick<Grid, 'nx' | 'ny'>, tile?: readonly [width: number, height: number]) {
    this.nx = nx;
    this.ny = ny;
    this.height = tile?.[1] ?? Math.min(ny, TILE_SIDE);
    this.width = tile?.[0] ?? Math.min(nx, TILE_SIDE * Math.floor(TILE_SIDE / this.height));
    this.across = Math.ceil(nx / this.width);
    this.up = Math.ceil(ny / this.height);
  }

  get count(): number {
    return this.across * this.up;
  }

  get cellsPerTile(): number {
    return this.width * this.height;
  }

  /** The tile that holds a cell. */
  tileOf(cell: number): number {
    const [i, j] = [cell % this.nx, Math.floor(cell / this.nx)];
    return Math.floor(i / this.width) + Math.floor(j / this.height) * this.across;
  }

  /** Where in its tile a cell is. */
  placeOf(cell: number): number {
    return ((cell % this.nx) % this.width) + (Math.floor(cell / this.nx) % this.height) * this.width;
  }

  /** The cells of the array that a tile holds. */
  blockOf(tile: number): Block {
    const [i0, j0] = [(tile % this.across) * this.width, Math.floor(tile / this.across) * this.height];
    return { i0, j0, nx: Math.min(this.width, this.nx - i0), ny: Math.min(this.height, this.ny - j0) };
  }

  /** The tiles that overlap a block; by default, all. */
  tilesIn({ i0, j0, nx, ny }: Block = { i0: 0, j0: 0, nx: this.nx, ny: this.ny }): number[] {
    const tiles: number[] = [];
    for (let row = Math.floor(j0 / this.height); row * this.height < j0 + ny; row++) {
      for (let column = Math.floor(i0 / this.width); column * this.width < i0 + nx; column++) {
        tiles.push(column + row * this.across);
      }
    }
    return tiles;
  }

  /** Copies an array into tiles, leaving out those that are all NaN. */
  cut(data: Reals, wanted: readonly number[] = this.tilesIn()): Tiles {
    const tiles: Tiles = new Map();
    for (const tile of wanted) {
      const { i0, j0, nx, ny } = this.blockOf(tile);
      const values = newReals(precisionOf(data), this.cellsPerTile).fill(Number.NaN);
      for (let j = 0, from = i0 + j0 * this.nx; j < ny; j++, from += this.nx) {
        values.set(data.subarray(from, from + nx), j * this.width);
      }
      let first = 0;
      while (first < values.length && Number.isNaN(values[first])) first++;
      if (first < values.length) tiles.set(tile, values);
    }
    return tiles;
  }

  /** Copies what some tiles hold of a block into that block's own array. */
  paste(tiles: Tiles, block: Block, target: Reals): void {
    for (const [tile, values] of tiles) {
      const { i0, j0, nx, ny } = this.blockOf(tile);
      const [west, east] = [Math.max(i0, block.i0), Math.min(i0 + nx, block.i0 + block.nx)];
      const north = Math.min(j0 + ny, block.j0 + block.ny);
      for (let j = Math.max(j0, block.j0); j < north && west < east; j++) {
        const from = west - i0 + (j - j0) * this.width;
        target.set(values.subarray(from, from + east - west), west - block.i0 + (j - block.j0) * block.nx);
      }
    }
  }
}

export const precisionOf = (values: Reals): Precision =>
  values.BYTES_PER_ELEMENT === 4 ? 'float32' : 'float64';

export const newReals = (precision: Precision, length: number): Reals =>
  precision === 'float32' ? new Float32Array(length) : new Float64Array(length);

export const bytesOf = (array: ArrayBufferView): Buffer =>
  Buffer.from(array.buffer, array.byteOffset, array.byteLength);

/** The bits of an array of 4- or 8-byte elements, which copy and compare exactly, NaN and -0 included. */
export const wordsOf = (array: ArrayBufferView): Int32Array =>
  new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4);
