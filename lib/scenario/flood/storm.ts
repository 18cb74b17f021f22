import * as z from 'zod';
import { FreshetError, invalidArgument, optionsObject, parseOptions } from '../../core/index.js';
import { isRecord } from '../../formats/index.js';
import type { DesignStormOptions } from '../../rainfall/index.js';
import { locate } from '../files.js';

export const patternFile = optionsObject({
  file: z.string().min(1),
  name: z.union([z.string(), z.number()]).optional(),
});

/** Puts the shares of a pattern in place of its file. */
async function withPattern(storm: unknown, folder: string): Promise<unknown> {
  if (!isRecord(storm) || !(typeof storm.pattern === 'string' || isRecord(storm.pattern))) return storm;
  const { patternsFor, readPatterns } = await import('../../rainfall/index.js');
  const given = isRecord(storm.pattern) ? storm.pattern : { file: storm.pattern };
  const { file, name } = parseOptions(patternFile, given, 'file', () => 'pattern.');
  const all = await readPatterns(locate(folder, file)).catch((error: unknown) => {
    throw error instanceof FreshetError ? new FreshetError(error.code, `pattern: ${error.message}`) : error;
  });
  const years = Number(storm.returnPeriod ?? 100 / Number(storm.aepPercent)) || undefined;
  const suited = patternsFor(all, Number(storm.durationMinutes), years);
  const chosen = suited.filter((one) => name === undefined || one.name === String(name));
  if (chosen.length === 1) return { ...storm, pattern: chosen[0].shares };
  throw invalidArgument('pattern.name', `one of ${suited.map((one) => one.name).join(', ')}`, name);
}

/** Turns `rain: { storm }` into the rows of that design storm. Other rain passes through. */
export async function readStorm(
  rain: unknown,
  folder: string,
  duration: unknown,
): Promise<{ rain: unknown; warnings: string[] }> {
  if (!isRecord(rain) || !('storm' in rain)) return { rain, warnings: [] };
  const other = Object.keys(rain).find((key) => key !== 'storm');
  if (other) throw invalidArgument(`rain.${other}`, 'nothing beside "storm"', rain[other]);
  const { designStorm, readRainSource } = await import('../../rainfall/index.js');
  const { source, warnings } = await readRainSource(rain.storm, folder, 'rain.storm');
  try {
    const storm = designStorm((await withPattern(source, folder)) as DesignStormOptions);
    const seconds = 60 * storm.stepMinutes * storm.depthsMm.length;
    if (typeof duration === 'number' && duration < seconds)
      warnings.push(`The storm lasts ${seconds} s, and the run stops at ${duration} s.`);
    return {
      rain: storm.rain,
      warnings: [...warnings, ...storm.warnings].map((text) => `rain.storm: ${text}`),
    };
  } catch (error) {
    if (!(error instanceof FreshetError)) throw error;
    throw new FreshetError(error.code, `rain.storm.${error.message}`.replace('.options:', ':'), {
      cause: error,
    });
  }
}
