import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = `${ROOT}dist/cli/main.js`;

/** A function that runs the built command line, with more in its environment. */
export const freshetWith =
  (env) =>
  (...args) =>
    spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', env: { ...process.env, ...env } });

export const freshet = freshetWith({});

/** Runs a module in a process of its own, where `import 'freshet'` gives the built package. */
export const runScript = (source, env = {}) =>
  spawnSync(process.execPath, ['--input-type=module', '-e', source], {
    cwd: ROOT,
    encoding: 'utf8',
    env: { ...process.env, ...env },
    timeout: 100_000,
  });
