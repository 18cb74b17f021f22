import { statSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { freshet } from '../support/cli.js';
import { dataPath, describeWithData } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const { path } = scratchFolder();

describeWithData('merewether', 'the Merewether scenario', () => {
  test('peaks near the surveyed levels at the points that are well under water', () => {
    const { stdout } = freshet(
      'run',
      dataPath('merewether', 'scenario.yaml'),
      '--out',
      path('out'),
      '--json',
    );
    const { gauges, balance } = JSON.parse(stdout);
    const errors = Object.entries({ P44: 23.01, P31: 19.98, P32: 18.38 }).map(([point, surveyed]) =>
      Math.abs(gauges.find(({ name }) => name === point).maxLevel - surveyed),
    );
    // TUFLOW's largest error on cells of this size is 0.22 m.
    expect(Math.max(...errors)).toBeLessThan(0.3);
    expect(Math.abs(balance.error)).toBeLessThan(1e-6);
    expect(statSync(path('out', 'report.html')).size).toBeLessThan(15e6);
  }, 600_000);
});
