import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { describeWithData } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';
import { expectToRunMerewether, INSTALL_TIMEOUT, installInto, REPOSITORY, run } from './consumer.js';

const scratch = scratchFolder();

describeWithData('merewether', 'a git URL', () => {
  test(
    'installs by compiling the addon, and runs Merewether',
    () => {
      const commit = run(REPOSITORY, 'git', 'rev-parse', 'HEAD').trim();
      const project = installInto(scratch.path('project'), `git+${pathToFileURL(REPOSITORY)}#${commit}`);
      expect(existsSync(project.installed('build', 'Release', 'freshet.node'))).toBe(true);
      expectToRunMerewether(project);
    },
    INSTALL_TIMEOUT,
  );
});
