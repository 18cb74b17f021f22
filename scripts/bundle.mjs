// Writes the JavaScript of dist/; tsc writes only the declarations. Node takes longer to find and link some hundred
// small modules than to run them, so they are joined into a few.

import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { manifestOf } from './run.mjs';
import { root } from './toolchain.mjs';

const lib = join(root, 'lib');
const { exports, bin, dependencies, peerDependencies } = manifestOf(root);
const outputs = [
  ...Object.values(exports).flatMap((entry) => entry.default ?? []),
  ...Object.values(bin),
  'dist/ensemble/member-main.js',
  'dist/cli/file-schemas.js',
  // Tests and benchmarks reach these from other processes.
  'dist/interop/wolf/index.js',
  'dist/results/index.js',
  'dist/report/index.js',
  'dist/scenario/index.js',
];
const common = { bundle: true, target: 'es2022', logLevel: 'warning' };

rmSync(join(root, 'dist/chunks'), { recursive: true, force: true });
await build({
  ...common,
  entryPoints: outputs.map((file) => join(root, file.replace('dist', 'lib').replace(/js$/, 'ts'))),
  outdir: join(root, 'dist'),
  outbase: lib,
  // As deep as the folders of lib/, whose code finds the package's root from its own URL.
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  platform: 'node',
  // Every entry needs zod at once, and it has a hundred modules of its own.
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== 'zod'),
  // Messages name the class of a value.
  keepNames: true,
});
copyFileSync(join(root, 'node_modules/zod/LICENSE'), join(root, 'dist/chunks/zod.LICENSE'));

const { jsonSchemas } = await import('../dist/cli/file-schemas.js');
for (const [name, schema] of Object.entries(await jsonSchemas()))
  writeFileSync(join(root, 'dist', name), JSON.stringify(schema));

// The one script that report.html and `freshet view` carry.
await build({
  ...common,
  entryPoints: [join(lib, 'viewer/pages/main.ts')],
  outfile: join(root, 'dist/viewer/page.bundle.js'),
  minify: true,
  format: 'iife',
});
