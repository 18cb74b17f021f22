// The records of a store that holds the cells of subgrid terrain, drawn on the pixels that are asked for.

import { invalidFile } from '../core/index.js';
import { addon, NO_OWNER, type Planes, type Sheet } from '../native/index.js';
import { ANCHORS, OWNERS, ofCells, PLANE_FIELDS, paintOf } from './planes.js';
import type { Source } from './source.js';
import { newReals, type Precision, type Reals, type Tiles, type Tiling } from './zarr/tiles.js';

/** What drawing needs of a `Reader`. */
interface Reading {
  source: Source;
  tiles(name: string, record: number | undefined, wanted: readonly number[]): Promise<Tiles>;
  terrainTiles(record: number | undefined, wanted: readonly number[]): Promise<Tiles>;
}

/** With the owners as the store has them. */
type StoredSheet = Omit<Sheet, 'owners'> & { owners: Reals };

const TILES_AT_ONCE = 256;

/** The same sheets with their cells numbered from 0, and the store's number of each. */
function renumbered(sheets: readonly StoredSheet[]): { sheets: Sheet[]; cells: number[] } {
  const numbers = new Map<number, number>();
  const renumber = (stored: Reals): Uint32Array => {
    const owners = new Uint32Array(stored.length);
    for (let k = 0; k < stored.length; k++) {
      const cell = stored[k];
      if (cell === stored[k - 1]) owners[k] = owners[k - 1];
      else if (Number.isNaN(cell)) owners[k] = NO_OWNER;
      else owners[k] = numbers.get(cell) ?? numbers.set(cell, numbers.size).size - 1;
    }
    return owners;
  };
  return {
    sheets: sheets.map((sheet) => ({ ...sheet, owners: renumber(sheet.owners) })),
    cells: [...numbers.keys()],
  };
}

/** A field of a record on some sheets. Walls are NaN. */
export async function drawSheets(
  reader: Reading,
  list: Tiling,
  [name, record, type]: readonly [string, number, Precision],
  stored: readonly StoredSheet[],
): Promise<Reals[]> {
  const { sheets, cells } = renumbered(stored);
  if (!cells.every((cell) => Number.isInteger(cell) && cell >= 0 && cell < list.nx))
    throw invalidFile(reader.source.path, `it is damaged: its ${OWNERS} name a cell that it does not have`);
  const wanted = [...new Set(cells.map((cell) => list.tileOf(cell)))].sort((a, b) => a - b);
  async function read(array: string, at?: number): Promise<Float64Array> {
    const tiles = await reader.tiles(ofCells(array), at, wanted);
    const values = new Float64Array(cells.length);
    for (let k = 0; k < cells.length; k++)
      values[k] = tiles.get(Math.floor(cells[k] / list.width))?.[cells[k] % list.width] ?? 0;
    return values;
  }
  const parts = await Promise.all([
    ...Object.entries(ANCHORS).map(async ([key, array]) => [key, await read(array)]),
    ...Object.entries(PLANE_FIELDS).map(async ([key, array]) => [key, await read(array, record)]),
  ]);
  const planes: Planes = Object.fromEntries(parts);
  const paint = paintOf(name, name === 'depth' ? planes.depth : await read(name, record));
  return sheets.map((sheet) => {
    const drawn = newReals(type, sheet.bed.length);
    addon().drawPlanes(sheet, planes, paint, drawn);
    return drawn;
  });
}

/** Tiles as a store of pixels would hold them: 0 in walls, and left out if they are all 0. */
export async function drawTiles(
  reader: Reading,
  list: Tiling,
  field: readonly [name: string, record: number, type: Precision],
  wanted: readonly number[],
): Promise<Tiles> {
  const { tiling } = reader.source;
  const tiles: Tiles = new Map();
  for (let first = 0; first < wanted.length; first += TILES_AT_ONCE) {
    const batch = wanted.slice(first, first + TILES_AT_ONCE);
    const [ground, owned] = await Promise.all([
      reader.terrainTiles(field[1], batch),
      reader.tiles(OWNERS, undefined, batch),
    ]);
    const sheets = batch.flatMap((tile) => {
      const [bed, owners, { i0, j0 }] = [ground.get(tile), owned.get(tile), tiling.blockOf(tile)];
      return bed && owners ? { tile, column: i0, row: j0, width: tiling.width, bed, owners } : [];
    });
    for (const [k, values] of (await drawSheets(reader, list, field, sheets)).entries()) {
      let holdsAny = false;
      for (let at = 0; at < values.length; at++) {
        if (values[at]) holdsAny = true;
        else values[at] = 0;
      }
      if (holdsAny) tiles.set(sheets[k].tile, values);
    }
  }
  return tiles;
}
