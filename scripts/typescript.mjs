// Writes dist/. As a program, it is npm's prepare step. Types are not checked here: `npm run lint` does that.

import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run, tool } from './run.mjs';
import { root } from './toolchain.mjs';

function describeInputs() {
  const sources = readdirSync(join(root, 'lib'), { recursive: true }).map((file) => join('lib', file));
  return [...sources.sort(), 'tsconfig.json', 'package.json', 'package-lock.json', 'scripts/bundle.mjs']
    .map((file) => `${file} ${statSync(join(root, file)).mtimeMs}`)
    .join('\n');
}

/** Does the work unless no file has changed, which even an incremental tsc takes seconds to find out. */
async function renew(name, work) {
  const [stamp, inputs] = [join(root, 'dist', `.${name}-from`), describeInputs()];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs) return;
  rmSync(stamp, { force: true });
  await work();
  writeFileSync(stamp, inputs);
}

const bundle = () => run('Bundling the JavaScript', [process.execPath, 'scripts/bundle.mjs']);

async function declare() {
  const tsc = [...tool('typescript', 'tsc'), '--noCheck', '--incremental', '--tsBuildInfoFile'];
  await run('Writing the types', [...tsc, 'dist/.tsbuildinfo', '-p', '.']);
  await run("Writing the viewer's types", [...tsc, 'dist/.viewer.tsbuildinfo', '-p', 'lib/viewer']);
}

export const buildTypeScript = ({ types }) =>
  Promise.all([renew('bundled', bundle), types && renew('declared', declare)]);

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) await buildTypeScript({ types: true });
