import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** A path below the folder of public data sets. */
export const dataPath = (...parts) => resolve(process.env.FRESHET_DATA ?? 'FRESHET_DATA', ...parts);

/** The rows of a clean table below its header, as numbers. */
export function numbersIn(path, { separator = ',', headerLines = 1 } = {}) {
  const lines = readFileSync(path, 'utf8').trim().split(/\r?\n/).slice(headerLines);
  return lines.map((line) => line.split(separator).map(Number.parseFloat));
}
