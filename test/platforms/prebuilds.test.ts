// `.ci/release` makes all that this needs. `.ci/run` makes only the prebuild for Windows, and runs the tests named so.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { INSTALL_TIMEOUT, installInto, REPOSITORY, run } from '../package/consumer.js';
import { freshet, runScript } from '../support/cli.js';
import { dataPath, describeWithData } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';
import { PREBUILDS, RUNTIMES, runtime, WINE } from './runtimes.js';

const scratch = scratchFolder();
const MAIN = 'node_modules/freshet/dist/cli/main.js';

/** A dam break on two threads, and an error that is thrown in C++. */
const SMALL = `
  import { createRequire } from 'node:module';
  import { Flood, Raster } from 'freshet';
  const grid = { nx: 200, ny: 120, dx: 1, dy: 1, x0: 0, y0: 0 };
  const terrain = Raster.fromFunction(grid, (x, y) => 0.2 * Math.sin(x / 7) * Math.cos(y / 5));
  const depth = Raster.fromFunction(grid, (x, y) => (x + y < 150 ? 2 : 0));
  const flood = new Flood({ terrain, roughness: 0.03, initial: { depth }, threads: 2 });
  await flood.run({ until: 3 });
  const { cache } = createRequire(import.meta.url);
  const file = Object.keys(cache).find((name) => name.endsWith('.node'));
  let code;
  try { new cache[file].exports.FloodSolver({}); } catch (error) { code = error.code; }
  console.log(JSON.stringify({ file, code, simd: flood.simd, depths: [...flood.depth.data.subarray(12000, 12200)] }));
`;

/** Kills a run that has a checkpoint and five records. */
const KILLER = `
  import { spawn } from 'node:child_process';
  import { existsSync } from 'node:fs';
  const child = spawn(process.execPath, process.argv.slice(2), { stdio: 'ignore' });
  const isDue = () => ['run/checkpoint', 'depth/c.4.0.0'].every((key) => existsSync('killed/results.zarr/' + key));
  const timer = setInterval(() => isDue() && child.kill('SIGKILL'), 20);
  child.on('exit', (status, signal) => (clearInterval(timer), console.log(signal)));
`;

let project: ReturnType<typeof installInto>;
let here: { simd: string; depths: number[] };

beforeAll(() => {
  const flags = ['--json', '--ignore-scripts', '--pack-destination', scratch.folder];
  const tarball =
    process.env.FRESHET_TARBALL ??
    scratch.path(JSON.parse(run(REPOSITORY, 'npm', 'pack', ...flags))[0].filename);
  project = installInto(scratch.path('project'), tarball, '--ignore-scripts');
  writeFileSync(join(project.folder, 'small.mjs'), SMALL);
  writeFileSync(join(project.folder, 'killer.mjs'), KILLER);
  here = JSON.parse(runScript(SMALL).stdout);
}, INSTALL_TIMEOUT);

function expectToRunSmall([program, ...args], prebuild, simd = here.simd) {
  const there = JSON.parse(run(project.folder, program, ...args, 'small.mjs'));
  expect(there.file.replaceAll('\\', '/')).toContain(`node_modules/freshet/prebuilds/${prebuild}`);
  expect(there).toMatchObject({ code: 'INVALID_ARGUMENT', simd });
  expect(Math.max(...there.depths.map((depth, k) => Math.abs(depth - here.depths[k])))).toBeLessThan(1e-3);
}

test.each(PREBUILDS)('the tarball holds %s, with its vector kernels', (prebuild) => {
  const bytes = readFileSync(project.installed('prebuilds', prebuild));
  // The names of classes are kept for typeid.
  for (const set of prebuild.includes('arm64') ? ['baseline'] : ['baseline', 'avx2', 'avx512'])
    expect(bytes.includes(`${set}11BandSweeperIfE`)).toBe(true);
});

test.each(Object.keys(RUNTIMES))('%s floods as the build here does', (name) => {
  const { node, prebuild } = RUNTIMES[name];
  expectToRunSmall(node, prebuild, name.includes('arm64') ? 'baseline' : here.simd);
});

test.each(['linux-x64', 'linux-arm64'])('%s needs nothing but glibc 2.28', (name) => {
  const path = project.installed('prebuilds', RUNTIMES[name].prebuild);
  const listing = run(REPOSITORY, 'readelf', '--wide', '--dynamic', '--version-info', path);
  const minors = [...listing.matchAll(/GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor));
  expect(minors).not.toEqual([]);
  expect(Math.max(...minors)).toBeLessThanOrEqual(28);
  expect(listing).not.toMatch(/libstdc\+\+|libgcc_s/);
});

describe('win32-x64', () => {
  const { node, prebuild } = RUNTIMES['win32-x64'];

  test('loads in a host that is not named node.exe', () => {
    copyFileSync(runtime('windows', 'node.exe'), scratch.path('host.exe'));
    expectToRunSmall([WINE, scratch.path('host.exe')], prebuild);
  });

  describeWithData('merewether', 'on Merewether', () => {
    test(
      'resumes after a kill, and ends within 1 mm of Linux at each gauge',
      () => {
        const scenario = dataPath('merewether', 'scenario.yaml');
        const command = [MAIN, 'run', `Z:${scenario}`, '--out', 'killed', '--resume', '--json'];
        expect(run(project.folder, ...node, 'killer.mjs', ...command).trim()).toBe('SIGKILL');
        const there = JSON.parse(run(project.folder, ...node, ...command));
        const linux = JSON.parse(freshet('run', scenario, '--out', scratch.path('linux'), '--json').stdout);
        expect(there).toMatchObject({ time: 1000, simd: linux.simd });
        expect(there.gauges).toHaveLength(5);
        for (const [k, { maxDepth }] of linux.gauges.entries())
          expect(Math.abs(there.gauges[k].maxDepth - maxDepth)).toBeLessThan(1e-3);
      },
      INSTALL_TIMEOUT,
    );
  });
});
