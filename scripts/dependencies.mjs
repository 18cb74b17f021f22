import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { manifestOf, run } from './run.mjs';
import { root } from './toolchain.mjs';

/** Fills node_modules from the lock file if a package is missing, as in a fresh clone. */
export async function installDependencies() {
  const { dependencies, devDependencies } = manifestOf(root);
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join(root, 'node_modules', name, 'package.json')))) return;
  // `npm pack --dry-run` hands its flag down to the scripts that it runs.
  const flags = ['--ignore-scripts', '--include=dev', '--no-dry-run', '--no-audit', '--no-fund'];
  await run('Installing the dependencies', ['npm', 'ci', ...flags]);
}
