import { join } from 'node:path';
import { REPOSITORY } from '../package/consumer.js';

/** What `.ci/runtimes` has installed. */
export const runtime = (...parts) => join(REPOSITORY, 'build-runtimes', ...parts);

export const WINE = join(REPOSITORY, '.ci', 'wine');

/** The command that starts Node for each target, and the prebuild that it loads. */
export const RUNTIMES = {
  'win32-x64': { node: [WINE, runtime('windows', 'node.exe')], prebuild: 'win32-x64/freshet.node' },
  'linux-x64': { node: [process.execPath], prebuild: 'linux-x64/freshet.glibc.node' },
  'linux-arm64': {
    node: ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', runtime('arm64', 'bin', 'node')],
    prebuild: 'linux-arm64/freshet.glibc.node',
  },
};

export const PREBUILDS = [
  ...Object.values(RUNTIMES).map(({ prebuild }) => prebuild),
  'linux-x64/freshet.musl.node',
  'darwin-arm64/freshet.node',
  'darwin-x64/freshet.node',
];
