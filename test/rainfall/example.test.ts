import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readIdf } from '../../lib/rainfall/public.js';
import { freshet, ROOT } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const { folder, path, write } = scratchFolder();

test("the example rains its IDF's 100-year depth on the terrain, and maps the hazard", async () => {
  const { status } = spawnSync(process.execPath, [`${ROOT}examples/design-storm/run.mjs`, folder]);
  expect(status).toBe(0);
  const { balance, gauges } = JSON.parse(readFileSync(path('results', 'summary.json'), 'utf8'));
  const depth = (await readIdf(path('idf.yaml'))).depth(60, 100) / 1000;
  expect(balance.rain / (600 * 400 * depth)).toBeCloseTo(1, 5);
  expect(gauges[0].maxDepth).toBeGreaterThan(1);
  expect(readdirSync(path('results', 'maps')).join()).toMatch(/max-depth-speed/);

  const scenario = readFileSync(path('scenario.yaml'), 'utf8').replace('euler-2', 'euler2');
  expect(freshet('check', write('wrong.yaml', scenario)).stderr).toMatch(
    /line 5: rain.storm.type.*Did you mean "euler-2"/,
  );
}, 120_000);
