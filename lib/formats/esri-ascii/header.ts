import { describeValue, invalidFile, suggest } from '../../core/index.js';
import type { Grid } from '../../raster/index.js';
import { lineAt } from '../text.js';
import { parseNumber } from './words.js';

export interface AsciiHeader {
  readonly cells: Omit<Grid, 'crs'>;
  /** NaN if none is declared. */
  readonly nodata: number;
  /** Where the header ends: the position after its last word, and that word's line. */
  readonly length: number;
  readonly line: number;
}

const KEYWORDS = [
  'ncols',
  'nrows',
  'xllcorner',
  'yllcorner',
  'xllcenter',
  'yllcenter',
  'cellsize',
  'dx',
  'dy',
  'nodata_value',
];

export const HEADER_START = /^\s*(ncols|nrows|[xy]llc|cellsize|d[xy]\s|nodata)/i;

/** Reads the keywords at the start of a grid, in any order and letter case. */
export function parseHeader(path: string, start: Buffer): AsciiHeader {
  const text = start.toString('latin1', 0, 4096).replace(/^\xef\xbb\xbf/, '   ');
  if (!HEADER_START.test(text)) {
    throw invalidFile(path, text ? 'not an ESRI ASCII grid, which starts with "ncols"' : 'the file is empty');
  }
  const entries = new Map<string, { value: number; line: number }>();
  let length = 0;
  for (const [whole, word, written] of text.matchAll(/\s*(?!nan\b|null\b)([a-z]\w*)[ \t]*(\S*)/giy)) {
    length += whole.length;
    const line = lineAt(text, length);
    const key = word
      .toLowerCase()
      .replace('centre', 'center')
      .replace(/^nodata$/, 'nodata_value');
    if (!KEYWORDS.includes(key))
      throw invalidFile(path, `unknown keyword "${word}". ${suggest(key, KEYWORDS)}`, line);
    if (entries.has(key)) throw invalidFile(path, `${key} is given twice`, line);
    const value = parseNumber(written);
    if (value === undefined || (key !== 'nodata_value' && !Number.isFinite(value))) {
      throw invalidFile(path, `expected a number for ${key}, got ${describeValue(written)}`, line);
    }
    const isCount = key === 'ncols' || key === 'nrows';
    if ((isCount && !Number.isSafeInteger(value)) || (!/^([xy]ll|nodata)/.test(key) && value <= 0)) {
      throw invalidFile(
        path,
        `expected a positive ${isCount ? 'whole ' : ''}number for ${key}, got ${written}`,
        line,
      );
    }
    entries.set(key, { value, line });
  }
  const one = (...keys: string[]): number => {
    const given = keys.flatMap((key) => entries.get(key) ?? []);
    if (given.length === 0) throw invalidFile(path, `the header lacks ${keys.join(' or ')}`);
    if (given.length > 1)
      throw invalidFile(path, `the header gives both ${keys.join(' and ')}`, given[1].line);
    return given[0].value;
  };
  const [nx, ny, dx, dy] = [one('ncols'), one('nrows'), one('cellsize', 'dx'), one('cellsize', 'dy')];
  const x0 = one('xllcorner', 'xllcenter') - (entries.has('xllcenter') ? dx / 2 : 0);
  const y0 = one('yllcorner', 'yllcenter') - (entries.has('yllcenter') ? dy / 2 : 0);
  const nodata = entries.get('nodata_value')?.value ?? Number.NaN;
  return { cells: { nx, ny, dx, dy, x0, y0 }, nodata, length, line: lineAt(text, length) };
}
