// Joins the viewer and the code of its pages into the one script that report.html and `freshet view` carry.

import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './toolchain.mjs';

await build({
  entryPoints: [join(root, 'lib/viewer/pages/main.ts')],
  outfile: join(root, 'dist/viewer/page.bundle.js'),
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  logLevel: 'warning',
});
