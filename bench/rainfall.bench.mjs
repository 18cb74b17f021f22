// Thirty years of 5-minute rain at Görlitz, from file to IDF table: `freshet idf` against idf-analysis from
// PyPI, each as a whole process. Needs FRESHET_DATA, and a python3 with that package.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readRain } from 'freshet/rainfall';
import { dataPath } from '../test/cases/data.mjs';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const PEER = `
import sys, pandas as pd
from idf_analysis import IntensityDurationFrequencyAnalyse
idf = IntensityDurationFrequencyAnalyse(extended_durations=True)
idf.set_series(pd.read_csv(sys.argv[1], index_col=0, parse_dates=True).iloc[:, 0])
print(idf.result_table())`;

/** NaN if the program fails. */
function secondsOf(command, ...args) {
  const start = performance.now();
  return spawnSync(command, args).status === 0 ? (performance.now() - start) / 1000 : Number.NaN;
}

export default async function* measure() {
  const wet = dataPath('idf-goerlitz/rain_5min_wet_steps.csv.gz');
  if (!existsSync(wet)) return yield { quantity: 'IDF of 30 years', value: 'needs FRESHET_DATA' };
  const folder = mkdtempSync(join(tmpdir(), 'freshet-'));
  try {
    const record = await readRain(wet, { stamp: 'start' });
    const rows = Array.from(
      record.depthsMm,
      (mm, step) => `${record.timeOf(step).toISOString().slice(0, 16)},${mm}\n`,
    );
    const dense = join(folder, 'dense.csv');
    writeFileSync(dense, `time_utc,rain_mm\n${rows.join('')}`);
    for (const [name, file] of Object.entries({ 'wet steps': wet, 'every step': dense })) {
      const ours = [0, 1, 2]
        .map(() => secondsOf(process.execPath, MAIN, 'idf', file, '--extended'))
        .sort((a, b) => a - b)[1];
      const theirs = secondsOf('python3', '-c', PEER, file);
      yield { quantity: `IDF of 30 years, ${name}`, value: ours, unit: 's' };
      yield {
        quantity: '  speed against idf-analysis',
        value: theirs / ours || 'needs idf-analysis',
        unit: '×',
        target: '≥ 10',
      };
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
