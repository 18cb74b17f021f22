// What a reviewer would ask of a study's runs.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { fileSystemError, portablePath } from '../core/index.js';
import { Results } from '../results/index.js';
import { isWet } from './envelope.js';

export interface InputFile {
  /** From the study file's folder. */
  file: string;
  bytes: number;
  sha256: string;
}

export async function checksumsOf(paths: Iterable<string>, folder: string): Promise<InputFile[]> {
  const files: InputFile[] = [];
  for (const path of [...new Set(paths)].sort()) {
    try {
      const about = await stat(path);
      if (!about.isFile()) continue;
      const hash = createHash('sha256');
      for await (const chunk of createReadStream(path)) hash.update(chunk);
      files.push({ file: portablePath(folder, path), bytes: about.size, sha256: hash.digest('hex') });
    } catch (error) {
      throw fileSystemError(error, 'read', path);
    }
  }
  return files;
}

/** The share of a run's flooded cells that were at their peak at its end, having risen by over 0.01 m in its last twelfth. */
export async function shareStillRising(folder: string, wetDepth: number): Promise<number> {
  const results = await Results.open(folder, { cacheBytes: 0 });
  const { times } = results;
  if (times.length < 2) return 0;
  const earlier = Math.min(times.length - 2, results.indexAt((11 / 12) * times[times.length - 1]));
  const [{ data: before }, { data: last }] = [
    await results.readField('depth', earlier),
    await results.readField('depth', -1),
  ];
  const { data: peak } = await results.readMap('max-depth');
  let [flooded, rising] = [0, 0];
  for (let cell = 0; cell < peak.length; cell++) {
    if (!isWet(peak[cell], wetDepth)) continue;
    flooded++;
    if (last[cell] > peak[cell] - 1e-3 && last[cell] > before[cell] + 0.01) rising++;
  }
  return rising / Math.max(1, flooded);
}

/** Each warning once, with the runs that gave it. Of those that differ only in their figures, the last stands for all. */
export function gathered(byRun: readonly { name: string; warnings: readonly string[] }[]): string[] {
  const kinds = new Map<string, { names: Set<string>; texts: Set<string>; last: string }>();
  for (const { name, warnings } of byRun) {
    for (const warning of warnings) {
      // The key before the colon tells places apart, as boundaries[0] from boundaries[1].
      const key = warning.replace(/(?<=: .*)-?\d[\d.,]*/g, '#');
      const { names, texts } = kinds.get(key) ?? { names: new Set<string>(), texts: new Set<string>() };
      kinds.set(key, { names: names.add(name), texts: texts.add(warning), last: warning });
    }
  }
  return Array.from(kinds.values(), ({ names: [...names], texts, last }) => {
    const some =
      names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
    const note = texts.size > 1 ? ` (These figures are of ${names.at(-1)}.)` : '';
    return `${names.length === byRun.length ? 'All runs' : some}: ${last}${note}`;
  });
}
