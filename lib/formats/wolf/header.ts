import { existsSync } from 'node:fs';
import { describeValue, FreshetError, invalidFile } from '../../core/index.js';
import type { Grid, RasterType } from '../../raster/index.js';
import { parseNumber } from '../esri-ascii/words.js';
import { unsupportedFile } from '../refusals.js';
import { readText } from '../text.js';

type Cells = Omit<Grid, 'crs'>;

/** What the `.txt` beside a WOLF array says, with all translations added to the origins. */
export interface WolfHeader {
  readonly cells: Cells;
  readonly type: RasterType;
  /** Layers of a three-dimensional array. */
  readonly bands: number;
  /** The grids of a multi-block array. */
  readonly blocks?: Cells[];
}

export const TYPE_CODES = { float32: 1, float64: 2, int32: 6, int8: 8, uint8: 88, int16: 11 } as const;
export const BLOCK_CODES = { float32: 3, int32: 9 } as const;
const LAYERED = 7;
const TYPES = new Map<number, RasterType>([
  ...Object.entries(TYPE_CODES).map(([type, code]) => [code, type as RasterType] as const),
  [0, 'int16'],
  [4, 'int16'],
  [LAYERED, 'float32'],
  [BLOCK_CODES.float32, 'float32'],
  [BLOCK_CODES.int32, 'int32'],
]);

export const findWolfHeader = (path: string): string | undefined =>
  [`${path}.txt`, `${path}.TXT`].find(existsSync);

/**
 * WOLF counts a block's origin from its parent's. When it derives the parent from the blocks, though, it
 * writes their origins in full; the parent's box then fits them only as they stand.
 */
function placeBlocks(parent: Cells, shift: number[], blocks: Cells[]): Cells[] {
  const moved = (x: number, y: number): Cells[] =>
    blocks.map((block) => ({ ...block, x0: block.x0 + x, y0: block.y0 + y }));
  const fits = ({ nx, ny, dx, dy, x0, y0 }: Cells): boolean =>
    x0 >= parent.x0 - dx / 1000 &&
    y0 >= parent.y0 - dy / 1000 &&
    x0 + (nx - 0.001) * dx <= parent.x0 + parent.nx * parent.dx &&
    y0 + (ny - 0.001) * dy <= parent.y0 + parent.ny * parent.dy;
  const [relative, full] = [moved(parent.x0, parent.y0), moved(shift[0], shift[1])];
  return !relative.every(fits) && full.every(fits) ? full : relative;
}

/** Reads the header of the array at `path`. Like WOLF, it goes by the order of the lines, not by their keys. */
export async function readWolfHeader(path: string): Promise<WolfHeader> {
  const file = findWolfHeader(path);
  if (!file) throw new FreshetError('FILE_NOT_FOUND', `${path}: its header ${path}.txt is missing`);
  const lines = (await readText(file)).trimEnd().split('\n');
  let line = 0;
  const next = (key: string, kind?: 'count' | 'size'): number => {
    if (line === lines.length) throw invalidFile(file, `the header is cut short before ${key}`, line);
    const text = lines[line++].split(':').at(-1)?.trim() ?? '';
    const value = parseNumber(text) ?? Number.NaN;
    if ((kind === 'count' ? Number.isSafeInteger : Number.isFinite)(value) && (!kind || value > 0))
      return value;
    const expected = { count: 'positive whole number', size: 'positive number', any: 'number' }[
      kind ?? 'any'
    ];
    throw invalidFile(file, `expected a ${expected} for ${key}, got ${describeValue(text)}`, line);
  };
  const nextCells = (): Cells => ({
    ...{ nx: next('NbX', 'count'), ny: next('NbY', 'count'), x0: next('OrigX'), y0: next('OrigY') },
    ...{ dx: next('DX', 'size'), dy: next('DY', 'size') },
  });
  const own = nextCells();
  const code = next('TypeEnregistrement');
  const type = TYPES.get(code);
  if (!type) throw unsupportedFile(file, `arrays of type ${code} are not read; save it as a full array`);
  const shift = line === lines.length ? [0, 0] : [next('TranslX'), next('TranslY')];
  const cells = { ...own, x0: own.x0 + shift[0], y0: own.y0 + shift[1] };
  if (code !== BLOCK_CODES.float32 && code !== BLOCK_CODES.int32) {
    return { cells, type, bands: code === LAYERED ? next('NbZ', 'count') : 1 };
  }
  const blocks: Cells[] = [];
  for (const count = next('Nb Blocs', 'count'); blocks.length < count; ) blocks.push(nextCells());
  return { cells, type, bands: 1, blocks: placeBlocks(cells, shift, blocks) };
}

const cellLines = ({ nx, ny, x0, y0, dx, dy }: Cells): string =>
  `NbX :\t${nx}\nNbY :\t${ny}\nOrigX :\t${x0}\nOrigY :\t${y0}\nDX :\t${dx}\nDY :\t${dy}\n`;

export function wolfHeaderText(cells: Cells, code: number, blocks?: readonly Cells[]): string {
  const head = `${cellLines(cells)}TypeEnregistrement :\t${code}\nTranslX :\t0\nTranslY :\t0\n`;
  if (!blocks) return head;
  const relative = blocks.map((block) => ({ ...block, x0: block.x0 - cells.x0, y0: block.y0 - cells.y0 }));
  return `${head}Nb Blocs :\t${blocks.length}\n${relative.map(cellLines).join('')}`;
}
