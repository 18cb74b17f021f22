import { expect, test } from '@jest/globals';
import { freshet } from '../support/cli.js';
import { normalDepth, writeChannel } from '../support/ensembles.js';
import { scratchFolder } from '../support/scratch.js';

const { folder, path, write } = scratchFolder();

test('calibration recovers two roughness values from a peak and a series', async () => {
  const scenario = await writeChannel(folder);
  const depth = normalDepth(10, 0.022);
  write('lower.csv', `time (s),depth (cm)\n450,${100 * depth}\n550,${100 * depth}`);
  const fit = {
    parameters: {
      'roughness.default': { min: 0.01, max: 0.1 },
      'roughness.zones[0].value': { min: 0.01, max: 0.1, start: 0.08 },
    },
    observed: [
      { at: 'upper', level: 2 - 0.325 + normalDepth(10, 0.055) },
      { at: 'lower', depth: 'lower.csv' },
    ],
  };
  const { stdout } = freshet(
    'calibrate',
    scenario,
    '--fit',
    write('fit.json', JSON.stringify(fit)),
    '--out',
    path('fit'),
    '--json',
  );
  const { values, converged, warnings } = JSON.parse(stdout);
  expect([converged, warnings]).toEqual([true, []]);
  for (const [k, n] of [0.055, 0.022].entries())
    expect(Math.abs(Object.values(values)[k] / n - 1)).toBeLessThan(0.03);
});
