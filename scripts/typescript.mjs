import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.mjs';
import { root } from './toolchain.mjs';

const STAMP = join(root, 'dist', '.built-from');

function describeInputs() {
  const sources = readdirSync(join(root, 'lib'), { recursive: true }).map((file) => join('lib', file));
  return [...sources.sort(), 'tsconfig.json', 'package.json', 'package-lock.json']
    .map((file) => `${file} ${statSync(join(root, file)).mtimeMs}`)
    .join('\n');
}

/** Compiles lib/ unless no file has changed, which even an incremental tsc takes seconds to find out. */
export async function buildTypeScript() {
  const inputs = describeInputs();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === inputs) return;
  rmSync(STAMP, { force: true });
  await run('Compiling the TypeScript', ['npm', 'run', '--silent', 'prepare']);
  writeFileSync(STAMP, inputs);
}
