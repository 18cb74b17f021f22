import { expect, test } from '@jest/globals';
import { loadScenario } from '../../lib/scenario/index.js';
import { freshet } from '../support/cli.js';
import { writeChannel } from '../support/ensembles.js';
import { scratchFolder } from '../support/scratch.js';

const { folder } = scratchFolder();

test('help lists the options that mention a word, with their defaults', () => {
  const { stdout } = freshet('help', 'options', 'Culvert');
  expect(stdout).toMatch(
    /model: flood.*structures\[\]\.barrels {2}\(whole number; default 1; for culvert\).*model: river/s,
  );
  expect(stdout).not.toContain('coriolis');
  expect(freshet('help', 'options').stdout).toContain('coriolis');
  expect(freshet('help', 'options', 'frction')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"friction"'),
  });
  expect(freshet('help', 'options', 'storm').stdout).toMatch(
    /rain\.storm\.totalMm {2}\(number; mm\).*a study.*storms/s,
  );
  expect(freshet('help', 'run').stdout).toContain('--resume');
});

test('options that repeat their defaults do not count as changed', async () => {
  const turbulence = { type: 'fischer', coefficient: 0.15, walls: 'no-slip' };
  const file = await writeChannel(folder, { order: 2, precision: 'float64', inflows: [], turbulence });
  const { changedOptions } = await loadScenario(file);
  expect(changedOptions.turbulence).toEqual({ type: 'fischer', walls: 'no-slip' });
  expect(['order', 'precision', 'inflows'].filter((key) => key in changedOptions)).toEqual(['precision']);
});
