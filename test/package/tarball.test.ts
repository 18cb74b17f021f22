import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { describeWithData } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';
import { attempt, expectToRunMerewether, INSTALL_TIMEOUT, installInto, REPOSITORY, run } from './consumer.js';

const scratch = scratchFolder();

/** Prints the cubic metres that 36 mm/h leave on 100 m² in 1000 s: one. */
const RAIN = `
  const terrain = Raster.fromFunction({ nx: 10, ny: 10, dx: 1, dy: 1, x0: 0, y0: 0 }, () => 0);
  const flood = new Flood({ terrain, roughness: 0.03, rain: { mmPerHour: 36 } });
  flood.run({ until: 1000 }).then(() => console.log(flood.balance.stored));
`;
const PROGRAMS = {
  'import.mjs': `import { Flood, Raster } from 'freshet';${RAIN}`,
  'require.cjs': `const { Flood, Raster } = require('freshet');${RAIN}`,
};

function write({ folder }, name, text = PROGRAMS[name]) {
  writeFileSync(join(folder, name), text);
  return name;
}

let tarball: string;
let files: string[];
let project: ReturnType<typeof installInto>;

beforeAll(() => {
  run(scratch.folder, 'git', 'clone', '--quiet', REPOSITORY, 'clone');
  const [packed] = JSON.parse(run(scratch.path('clone'), 'npm', 'pack', '--json'));
  tarball = scratch.path('clone', packed.filename);
  files = packed.files.map((file) => file.path);
  project = installInto(scratch.path('project'), tarball, '@types/node@20');
}, INSTALL_TIMEOUT);

test('the tarball holds a prebuild and the sources to compile another, but no tests or build output', () => {
  const prebuilds = files.filter((file) => file.endsWith('.node')).map(posix.dirname);
  expect(prebuilds).toEqual([`prebuilds/${process.platform}-${process.arch}`]);
  const sources = run(REPOSITORY, 'node', 'scripts/sources.mjs');
  const needed = ['binding.gyp', 'scripts/sources.mjs', 'scripts/units.mjs', ...sources.trim().split('\n')];
  expect(files).toEqual(expect.arrayContaining(needed));
  expect(files.filter((file) => /(^|\/)test\/|^build|^dist\/\./.test(file))).toEqual([]);
});

test('it installs without compiling', () => {
  expect(existsSync(project.installed('build'))).toBe(false);
});

test.each(Object.keys(PROGRAMS))('%s runs a model', (name) => {
  expect(Number(run(project.folder, process.execPath, write(project, name)))).toBeCloseTo(1, 5);
});

test('every entry point can be required, and its declarations satisfy a strict compiler', () => {
  const { exports } = JSON.parse(readFileSync(project.installed('package.json'), 'utf8'));
  const names = Object.keys(exports)
    .filter((subpath) => !subpath.endsWith('.json'))
    .map((subpath) => posix.join('freshet', subpath));
  for (const name of names) run(project.folder, process.execPath, '--eval', `require('${name}')`);

  const program = [
    ...names.map((name, k) => `export * as entry${k} from '${name}';`),
    PROGRAMS['import.mjs'],
    '// @ts-expect-error: a misspelt option is a type error',
    'new Flood({ terrain, roughness: 0.03, rian: { mmPerHour: 36 } });',
  ];
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    noEmit: true,
    module: 'nodenext',
    lib: ['es2023'],
    types: ['node'],
  };
  const config = { compilerOptions, files: [write(project, 'typed.mts', program.join('\n'))] };
  write(project, 'tsconfig.json', JSON.stringify(config));
  run(project.folder, process.execPath, join(REPOSITORY, 'node_modules', 'typescript', 'bin', 'tsc'));
});

test('an application that esbuild has bundled finds the addon', () => {
  const flags = [
    '--bundle',
    '--platform=node',
    '--format=esm',
    '--splitting',
    '--outdir=bundle',
    '--out-extension:.js=.mjs',
  ];
  run(
    project.folder,
    join(REPOSITORY, 'node_modules', '.bin', 'esbuild'),
    write(project, 'import.mjs'),
    ...flags,
  );
  expect(Number(run(project.folder, process.execPath, 'bundle/import.mjs'))).toBeCloseTo(1, 5);
});

test('without an addon the error lists the fixes', () => {
  const broken = installInto(scratch.path('broken'), tarball, '--ignore-scripts');
  rmSync(broken.installed('prebuilds'), { recursive: true });
  const { status, stderr } = attempt(broken.folder, process.execPath, write(broken, 'import.mjs'));
  expect(status).toBe(1);
  expect(stderr).toMatch(/Possible fixes:\n.*npm rebuild freshet/);
  expect(stderr).toContain('ADDON_MISSING');
});

describeWithData('merewether', 'the installed command', () => {
  test('runs Merewether', () => {
    expectToRunMerewether(project);
  });

  test('runs Merewether when install scripts were not allowed', () => {
    expectToRunMerewether(installInto(scratch.path('unscripted'), tarball, '--ignore-scripts'));
  });
});
