// npm's install step: sees to it that there is an addon which loads.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gypEnvironment, root } from './toolchain.mjs';

const isClone = existsSync(new URL('addon.mjs', import.meta.url));

// To install from a git URL, npm installs in a temporary clone, packs that without build/, and installs the
// result. The variable marks the first of the two; should npm drop it, the addon is merely compiled twice.
const isPackedNext = Boolean(process.env._PACOTE_NO_PREPARE_);

if (!isClone) {
  // Tries the prebuild, and compiles with node-gyp if there is none that loads.
  const program = createRequire(import.meta.url).resolve('node-gyp-build/bin.js');
  const { status } = spawnSync(process.execPath, [program], {
    cwd: root,
    env: gypEnvironment(),
    stdio: 'inherit',
  });
  if (status !== 0) {
    console.error(`freshet has no prebuild that loads on ${process.platform}-${process.arch}.`);
    console.error('Compiling it failed too: that needs Python, make or MSBuild, and a C++20 compiler.');
    process.exitCode = 1;
  }
} else if (!isPackedNext) {
  const { buildAddon } = await import('./addon.mjs');
  await buildAddon();
}
