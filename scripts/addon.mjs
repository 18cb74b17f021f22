// The developer's build of the addon. Either way it is incremental and ends in build/Release.

import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { shareBuilt } from './progress.mjs';
import { run, tool } from './run.mjs';
import { nativeSources } from './sources.mjs';
import { gypEnvironment, root } from './toolchain.mjs';

export const CMAKE_FOLDER = 'build-cmake';

const DOING = 'Compiling the addon';

/** CMakeLists.txt asks for 3.20. */
function hasCMake() {
  const { stdout } = spawnSync('cmake', ['--version'], { encoding: 'utf8' });
  const [, major, minor] = /(\d+)\.(\d+)/.exec(stdout ?? '') ?? [];
  return Number(major) * 1000 + Number(minor) >= 3020;
}

/** `definitions`, such as { FRESHET_TESTS: 'ON' }, stay in the cache for later builds. */
export async function configureCMake(definitions = {}) {
  const flags = Object.entries(definitions).map(([name, value]) => `--CD${name}=${value}`);
  await run('Configuring CMake', [...tool('cmake-js'), 'configure', '--out', CMAKE_FOLDER, ...flags]);
}

export async function buildCMake(doing, folder, target) {
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL ?? String(availableParallelism());
  const flags = ['--config', 'Release', '--parallel', jobs, ...(target ? ['--target', target] : [])];
  await run(doing, ['cmake', '--build', folder, ...flags], { shareDone: shareBuilt });
}

async function buildWithCMake() {
  // Unlike the cache, this file is not left behind by a configuration that failed.
  if (!existsSync(join(root, CMAKE_FOLDER, 'cmake_install.cmake'))) await configureCMake();
  await buildCMake(DOING, CMAKE_FOLDER);
}

async function buildWithGyp() {
  const changed = (file) => statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const generated = changed(process.platform === 'win32' ? 'build/binding.sln' : 'build/Makefile');
  const stale = generated < Math.max(changed('binding.gyp'), ...nativeSources().map(dirname).map(changed));
  await run(DOING, ['node-gyp', ...(stale ? ['configure'] : []), 'build'], {
    env: gypEnvironment(),
    shareDone: shareBuilt,
  });
}

export async function buildAddon() {
  await (hasCMake() && existsSync(join(root, 'node_modules', 'cmake-js'))
    ? buildWithCMake()
    : buildWithGyp());
}
