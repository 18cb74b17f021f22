// npm's prepack step: compiles the addon for this platform into prebuilds/. Its arguments go to prebuildify.

import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installDependencies } from './dependencies.mjs';
import { shareBuilt } from './progress.mjs';
import { run, tool } from './run.mjs';
import { dropStalePrebuilds } from './stamps.mjs';
import { gypEnvironment, root } from './toolchain.mjs';

await installDependencies();

// One from `npm run pack:all` runs on more systems than one from this machine's compiler would.
const isOwn = (file) => file.startsWith(`${process.platform}-${process.arch}/`);
if (dropStalePrebuilds().some(isOwn) && process.argv.length === 2) process.exit(0);

// prebuildify empties build/ and moves the addon out of it, so it gets a copy of the sources to work on.
const stage = join(root, 'build-prebuild');
rmSync(stage, { recursive: true, force: true });
for (const name of ['package.json', 'binding.gyp', 'native', 'scripts']) {
  cpSync(join(root, name), join(stage, name), { recursive: true });
}

const flags = [
  '--napi',
  '--strip',
  '--tag-libc',
  '--target',
  process.versions.node,
  ...process.argv.slice(2),
];
await run('Compiling the prebuild', [...tool('prebuildify'), ...flags, '--cwd', stage, '--out', root], {
  env: { ...gypEnvironment(), FRESHET_EVERY_SET: '1' },
  shareDone: shareBuilt,
});
rmSync(stage, { recursive: true });
