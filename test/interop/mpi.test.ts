import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, expect, test } from '@jest/globals';
import { Raster, Results, writeRaster } from '../../lib/index.js';
import { cutsFor } from '../../lib/scenario/flood/bands.js';
import { freshet, MAIN, ROOT } from '../support/cli.js';
import { baseOptions, SAMPLES, STRUCTURES } from '../support/features.js';
import { box, noise } from '../support/floods.js';
import { mpirunFlags } from '../support/mpi.mjs';
import { dataPath, describeWithData, describeWithProgram } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const command = (ranks, file, out, ...flags) => [
  ...mpirunFlags(ranks),
  process.execPath,
  MAIN,
  'run',
  file,
  '--out',
  path(out),
  '--mpi',
  ...flags,
];
const mpirun = (...args) => spawnSync('mpirun', command(...args), { encoding: 'utf8', timeout: 110_000 });
const scenarioOf = (name, options) => write(`${name}.json`, JSON.stringify(options));
const summaryOf = (out) => JSON.parse(readFileSync(path(out, 'summary.json'), 'utf8'));
const bytesOf = ({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);

async function expectSame(out, alone) {
  const [one, split] = [alone, out].map(summaryOf);
  for (const key of ['time', 'steps', 'cells', 'grid', 'gauges', 'warnings', 'failures'])
    expect([key, split[key]]).toEqual([key, one[key]]);
  const near = (numbers) =>
    Object.fromEntries(
      Object.entries(numbers).map(([key, value]) => [
        key,
        typeof value === 'number' ? expect.closeTo(value, 11 - Math.log10(1 + Math.abs(value))) : value,
      ]),
    );
  for (const key of ['balance', 'sedimentBalance']) expect(split[key]).toEqual(one[key] && near(one[key]));
  for (const key of ['exchanges', 'hydrographs']) expect(split[key]).toEqual(one[key].map(near));
  const files = ['gauges.csv', ...readdirSync(path(alone, 'maps')).map((name) => `maps/${name}`)];
  expect(
    files.filter((name) => !readFileSync(path(out, name)).equals(readFileSync(path(alone, name)))),
  ).toEqual([]);
  const stores = await Promise.all([alone, out].map((name) => Results.open(path(name))));
  expect(stores[1].times).toEqual(stores[0].times);
  for (const name of ['change.depth', 'nearlyDryCells'])
    expect(stores[1].series(name)).toEqual(stores[0].series(name));
  for (const index of [0, 1, -2, -1]) {
    const [a, b] = await Promise.all(stores.map((results) => results.read(index)));
    const [ours, theirs] = [a, b].map(({ depth, qx, qy, fields }) => ({ depth, qx, qy, ...fields }));
    expect(Object.keys(ours).filter((field) => !bytesOf(ours[field]).equals(bytesOf(theirs[field])))).toEqual(
      [],
    );
    const levels = await Promise.all(stores.map((results) => results.readField('level', index)));
    expect(bytesOf(levels[0]).equals(bytesOf(levels[1]))).toBe(true);
  }
}

async function expectSameOn(counts, file, name) {
  expect(freshet('run', file, '--out', path(name))).toMatchObject({ status: 0 });
  for (const ranks of counts) {
    expect(mpirun(ranks, file, `${name}-${ranks}`, '--threads', ranks === 3 ? '2' : '1')).toMatchObject({
      status: 0,
    });
    expect(summaryOf(`${name}-${ranks}`).ranks).toBe(ranks);
    await expectSame(`${name}-${ranks}`, name);
  }
}

const GRID = { nx: 300, ny: 101, dx: 0.7, dy: 1.1, x0: 500_000.1, y0: 5_600_000.3 };
const at = (i, j) => [GRID.x0 + i * GRID.dx, GRID.y0 + j * GRID.dy];
const raster = (name, valueAt) =>
  writeRaster(
    path(name),
    Raster.fromFunction(GRID, (x, y) => valueAt((x - GRID.x0) / GRID.dx, (y - GRID.y0) / GRID.dy)),
  );

/** Every list of cells and faces here crosses the cuts between ranks. */
const EVERYTHING = {
  terrain: 'hills.tif',
  edits: [{ polygons: box(...at(100, 20), ...at(110, 60)), raise: 1 }],
  roughness: { default: 'rough.tif', zones: [{ polygons: box(...at(0, 40), ...at(50, 70)), value: 0.02 }] },
  initial: { level: 301.3 },
  boundaries: [
    {
      side: 'west',
      type: 'discharge',
      value: [
        [0, 0],
        [20, 60],
      ],
    },
    { line: [at(300, 0), at(300, 80)], type: 'normal-depth' },
    { side: 'north', type: 'level', value: 302 },
  ],
  inflows: [
    {
      polygon: box(...at(60, 5), ...at(64, 95)),
      discharge: [
        [0, 5],
        [40, -5],
      ],
    },
    { zone: 'zone.tif', discharge: 1 },
  ],
  rain: { mmPerHour: 'rain.tif' },
  roofs: 'holes',
  infiltration: { greenAmpt: { conductivity: 1e-5, suction: 0.1, moistureDeficit: 0.3 } },
  coriolis: { latitude: 50 },
  gauges: [10, 50, 90].map((j) => ({ x: at(200.5, j)[0], y: at(0, j + 0.5)[1] })),
  gaugeInterval: 3,
  hydrographs: [{ line: [at(150, 0), at(180, 101)] }],
  duration: 40,
  output: { every: 10 },
};

test('bands have about equally many valid cells', () => {
  expect(cutsFor([...Array(40).fill(1), ...Array(20).fill(10)], 3)).toEqual([0, 44, 52, 60]);
  expect(cutsFor([100, ...Array(13).fill(0)], 3)).toEqual([0, 4, 8, 14]);
});

describeWithProgram(['test', '-f', `${ROOT}build-mpi/Release/freshet-mpi.node`], 'over MPI', () => {
  test('a terrain in degrees and feet is split as it runs alone', async () => {
    const grid = { nx: 60, ny: 40, dx: 1e-4, dy: 1e-4, x0: 5.5, y0: 50.6, crs: 'EPSG:4326' };
    await writeRaster(
      path('degrees.tif'),
      Raster.fromFunction(grid, (x, y) => 50 + Math.sin(3000 * x) + 900 * (y - 50.6)),
    );
    await writeRaster(
      path('cover.tif'),
      Raster.fromFunction(grid, (x) => (x < 5.503 ? 0.03 : 0.1)),
    );
    const keys = {
      roughness: 'cover.tif',
      rain: { mmPerHour: 90 },
      duration: 60,
      output: { every: 20 },
      mapsOn: 'source',
    };
    await expectSameOn(
      [2],
      scenarioOf('degrees', { terrain: { file: 'degrees.tif', unit: 'ft' }, ...keys }),
      'degrees',
    );
  });

  beforeAll(async () => {
    const isHole = (i, j) => Math.hypot(i - 130, j - 50) < 9 || (i > 20 && i < 40 && j < 30);
    await raster('hills.tif', (i, j) =>
      isHole(i, j) ? Number.NaN : 302 - i / 200 + 0.3 * Math.sin(i / 9) * Math.cos(j / 5) - j / 300,
    );
    await raster('rough.tif', (_, j) => 0.03 + j / 5000);
    await raster('rain.tif', (_, j) => 3 * j);
    await raster('zone.tif', (i) => Number(i > 250 && i < 253));
  });

  test('all that can be split gives the bits of one process', () =>
    expectSameOn([1, 3, 4], scenarioOf('everything', EVERYTHING), 'everything'));

  const sample = (key, name) => ({ [key]: SAMPLES[key].value ?? SAMPLES[key].values[name] });
  const structures = (...types) => types.map((type) => ({ type, ...STRUCTURES[type] }));

  test.each([
    [
      'structures',
      {
        structures: [
          ...structures(...Object.keys(STRUCTURES).filter((type) => type !== 'gate')),
          {
            type: 'terrain-change',
            polygons: box(26, 2, 30, 22),
            frames: [0, 2].map((time) => ({ time, terrain: `small-${time}.tif` })),
          },
        ],
        ...sample('turbulence', 'constant'),
        ...sample('wallRoughness'),
        ...sample('wind'),
      },
    ],
    [
      'sediment',
      {
        structures: structures('gate', 'culvert'),
        sediment: {
          ...SAMPLES.sediment.values['meyer-peter-muller'],
          boundaries: [{ name: 'boundaries[0]', supply: 0.01 }],
        },
        ...sample('turbulence', 'k-epsilon'),
        ...sample('slopeCorrection'),
        ...sample('secondaryFlow'),
        ...sample('bodyForce'),
      },
    ],
    [
      'cover',
      {
        landCover: {
          classes: 1,
          zones: [{ polygons: box(10, 3, 30, 20), class: 2 }],
          table: [
            { class: 1, roughness: 0.03, curveNumber: 95 },
            {
              class: 2,
              roughness: [
                [0.1, 0.2],
                [0.5, 0.04],
              ],
              ...SAMPLES.infiltration.values.Horton,
            },
          ],
        },
        rain: { mmPerHour: 5000 },
        roofs: box(32, 2, 36, 21),
        maps: ['hazard-uk', 'hazard-arr'],
      },
    ],
    [
      'puddles',
      {
        // The first spans all ranks and is too large to go; the second does too, and goes.
        initial: {
          zones: [box(0, 0, 4, 24), box(14, 0, 16, 24), box(26, 2, 28, 22), box(35, 2, 37, 5)].map(
            (polygons, k) => ({ polygons, depth: [1, 0.3, 0.05, 0.05][k] }),
          ),
        },
        puddles: { every: 0.5, maxVolume: 8 },
        ...sample('fluid', 'bingham'),
        ...sample('froudeCap'),
      },
    ],
  ])('so do %s, and the physics beside them', async (name, options) => {
    const { terrain, threads: _, ...base } = baseOptions();
    for (const time of [0, 2]) await writeRaster(path(`small-${time}.tif`), terrain.add(time / 10));
    const scenario = { ...base, terrain: 'small-0.tif', ...options, duration: 4, output: { every: 1 } };
    await expectSameOn([3], scenarioOf(name, scenario), name);
    if (options.puddles) expect(summaryOf(name).exchanges.at(-1).outflow).toBeCloseTo(2.3, 1);
  });

  test('so does a dry start in float64 at first order, that ends when it is steady', () => {
    const { terrain, boundaries, gauges, output } = EVERYTHING;
    const options = {
      terrain,
      boundaries: boundaries.slice(0, 2),
      gauges,
      output,
      roughness: 0.03,
      rain: { mmPerHour: 10 },
      duration: 100,
    };
    const steady = { window: 20, tolerance: 0.01 };
    return expectSameOn(
      [2],
      scenarioOf('dry', { ...options, steady, precision: 'float64', order: 1 }),
      'dry',
    );
  });

  test('so do the whole edge of an askew terrain, a pond at its corner, and rain on another grid', async () => {
    const isValid = (i, j) =>
      Math.abs(i - 150 + (j - 50) / 4) < 120 && Math.abs(j - 50 - (i - 150) / 20) < 40;
    await raster('askew.tif', (i, j) =>
      isValid(i, j) && Math.hypot(i - 130, j - 50) > 9
        ? 302 - i / 50 + Math.abs(j - 50) / 20 + 0.05 * noise(i, j)
        : Number.NaN,
    );
    const grid = { nx: 90, ny: 170, dx: 2.5, dy: 0.7, x0: GRID.x0 - 1, y0: GRID.y0 - 1 };
    await writeRaster(
      path('showers.tif'),
      Raster.fromFunction(grid, (x, y) => 3000 * noise(x, y)),
    );
    const { gauges, output } = EVERYTHING;
    const options = { terrain: 'askew.tif', roughness: 0.03, rain: { mmPerHour: 'showers.tif' }, output };
    const run = async (name, duration, side) => {
      const boundaries = [{ side, type: side === 'all' ? 'normal-depth' : 'free' }];
      await expectSameOn(
        [3],
        scenarioOf(name, { ...options, gauges: [gauges[1]], duration, boundaries }),
        name,
      );
      return summaryOf(`${name}-3`);
    };
    expect((await run('all', 30, 'all')).exchanges[0].slope).toBeGreaterThan(0.02);
    expect((await run('corner', 120, 'east')).warnings.join()).toMatch(/only a corner.*water ponds/);
  });

  test('a killed job resumes to the same bits, on as many ranks', async () => {
    const file = scenarioOf('long', { ...EVERYTHING, duration: 150 });
    const job = spawn('mpirun', command(2, file, 'resumed'), { stdio: 'ignore' });
    const records = () =>
      Results.open(path('resumed')).then(
        ({ times }) => times.length,
        () => 0,
      );
    while ((await records()) < 4) await setTimeout(10);
    spawnSync('pkill', ['-KILL', '-P', String(job.pid)]);
    await once(job, 'close');
    expect(await records()).toBeLessThan(16);
    expect(mpirun(3, file, 'resumed', '--resume')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('number of MPI ranks'),
    });
    const first = (await Results.open(path('resumed'))).series('wallSeconds')[1];
    expect(mpirun(2, file, 'resumed', '--resume')).toMatchObject({ status: 0 });
    expect((await Results.open(path('resumed'))).series('wallSeconds')[1]).toBe(first);
    freshet('run', file, '--out', path('unbroken'));
    await expectSame('resumed', 'unbroken');
  });

  test("one rank's error ends all, and one that all share is told once", async () => {
    await raster('bad.tif', (_, j) => (j > 99 ? -1 : 0.03));
    const errors = (options) => {
      const { status, stderr } = mpirun(
        2,
        scenarioOf('bad', { ...EVERYTHING, ...options }),
        'bad',
        '--overwrite',
      );
      return [status, ...stderr.match(/^error.*/gm)];
    };
    expect(errors({ roughness: 'bad.tif' })).toEqual([
      2,
      expect.stringMatching(/on rank 1: .*roughness: expected .* cell \(0, 99\)/),
    ]);
    expect(errors({ blocks: [{ polygon: box(...at(0, 0), ...at(50, 50)), cellSize: 1.4 }] })).toEqual([
      2,
      expect.stringContaining('blocks: cannot be split'),
    ]);
    const alone = freshet('run', scenarioOf('bad', { ...EVERYTHING, step: 1 }), '--out', path('failed'));
    expect(errors({ step: 1 })).toEqual([1, alone.stderr.match(/^error.*/m)[0]]);
  });

  describeWithData('merewether', 'on real terrain', () => {
    test(
      'Merewether',
      () => expectSameOn([2, 4], dataPath('merewether', 'scenario.yaml'), 'merewether'),
      300_000,
    );

    test('Malpasset', () => {
      const [terrain, depth] = ['bed', 'initial_depth'].map((name) =>
        dataPath('malpasset', `${name}_15m.asc.gz`),
      );
      const options = {
        terrain,
        roughness: 0.033,
        initial: { depth },
        duration: 2000,
        output: { every: 500 },
      };
      return expectSameOn([2, 4], scenarioOf('malpasset', options), 'malpasset');
    }, 300_000);
  });
});
