import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = `${ROOT}dist/cli/main.js`;

/** Runs the built command line. */
export const freshet = (...args) => spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });

/** Runs a module in a process of its own, where `import 'freshet'` gives the built package. */
export const runScript = (source, env = {}) =>
  spawnSync(process.execPath, ['--input-type=module', '-e', source], {
    cwd: ROOT,
    encoding: 'utf8',
    env: { ...process.env, ...env },
    timeout: 100_000,
  });
