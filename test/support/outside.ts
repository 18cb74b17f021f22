import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, test } from '@jest/globals';
import { dataPath } from '../cases/data.mjs';

/** A suite that needs something outside the repository: skipped without it, except under CI, where it fails. */
function describeIf(present, missing, name, suite) {
  if (present) describe(name, suite);
  else if (!process.env.CI) describe.skip(name, suite);
  else
    test(name, () => {
      throw new Error(missing);
    });
}

export { dataPath };

export function describeWithData(folder, name, suite) {
  describeIf(existsSync(dataPath(folder)), `set FRESHET_DATA to a folder that holds ${folder}/`, name, suite);
}

/** `probe` is a command that succeeds when the program is there, such as ['gdalinfo', '--version']. */
export function describeWithProgram(probe, name, suite) {
  const present = spawnSync(probe[0], probe.slice(1)).status === 0;
  describeIf(present, `"${probe.join(' ')}" failed`, name, suite);
}
