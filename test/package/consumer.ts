import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from '@jest/globals';
import { dataPath } from '../support/outside.js';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** Long enough to compile the addon on a busy machine. */
export const INSTALL_TIMEOUT = 900_000;

// `npm run` tells its children about this package and its tools; a user's shell knows of neither.
const INHERITED = /^(npm_(package|lifecycle)_|npm_config_(local_prefix|loglevel)$|NODE_(ENV|PATH)$)/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

export function attempt(cwd, program, ...args) {
  return spawnSync(program, args, { cwd, env, encoding: 'utf8', timeout: INSTALL_TIMEOUT });
}

/** Returns what the program printed, and throws with all of it unless the program succeeds. */
export function run(cwd, program, ...args) {
  const { status, error, stdout, stderr } = attempt(cwd, program, ...args);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')}: ${error ?? status}\n${stdout}${stderr}`);
  return stdout;
}

/** Somebody's project in a new folder, with `npm install` run on the arguments. */
export function installInto(folder, ...args) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "name": "consumer", "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...args);
  return { folder, installed: (...parts) => join(folder, 'node_modules', 'freshet', ...parts) };
}

export function expectToRunMerewether({ folder }) {
  const program = join(folder, 'node_modules', '.bin', 'freshet');
  const scenario = dataPath('merewether', 'scenario.yaml');
  const summary = JSON.parse(run(folder, program, 'run', scenario, '--out', 'out', '--json'));
  expect(summary.time).toBe(1000);
  expect(Math.abs(summary.balance.error)).toBeLessThanOrEqual(1e-6);
  expect(summary.gauges).toHaveLength(5);
  expect(Math.max(...summary.gauges.map((gauge) => gauge.maxDepth))).toBeGreaterThan(0.1);
  expect(JSON.parse(readFileSync(join(folder, 'out', 'summary.json'), 'utf8'))).toEqual(summary);
  expect(existsSync(join(folder, 'out', 'maps', 'max-depth.tif'))).toBe(true);
}
