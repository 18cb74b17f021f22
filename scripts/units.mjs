// What the compiler is given, in every build. Headers and templates take most of its time, so each folder of native/
// is joined into one file. Only the sources of an instruction set stand alone.
//
// Usage: node scripts/units.mjs flags | definitions | files FOLDER
// The last writes the joined files into FOLDER, and prints what is to be compiled.

import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nativeSources } from './sources.mjs';
import { root } from './toolchain.mjs';

/** For GCC and Clang. Instruction sets are chosen at run time, so no -march belongs here. */
export const FLAGS = ['-fno-math-errno', '-fno-trapping-math'];

export const DEFINITIONS = [
  'NAPI_VERSION=8',
  'NAPI_CPP_EXCEPTIONS',
  'NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED',
  'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
  'NOMINMAX',
];

const OF_ONE_SET = /\/(avx2|avx512|baseline|scalar)\.cpp$/;

/** A build for this machine leaves out the sweeps that its processor cannot run, unless FRESHET_EVERY_SET is set. */
export function leavesOutAvx512() {
  if (process.env.FRESHET_EVERY_SET || process.platform !== 'linux' || !existsSync('/proc/cpuinfo'))
    return false;
  return !/\bavx512f\b/.test(readFileSync('/proc/cpuinfo', 'latin1'));
}

/** Each has a `name` and its `sources`. The largest come first, so that no core is left alone with one at the end. */
export function units(withoutAvx512 = false) {
  const byName = new Map();
  for (const source of nativeSources()) {
    if (withoutAvx512 && source.endsWith('/avx512.cpp')) continue;
    const name = OF_ONE_SET.test(source) ? source : source.split('/')[1];
    byName.set(name, [...(byName.get(name) ?? []), source]);
  }
  // The source of an instruction set is a few lines that include the headers beside it.
  const weightOf = ({ name, sources }) =>
    (OF_ONE_SET.test(name)
      ? readdirSync(join(root, name, '..')).map((file) => join(name, '..', file))
      : sources
    ).reduce((sum, file) => sum + statSync(join(root, file)).size, 0);
  return Array.from(byName, ([name, sources]) => ({ name, sources })).sort(
    (a, b) => weightOf(b) - weightOf(a),
  );
}

/** The file to compile. A joined one is written into `folder`, unless it is there already. */
export function fileOf({ name, sources }, folder) {
  if (OF_ONE_SET.test(name)) return name;
  // Clang's analyser looks into included sources only from a file that has "UnifiedSource" in its name.
  const file = `${folder}/UnifiedSource_${name}.cpp`;
  const path = resolve(root, file);
  const text = sources.map((source) => `#include "${source.replace('native/', '')}"\n`).join('');
  mkdirSync(resolve(root, folder), { recursive: true });
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
  return file;
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const [what, folder] = process.argv.slice(2);
  const without = leavesOutAvx512();
  const flags = [...FLAGS, ...(without ? ['-DFRESHET_WITHOUT_AVX512'] : [])];
  const lines =
    { flags, definitions: DEFINITIONS }[what] ?? units(without).map((unit) => fileOf(unit, folder));
  console.log(lines.join('\n'));
}
