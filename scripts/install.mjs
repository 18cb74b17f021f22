// npm's install step: sees to it that there is an addon which loads.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { shareBuilt, tell } from './progress.mjs';
import { run } from './run.mjs';
import { gypEnvironment, root } from './toolchain.mjs';

const isClone = existsSync(new URL('addon.mjs', import.meta.url));

// To install from a git URL, npm installs in a temporary clone, packs that without build/, and installs the
// result. The variable marks the first of the two; should npm drop it, the addon is merely compiled twice.
const isPackedNext = Boolean(process.env._PACOTE_NO_PREPARE_);

const require = createRequire(import.meta.url);

/** MSVC has no vector types, which the kernels are written in. */
function warnIfScalar() {
  // An addon for another processor or for Electron need not load here.
  const program = `console.log(require('node-gyp-build')('.').instructionSets()[0])`;
  const { stdout } = spawnSync(process.execPath, ['--eval', program], { cwd: root, encoding: 'utf8' });
  if (stdout?.trim() !== 'scalar') return;
  tell('freshet was compiled without vector instructions, so its solvers will be several times slower.');
  tell('On Windows, install the release tarball, whose prebuild has them. See docs/platforms.md.');
}

if (!isClone) {
  // Tries the prebuild, and compiles with node-gyp if there is none that loads.
  await run("Compiling freshet's addon", [process.execPath, require.resolve('node-gyp-build/bin.js')], {
    env: gypEnvironment(),
    shareDone: shareBuilt,
    advice:
      `freshet has no prebuild that loads on ${process.platform}-${process.arch}. ` +
      'Compiling it needs Python, make or MSBuild, and a C++20 compiler.',
  });
  warnIfScalar();
} else if (!isPackedNext) {
  const { buildAddon } = await import('./addon.mjs');
  await buildAddon();
  warnIfScalar();
}
