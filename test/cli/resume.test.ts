import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { Raster, Results, readRaster, writeRaster } from '../../lib/index.js';
import { freshet, MAIN } from '../support/cli.js';
import { box, gridOf, largestGap, noise } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const KILLS = 20;

const SCENARIO = {
  terrain: 'dem.tif',
  roughness: 0.03,
  inflows: [{ circle: { x: 10, y: 20, radius: 4 }, discharge: 15 }],
  boundaries: [{ side: 'east', type: 'free' }],
  gauges: [{ x: 30, y: 20 }],
  hydrographs: [
    {
      line: [
        [60, 0],
        [55, 40],
      ],
    },
  ],
  injectors: [{ use: 'breach', zone: box(40, 10, 42, 20), start: 30, duration: 30, sill: 0, every: 3 }],
  duration: 120,
  output: { every: 2 },
  threads: 1,
};

let whole: Results;
let milliseconds: number;

beforeAll(async () => {
  await writeRaster(
    path('dem.tif'),
    Raster.fromFunction(gridOf(80, 40), (x, y) => (x > 40 && x < 42 ? 2 : noise(x, y) / 10)),
  );
  expect(freshet('run', write('dyke.json', JSON.stringify(SCENARIO)), '--out', path('whole')).status).toBe(0);
  whole = await Results.open(path('whole', 'results.zarr'));
  milliseconds = 1000 * whole.series('wallSeconds').at(-1);
});

/** Every file but the store and the two that tell how long the run took. */
function filesIn(folder) {
  const names = [
    'gauges.csv',
    'hydrographs.csv',
    ...readdirSync(path(folder, 'maps')).map((name) => `maps/${name}`),
  ];
  return Object.fromEntries(
    names
      .filter((name) => !name.endsWith('.partial'))
      .map((name) => [name, readFileSync(path(folder, name)).toString('base64')]),
  );
}

async function expectRecordsOfWhole(folder) {
  const results = await Results.open(path(folder, 'results.zarr'));
  expect(results.times).toEqual(whole.times.slice(0, results.times.length));
  for (const index of results.times.keys()) {
    const [ours, theirs] = await Promise.all([results, whole].map((store) => store.read(index)));
    expect(ours.balance).toEqual(theirs.balance);
    for (const name of ['depth', 'qx', 'qy'])
      expect(Buffer.from(ours[name].data.buffer).equals(Buffer.from(theirs[name].data.buffer))).toBe(true);
  }
  return results.times.length;
}

test(`killed at ${KILLS} random moments, the store opens whole and the run resumes to the same bits`, async () => {
  for (let kills = 0, round = 0; kills < KILLS; round++) {
    const folder = `killed-${round}`;
    for (let status = null; status === null; ) {
      const child = spawn(process.execPath, [
        MAIN,
        'run',
        path('dyke.json'),
        '--out',
        path(folder),
        '--resume',
      ]);
      const ended = once(child, 'exit');
      await Promise.race([once(child.stderr, 'data'), ended]);
      const timer =
        kills < KILLS && setTimeout(() => child.kill('SIGKILL'), 0.3 * milliseconds * noise(kills, round));
      [status] = await ended;
      clearTimeout(timer || undefined);
      if (status === null) kills++;
      else expect(status).toBe(0);
      if (existsSync(path(folder, 'results.zarr'))) await expectRecordsOfWhole(folder);
    }
    expect(await expectRecordsOfWhole(folder)).toBe(61);
    expect(filesIn(folder)).toEqual(filesIn('whole'));
  }
}, 400_000);

test('a changed scenario is not resumed, and its results stay', () => {
  const changed = write(
    'changed.json',
    JSON.stringify({ ...SCENARIO, injectors: [{ ...SCENARIO.injectors[0], sill: 1 }] }),
  );
  expect(freshet('run', changed, '--out', path('whole'), '--resume')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/set-up has changed: injectors/),
  });
  expect(existsSync(path('whole', 'maps', 'max-depth.tif'))).toBe(true);
});

test('a scenario starts from a record of another', async () => {
  const next = {
    terrain: 'dem.tif',
    roughness: 0.03,
    initial: { results: 'whole/results.zarr', time: 19.9 },
    duration: 1e-3,
    output: { every: 1 },
  };
  expect(freshet('run', write('next.json', JSON.stringify(next)), '--out', path('next')).status).toBe(0);
  const { data } = await readRaster(path('next', 'maps', 'final-depth.tif'));
  expect(largestGap(data, (await whole.read(10)).depth.data)).toBeLessThan(1e-3);
});
