// `npm run prebuilds [-- TARGET...]`: cross-compiles the addon into prebuilds/. Zig's Clang does it, as it brings the
// C and C++ libraries of every target. It also keeps the objects, so only what has changed is compiled again.

import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { installDependencies } from './dependencies.mjs';
import { showProgress } from './progress.mjs';
import { run } from './run.mjs';
import { digestOfSources, dropStalePrebuilds, stamp } from './stamps.mjs';
import { root } from './toolchain.mjs';
import { DEFINITIONS, FLAGS, fileOf, units } from './units.mjs';

const ZIG_VERSION = '0.17.0';
const FOLDER = 'build-cross';

/** Zig's name for each, and where node-gyp-build looks for it. */
const TARGETS = {
  'win32-x64': ['x86_64-windows-gnu', 'win32-x64/freshet.node'],
  'darwin-arm64': ['aarch64-macos.11.0', 'darwin-arm64/freshet.node'],
  'darwin-x64': ['x86_64-macos.11.0', 'darwin-x64/freshet.node'],
  'linux-x64': ['x86_64-linux-gnu.2.28', 'linux-x64/freshet.glibc.node'],
  'linux-arm64': ['aarch64-linux-gnu.2.28', 'linux-arm64/freshet.glibc.node'],
  'linux-x64-musl': ['x86_64-linux-musl', 'linux-x64/freshet.musl.node'],
};

const COMPILE = [
  '-std=c++20',
  '-O3',
  '-g0',
  '-fPIC',
  '-fvisibility=hidden',
  '-fomit-frame-pointer',
  '-fno-stack-protector',
  // As GCC does unasked.
  '-ffp-contract=fast',
  ...FLAGS,
  ...['NDEBUG', 'BUILDING_NODE_EXTENSION', ...DEFINITIONS].map((name) => `-D${name}`),
  '-Inative',
  `-I${FOLDER}`,
  ...['-isystem', 'node_modules/node-api-headers/include', '-isystem', 'node_modules/node-addon-api'],
];

const LINK = {
  win32: [],
  darwin: ['-undefined', 'dynamic_lookup'],
  // The addon has a C++ library of its own, whose names must not meet those of Node's.
  linux: [`-Wl,--version-script=${FOLDER}/exports.map`],
};

/** The program that ZIG names, or else the one from its makers' Python package. */
async function findZig() {
  if (process.env.ZIG) return [process.env.ZIG];
  const home = join(root, FOLDER, `zig-${ZIG_VERSION}`);
  const program = join(home, 'ziglang', 'zig');
  if (!existsSync(program)) {
    const advice = `That needs Python with pip. Or install Zig ${ZIG_VERSION} yourself, and name its program in ZIG.`;
    const flags = ['--quiet', '--disable-pip-version-check', '--root-user-action=ignore', '--target', home];
    await run('Installing Zig', ['python3', '-m', 'pip', 'install', ...flags, `ziglang==${ZIG_VERSION}`], {
      advice,
    });
  }
  return [program];
}

function writeLists() {
  const { symbols } = createRequire(import.meta.url)('node-api-headers');
  const functions = Object.values(symbols.v8).flat();
  const write = (name, text) => writeFileSync(join(root, FOLDER, name), text);
  write('node_api_functions.h', functions.map((name) => `FRESHET_NODE_API(${name})\n`).join(''));
  write(
    'exports.map',
    '{ global: napi_register_module_v1; node_api_module_get_api_version_v1; local: *; };\n',
  );
}

async function build(zig, name) {
  const [triple, file] = TARGETS[name];
  const [system] = name.split('-');
  const compiler = [...zig, 'c++', '-target', triple];
  const sources = [
    ...units().map((unit) => fileOf(unit, FOLDER)),
    ...(system === 'win32' ? ['native/windows/host.cpp'] : []),
  ];
  const objectOf = (source) => join(FOLDER, name, `${source.replaceAll('/', '-')}.o`);
  mkdirSync(join(root, FOLDER, name), { recursive: true });

  const waiting = [...sources];
  const stopShowing = showProgress(
    `Compiling for ${name}`,
    () => 1 - (waiting.length + 1) / (sources.length + 1),
  );
  const work = async () => {
    for (let source = waiting.shift(); source; source = waiting.shift())
      await run(undefined, [...compiler, ...COMPILE, '-c', source, '-o', objectOf(source)]);
  };
  await Promise.all(Array.from({ length: Number(process.env.JOBS) || availableParallelism() }, work));
  stopShowing();

  const [linked, prebuild] = [join(FOLDER, name, 'freshet.node'), join(root, 'prebuilds', file)];
  const flags = ['-shared', '-O2', '-s', ...LINK[system], '-o', linked];
  await run(`Linking for ${name}`, [...compiler, ...flags, ...sources.map(objectOf)]);
  mkdirSync(dirname(prebuild), { recursive: true });
  renameSync(join(root, linked), prebuild);
}

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS);
const unknown = asked.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) {
  console.error(`There is no target "${unknown}". Choose from: ${Object.keys(TARGETS).join(', ')}.`);
  process.exit(2);
}

await installDependencies();
mkdirSync(join(root, FOLDER), { recursive: true });
const [zig, digest, made] = [await findZig(), digestOfSources(), dropStalePrebuilds()];
writeLists();
for (const name of asked) {
  const [, file] = TARGETS[name];
  if (!made.includes(file)) await build(zig, name);
  stamp(file, digest);
  console.error(`prebuilds/${file}`);
}
