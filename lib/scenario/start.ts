import * as z from 'zod';
import { optionsObject, parseOptions } from '../core/index.js';
import { isRecord } from '../formats/index.js';
import { underKey } from '../stepping/index.js';
import { locate } from './files.js';

export const storedStartSchema = optionsObject({
  results: z.string().min(1).describe('A results store'),
  time: z.number().optional().describe('The record nearest to this time; by default the last'),
});

const startSchema = optionsObject({ initial: storedStartSchema });

/** Reads the water of the record that `initial: { results, time }` names. Any other `initial` passes through. */
export async function readStart<Store extends { indexAt(time: number): number }>(
  initial: unknown,
  folder: string,
  reader: { open(path: string): Promise<Store> },
  waterOf: (results: Store, index: number, path: string) => Promise<unknown>,
): Promise<unknown> {
  if (!isRecord(initial) || !('results' in initial)) return initial;
  const { results: path, time } = parseOptions(startSchema, { initial }, 'initial').initial;
  return underKey('initial.results', async () => {
    const results = await reader.open(locate(folder, path));
    return waterOf(results, time === undefined ? -1 : results.indexAt(time), locate(folder, path));
  });
}
