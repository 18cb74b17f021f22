import { mkdirSync, rmSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { runEnsemble } from '../../lib/ensemble/index.js';
import { writeNetcdf } from '../../lib/formats/index.js';
import { Flood, Raster, Results, writeRaster } from '../../lib/index.js';
import { Mesh, writeMesh } from '../../lib/mesh/index.js';
import { loadScenario, runScenario } from '../../lib/scenario/index.js';
import { box } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const crs = 'EPSG:32632';
const GRID = { nx: 16, ny: 12, dx: 100, dy: 100, x0: 501_030, y0: 5_601_070, crs };
const RADAR = { nx: 8, ny: 8, dx: 500, dy: 500, x0: 500_000, y0: 5_600_000, crs };
const terrain = Raster.fromFunction(
  GRID,
  (x, y) => (x - 501_000) / 200 + Math.sin(x / 170) * Math.cos(y / 130),
);
const [FRAMES, STEP] = [60, 300];
const duration = FRAMES * STEP;

/** In mm/h. The first 100 minutes are dry, so steps there are as long as they get, and cross many frames. */
const ratesOf = (frame) =>
  Int32Array.from({ length: 64 }, (_, cell) => (frame < 20 ? 0 : (7 * frame + 11 * cell) % 40));

function writeRadar(name, frames, rates = ratesOf) {
  const list = (key, values, units) => ({
    ...{ name: key, dimensions: [key], attributes: { units } },
    values: Float64Array.from(values),
  });
  const centres = (from) => Array.from({ length: 8 }, (_, k) => from + 250 + 500 * k);
  const times = frames.map((frame) => STEP * frame);
  const variables = [
    list('x', centres(RADAR.x0), 'm'),
    list('y', centres(RADAR.y0), 'm'),
    list('time', times, 'seconds since 2021-07-14'),
    { name: 'crs', dimensions: [], attributes: { epsg: 32632 }, values: Int32Array.of(0) },
    {
      ...{ name: 'rain', dimensions: ['time', 'y', 'x'], attributes: { units: 'mm/h', grid_mapping: 'crs' } },
      values: Int32Array.from(frames.flatMap((frame) => [...rates(frame)])),
    },
  ];
  return writeNetcdf(path(name), {
    dimensions: { x: 8, y: 8, time: frames.length },
    attributes: {},
    variables,
  });
}

const upTo = (count) => Array.from({ length: count }, (_, k) => k);
async function writeFolder(name) {
  mkdirSync(path(name));
  for (const k of upTo(FRAMES / 4))
    await writeRadar(
      `${name}/${k}.nc`,
      upTo(4).map((frame) => 4 * k + frame),
    );
}

const common = { roughness: 0.05, boundaries: [{ side: 'west', type: 'free' }], threads: 1 };
const scenarioFile = (file, more = {}) =>
  write(
    'scenario.json',
    JSON.stringify({
      ...{ terrain: 'ground.tif', rain: { netcdf: { file, stamp: 'start' } }, duration },
      ...{ output: { every: duration / 2, exact: true }, ...common, ...more },
    }),
  );
const run = async (file, out, more = {}) =>
  runScenario(await loadScenario(file), { out: path(out), report: false, ...more });
const lastDepth = async (out) => [...(await (await Results.open(path(out))).readField('depth', -1)).data];

const outline = box(501_030, 5_601_070, 502_630, 5_602_270);
const mesh = Mesh.triangulate(outline, { edgeLength: 150 });

beforeAll(async () => {
  await writeRaster(path('ground.tif'), terrain);
  await writeMesh(path('mesh.nc'), mesh);
  await writeRadar('one.nc', upTo(FRAMES));
  await writeFolder('many');
});

test.each([
  ['a raster', 'one.nc', {}],
  ['a raster, from many files', 'many', {}],
  ['a raster with a fixed step', 'one.nc', { step: 7 }],
  ['subgrid terrain', 'one.nc', { cellSize: 200 }],
  ['blocks', 'one.nc', { blocks: [{ polygon: box(501_830, 5_601_070, 502_630, 5_602_270), cellSize: 200 }] }],
  ['a mesh', 'one.nc', { mesh: 'mesh.nc' }],
])(
  'rain that is read as needed gives the bits of rain that is held whole, on %s',
  async (name, file, more) => {
    const frames = upTo(FRAMES + 1).map((frame) => ({
      time: STEP * frame,
      mmPerHour: new Raster(RADAR, Float32Array.from(ratesOf(frame % FRAMES))),
    }));
    const whole = new Flood({
      ...{ terrain, rain: { frames, interpolation: 'step' }, ...common, ...more },
      ...('mesh' in more && { mesh }),
    });
    await whole.run({ until: duration, every: duration / 2 });
    const { steps, balance } = await run(scenarioFile(file, more), name);
    expect(balance.rain).toBeGreaterThan(1e5);
    expect({ steps, balance }).toEqual({ steps: whole.steps, balance: whole.balance });
    expect(await lastDepth(name)).toEqual([...whole.depth.data]);
  },
);

test('a frame that changes stops the run, which resumes to the same bits once it is back', async () => {
  await writeFolder('changing');
  const file = scenarioFile('changing');
  const expected = await run(file, 'straight');
  const scenario = await loadScenario(file);
  await writeRadar('changing/12.nc', [48, 49, 50, 51], () => ratesOf(21));
  await expect(runScenario(scenario, { out: path('stopped'), report: false })).rejects.toThrow(
    /12\.nc: the frame from 2021-07-14 04:00.* has changed since/,
  );
  expect((await Results.open(path('stopped'))).times).toEqual([0, duration / 2]);
  await expect(run(file, 'stopped', { resume: true })).rejects.toThrow('the set-up has changed: rain');
  rmSync(path('changing'), { recursive: true });
  await writeFolder('changing');
  expect((await run(file, 'stopped', { resume: true })).balance).toEqual(expected.balance);
  expect(await lastDepth('stopped')).toEqual(await lastDepth('straight'));
});

test('the memory estimate counts the frames of the longest step, however long the run is', async () => {
  const bytes = async (seconds) => {
    const { simulation } = await loadScenario(scenarioFile('one.nc', { duration: seconds }));
    return Number.parseFloat(/Memory: (.*) kB/.exec(simulation.describe().join('\n'))[1]);
  };
  expect(await bytes(duration)).toBe(await bytes(duration / 2));
  expect(await bytes(duration)).toBeGreaterThan(await bytes(STEP));
});

test("an ensemble's members have the rain of a single run, and are kept while that is the same", async () => {
  const scenario = scenarioFile('one.nc');
  const options = {
    scenario,
    out: path('ensemble'),
    members: [{ name: 'same', options: { roughness: 0.05 } }],
  };
  expect((await runEnsemble(options)).members).toMatchObject([{ status: 'done' }]);
  await run(scenario, 'single');
  expect(await lastDepth('ensemble/same')).toEqual(await lastDepth('single'));
  expect((await runEnsemble(options)).members).toMatchObject([{ status: 'kept' }]);
});
