// The files of a 2D model for WOLF's CPU solver. They share a name, and differ in their extensions.
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { describeValue, FreshetError, invalidFile, readBytes } from '../../../core/index.js';
import { fortranNumber, readText } from '../../../formats/index.js';
import type { Position } from '../../../geometry/index.js';
import { ARRAY_CLASSES, checkGrid, type Grid, Raster } from '../../../raster/index.js';

/** The numbers of a text file, a line at a time. */
export class Lines {
  readonly #path: string;
  readonly #lines: { words: string[]; line: number }[];
  #next = 0;

  private constructor(path: string, text: string, skipped: number) {
    this.#path = path;
    this.#lines = text
      .split(/\r\n?|\n/)
      .map((row, k) => ({ words: row.split(/[,\s]+/).filter(Boolean), line: k + 1 }))
      .filter(({ words, line }) => words.length > 0 && line > skipped);
  }

  static async of(path: string, skipped = 0): Promise<Lines> {
    return new Lines(path, await readText(path), skipped);
  }

  get left(): number {
    return this.#lines.length - this.#next;
  }

  row(length: number, what: string): number[] {
    if (this.left === 0) throw invalidFile(this.#path, `it ends before ${what}`);
    const { words, line } = this.#lines[this.#next++];
    const numbers = words.map(fortranNumber);
    if (numbers.length === length && !numbers.some(Number.isNaN)) return numbers;
    const expected = length === 1 ? 'a number' : `${length} numbers`;
    throw invalidFile(
      this.#path,
      `expected ${expected} for ${what}, got ${describeValue(words.join(' '))}`,
      line,
    );
  }

  rows(count: number, length: number, what: string): number[][] {
    if (!Number.isInteger(count) || count < 0 || count > this.left)
      throw invalidFile(this.#path, `it announces ${count} lines for ${what}, and has ${this.left} left`);
    return Array.from({ length: count }, () => this.row(length, what));
  }

  /** Numbered from 1, as WOLF numbers its parameters. */
  values(count: number, what: string): number[] {
    return [Number.NaN, ...this.rows(count, 1, what).flat()];
  }

  /** The lines that are left, as far as they hold a single number. */
  rest(): number[] {
    return this.#lines
      .slice(this.#next)
      .map(({ words }) => fortranNumber(words.join(' ')))
      .filter(Number.isFinite);
  }
}

/** WOLF's "general" and "debug" parameters, of the model or of one block. */
export interface Parameters {
  general: number[];
  debug: number[];
}

export interface CpuModel {
  /** The path of its files, without an extension. */
  stem: string;
  grid: Grid;
  /** From the model's own coordinates to the world's. */
  shift: Position;
  global: Parameters;
  blocks: Parameters[];
  /** Rows of i, j, type and value. */
  conditions: { strong: number[][]; x: number[][]; y: number[][] };
  /** Whether WOLF is to compute only some of its blocks. */
  isPartial: boolean;
}

/** The path, without its extension, of the model that a `.par` file or a folder with one stands for. */
export async function stemOf(path: string): Promise<string | undefined> {
  if (/\.par$/i.test(path)) return path.slice(0, -4);
  const found = (await readdir(path).catch(() => [])).filter((name) => name.endsWith('.par'));
  if (found.length < 2) return found[0] && join(path, found[0].slice(0, -4));
  throw new FreshetError('INVALID_ARGUMENT', `${path} holds several models. Name one: ${found.join(', ')}`);
}

export async function readCpuModel(stem: string): Promise<CpuModel> {
  const lines = await Lines.of(`${stem}.par`);
  const general = lines.values(36, 'the general parameters');
  const count = general[36];
  if (!Number.isInteger(count) || count < 1 || count > lines.left)
    throw invalidFile(`${stem}.par`, `expected a number of blocks, got ${count}`, 36);
  const blocks = Array.from({ length: count }, (_, k) => lines.values(23, `block ${k + 1}`));
  const [strong, x, y] = [14, 15, 16].map((place) =>
    lines.rows(general[place], 4, 'the boundary conditions'),
  );
  const [debug, ...debugs] = [general, ...blocks].map(() => lines.values(60, 'the debug parameters'));
  // Newer files go on with the numbers of the blocks to compute, and their names.
  const computed = lines.rest();
  const shift = existsSync(`${stem}.trl`)
    ? (await Lines.of(`${stem}.trl`, 1)).rows(2, 1, 'the translation').flat()
    : [0, 0];
  const [dx, dy, nx, ny, x0, y0] = general.slice(8, 14);
  if (nx === 0) throw invalidFile(`${stem}.par`, 'the model has not been meshed', 10);
  return {
    stem,
    grid: checkGrid({ nx, ny, dx, dy, x0: x0 + shift[0], y0: y0 + shift[1] }),
    shift,
    global: { general, debug },
    blocks: blocks.map((own, k) => ({ general: own, debug: debugs[k] })),
    conditions: { strong, x, y },
    isPartial: computed.length > 0 && String(computed) !== String(blocks.map((_, k) => k + 1)),
  };
}

/** A fine array. Older models have no header beside it, so its grid is that of the parameters. */
export async function readFineArray(
  { stem, grid }: CpuModel,
  extension: string,
  type: 'float32' | 'int16' | 'int32' = 'float32',
): Promise<Raster> {
  const [path, Values] = [stem + extension, ARRAY_CLASSES[type]];
  const bytes = await readBytes(path);
  if (bytes.length !== grid.nx * grid.ny * Values.BYTES_PER_ELEMENT)
    throw invalidFile(path, `expected ${grid.nx} × ${grid.ny} values of ${type}, got ${bytes.length} bytes`);
  return new Raster(grid, new Values(new Uint8Array(bytes).buffer));
}

/** Rows of a time and a discharge for each zone. */
export async function readZoneDischarges({ stem }: CpuModel): Promise<number[][]> {
  if (!existsSync(`${stem}.fil`)) return [];
  const lines = await Lines.of(`${stem}.fil`);
  const [zones] = lines.left > 0 ? lines.row(1, 'the number of zones') : [0];
  return zones > 0 ? lines.rows(lines.left, zones + 1, 'a time and its discharges') : [];
}

/** In the model's own coordinates. */
export async function readBlockOutlines({
  stem,
  blocks,
}: CpuModel): Promise<{ ring: Position[]; size: number[] }[]> {
  const lines = await Lines.of(`${stem}.bloc`);
  const [count] = lines.row(2, 'the number of blocks');
  if (count !== blocks.length)
    throw invalidFile(`${stem}.bloc`, `it has ${count} blocks, and the parameters ${blocks.length}`, 1);
  const outline = (what: string): Position[] => {
    const [vertices] = lines.row(1, what);
    return lines.rows(Math.abs(vertices), vertices < 0 ? 3 : 2, what);
  };
  outline('the outer border');
  const rings = blocks.map((_, k) => {
    const ring = outline(`block ${k + 1}`);
    lines.rows(2, 2, `the extent of block ${k + 1}`);
    return ring;
  });
  return rings.map((ring, k) => ({ ring, size: lines.row(2, `the cell size of block ${k + 1}`) }));
}
