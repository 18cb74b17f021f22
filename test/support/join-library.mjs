// Before jest runs, joins lib/ into few modules, with an entry for each that a test imports. Every test file loads the
// library anew, and jest takes longer over its several hundred modules than most files do over their tests.

import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));

export default async function joinLibrary() {
  const tests = readdirSync(join(root, 'test'), { recursive: true }).filter((name) =>
    /\.(ts|mjs)$/.test(name),
  );
  const imported = tests.flatMap((name) =>
    [...readFileSync(join(root, 'test', name), 'utf8').matchAll(/from '(?:\.\.\/)+(lib\/[\w/-]+)\.js'/g)].map(
      ([, path]) => path,
    ),
  );
  const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const outdir = join(root, 'dist/.tested');
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: [...new Set(imported)].map((path) => join(root, `${path}.ts`)),
    ...{ outdir, outbase: join(root, 'lib'), bundle: true, splitting: true, format: 'esm', platform: 'node' },
    ...{ target: 'es2022', keepNames: true, logLevel: 'warning' },
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== 'zod'),
    // The code finds the package's root from the depth of the folders of lib/.
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(root, 'lib/core/index.ts')).href) },
  });
}
