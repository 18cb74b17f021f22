import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { Raster, Results } from '../../lib/index.js';
import { ResultsWriter } from '../../lib/results/index.js';
import { ROOT, runScript } from '../support/cli.js';
import { noise } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';
import {
  at,
  bytesOf,
  centre,
  createSample,
  GRID,
  groundAt,
  rasterOf,
  recordOf,
  TIMES,
  writeSample,
} from './samples.js';

const scratch = scratchFolder();
let stores = 0;
const fresh = () => scratch.path(`${stores++}.zarr`);
const sample = fresh();
beforeAll(() => writeSample(sample));

function copyOfSample(source = sample) {
  const path = fresh();
  cpSync(source, path, { recursive: true });
  return path;
}

const FIXTURE = join(ROOT, 'test/fixtures/store-format-1');

test.each([
  ['a new store', sample],
  ['the fixture of format 1', `${FIXTURE}.zarr`],
  ['the fixture, zipped by Python', `${FIXTURE}.zip`],
])('%s gives back all that was written', async (_, path) => {
  const results = await Results.open(path);
  expect([results.grid, results.times, results.attributes]).toEqual([GRID, TIMES, { title: 'Band' }]);
  for (const index of TIMES.keys()) {
    const [record, { fields, time, step, balance }] = [await results.read(index), recordOf(index)];
    expect(record).toMatchObject({ index, time, step, balance });
    for (const name of results.fieldNames) expect(bytesOf(record[name].data)).toBe(bytesOf(fields[name]));
  }
  expect([...results.series('wetTiles')]).toEqual([2, 4, 4, 2]);
  expect([...results.series('change.depth')]).toEqual([
    Number.NaN,
    ...[2, 3, 4].map((depth) => depth + 67 / 64),
  ]);
  expect(results.events).toMatchObject([{ time: 15, type: 'terrain', record: 2, data: { by: 'breach' } }]);
  const grounds = await Promise.all([3, 1, 2].map((index) => results.readTerrain(index)));
  expect(grounds.map((ground) => at(ground, 66, 3))).toEqual([50, groundAt(66), 50]);
  const map = await results.readMap('arrival-time');
  expect([map.unit, at(map, 114, 0), at(map, 139, 0)]).toEqual(['s', 114, Number.NaN]);
});

test('the checkpoint of the fixture can be resumed', async () => {
  const { writer, checkpoint } = await ResultsWriter.resume(copyOfSample(`${FIXTURE}.zarr`));
  await writer.close();
  expect(checkpoint).toEqual({ data: { record: 1 }, arrays: { counts: Uint8Array.of(1, 2, 3) } });
});

test.each([
  ['float32', 67, 65],
  ['float64', 67, 65],
  ['float64', 7, 3],
  ['float32', 5000, 1],
])('any field of %s on %i × %i cells keeps every bit', async (precision, nx, ny) => {
  const [path, grid] = [fresh(), { nx, ny, dx: 1, dy: 1, x0: 0, y0: 0 }];
  const { data } = Raster.fromFunction(
    grid,
    (x, y) => (noise(x, y) - 0.5) * 10 ** ((x % 60) - 40),
    precision,
  );
  data.set([-0, Number.NaN, Infinity]);
  const terrain = Raster.fromFunction(grid, () => 3, 'int16');
  const writer = await createSample(path, { grid, precision, terrain });
  const expected = bytesOf(data);
  await writer.append({ ...recordOf(0), fields: { tracer: data } });
  data.fill(0);
  await writer.close();
  expect(bytesOf((await (await Results.open(path)).readField('tracer', 0)).data)).toBe(expected);
});

test('a record rounded to 16 bits is within 2⁻¹⁶, and smaller', async () => {
  const path = fresh();
  const depth = rasterOf((i, j) => 1e-6 + noise(i, j)).data;
  const writer = await createSample(path);
  for (const significantBits of [undefined, 16])
    await writer.append({ ...recordOf(0), fields: { depth }, significantBits });
  await writer.close();
  const { data } = await (await Results.open(path)).readField('depth', 1);
  expect(data.some((value, cell) => Math.abs(value / depth[cell] - 1) > 2 ** -16)).toBe(false);
  const [whole, rounded] = [0, 1].map((record) => statSync(join(path, `depth/c.${record}.0.0`)).size);
  expect(rounded / whole).toBeLessThan(0.8);
});

test('a dry record is only its list of tiles, and a film counts as nearly dry', async () => {
  const path = fresh();
  const writer = await createSample(path);
  for (const film of [0, 9e-6]) {
    await writer.append({ ...recordOf(0), fields: { depth: rasterOf((i) => (i === 0 ? film : 0)).data } });
  }
  await writer.close();
  expect(statSync(join(path, 'depth/c.0.0.0')).size).toBe(6 * 16 + 4);
  expect([...(await Results.open(path)).series('nearlyDryCells')]).toEqual([0, 68]);
});

test('a reader follows a run, through more records than one file of a series holds', async () => {
  const [path, grid] = [fresh(), { nx: 2, ny: 2, dx: 1, dy: 1, x0: 0, y0: 0 }];
  const writer = await createSample(path, { grid, terrain: Raster.fromFunction(grid, () => 0) });
  const results = await Results.open(path);
  await expect(results.read(-1)).rejects.toThrow('holds no record yet');
  const record = { step: 0, lastStep: 0, wallSeconds: 0, balance: {}, fields: {} };
  for (let time = 0; time < 260; time++) {
    await writer.append({ ...record, time });
    if (time % 100 === 0) await results.reload();
  }
  await writer.close();
  expect([await results.reload(), await results.reload()]).toEqual([true, false]);
  expect(results.times).toEqual([...Array(260).keys()]);
  expect([-5, 1.5, 1.6, 900].map((time) => results.indexAt(time))).toEqual([0, 1, 2, 259]);
});

test('a store is not replaced unasked, or while it is written; another folder never is', async () => {
  const path = fresh();
  const tries = await Promise.allSettled([createSample(path), createSample(path)]);
  expect(tries.map((one) => one.reason?.code).sort()).toEqual(['BUSY', undefined]);
  await expect(createSample(path, { overwrite: true })).rejects.toMatchObject({ code: 'BUSY' });
  await expect(ResultsWriter.resume(path)).rejects.toMatchObject({ code: 'BUSY' });
  for (const { value } of tries) await value?.close();
  await expect(createSample(path)).rejects.toThrow('exists already');
  await (await createSample(path, { overwrite: true })).close();
  await expect(createSample(scratch.folder, { overwrite: true })).rejects.toThrow('is not a results store');
  expect(readdirSync(scratch.folder).filter((name) => name.startsWith('.'))).toEqual([]);
});

test('a killed writer leaves no lock that holds', async () => {
  const path = copyOfSample();
  const { status } = runScript(`import { ResultsWriter } from './dist/results/index.js';
    await ResultsWriter.resume(${JSON.stringify(path)}); process.kill(process.pid, 'SIGKILL');`);
  const locks = () => readdirSync(join(path, 'run')).filter((name) => name.startsWith('lock'));
  expect([status, locks().length]).toEqual([process.platform === 'win32' ? 1 : null, 1]);
  await (await ResultsWriter.resume(path)).writer.close();
  expect(locks()).toEqual([]);
});

test('resuming changes nothing until the rewind, and then goes on as if unbroken', async () => {
  const path = copyOfSample();
  await (await ResultsWriter.resume(path)).writer.close();
  const results = await Results.open(path);
  expect(results.times).toEqual(TIMES);
  const { writer } = await ResultsWriter.resume(path);
  await expect(writer.append(recordOf(2))).rejects.toThrow('not yet rewound');
  await writer.rewind();
  await writer.append(recordOf(2));
  await writer.close();
  await expect(results.read(2)).rejects.toThrow('Reload it');
  const changes = results.series('change.qx').slice(0, 3);
  await results.reload();
  expect([results.times, results.events, results.mapNames]).toEqual([[0, 10, 20], [], []]);
  expect(results.series('change.qx')).toEqual(changes);
  expect(existsSync(join(path, 'depth/c.3.0.0'))).toBe(false);
});

test('a checkpoint keeps every bit, and plain stretches cost next to nothing', async () => {
  const path = fresh();
  const wide = new Float64Array(1e5).fill(Number.NaN, 100, 5e4).fill(-0, 6e4, 6e4 + 3);
  const arrays = { wide, odd: Int16Array.of(9, 1, 2, 3).subarray(1), none: new Float32Array(0) };
  const writer = await createSample(path);
  await writer.checkpoint({ data: null, arrays });
  await writer.close();
  const resumed = await ResultsWriter.resume(path);
  await resumed.writer.close();
  expect(Object.values(resumed.checkpoint.arrays).map(bytesOf)).toEqual(Object.values(arrays).map(bytesOf));
  expect(statSync(join(path, 'run/checkpoint')).size).toBeLessThan(1000);
});

test('truncating drops later records and events, and a checkpoint that lies beyond', async () => {
  const path = copyOfSample();
  const results = await Results.open(path);
  await expect(results.truncate(5)).rejects.toThrow('from 0 to 4');
  const left = [];
  for (const count of [3, 2, 1]) {
    await results.truncate(count);
    left.push([results.times.length, results.events.length, existsSync(join(path, 'run/checkpoint'))]);
  }
  expect(left).toEqual([
    [3, 1, true],
    [2, 0, true],
    [1, 0, false],
  ]);
  await expect((await Results.open(`${FIXTURE}.zip`)).truncate(1)).rejects.toThrow('can only be read');
});

test('a write that fails in mid-record is reported, and leaves the earlier records', async () => {
  const path = fresh();
  const writer = await createSample(path);
  await writer.append(recordOf(0));
  await writer.flush();
  mkdirSync(join(path, 'qy/c.1.0.0'));
  await writer.append(recordOf(1));
  await expect(writer.close()).rejects.toMatchObject({ code: 'IO_FAILED' });
  expect((await Results.open(path)).times).toEqual([0]);
  await (await ResultsWriter.resume(path)).writer.close();
});

test('a damaged tile is named, and only by a read that needs it', async () => {
  const path = copyOfSample();
  const file = join(path, 'depth/c.1.0.0');
  const bytes = readFileSync(file);
  bytes[bytes.length - 6] ^= 16;
  writeFileSync(file, bytes);
  const results = await Results.open(path);
  await expect(results.read(1)).rejects.toThrow(/c\.1\.0\.0: it is damaged: tile 4/);
  expect([...(await results.history(centre(30, 0))).depth]).toEqual([1, 2, 0, 0]);
  const { x, y } = centre(64, 63);
  const { depth } = await results.read(1, { bounds: { xMin: x - 4, yMin: y - 1, xMax: x, yMax: y } });
  expect([...depth.data]).toEqual(Array(3).fill(2 + 63 / 64));
  writeFileSync(file, bytes.fill(0xff, 0, 16));
  await expect((await Results.open(path)).read(1)).rejects.toThrow('fails the checksum');
  rmSync(join(path, 'qx/c.0.0.0'));
  await expect(results.read(0)).rejects.toMatchObject({ code: 'FILE_NOT_FOUND' });
});

test('what is not a store of this format is refused by name', async () => {
  const path = copyOfSample();
  const root = join(path, 'zarr.json');
  writeFileSync(root, readFileSync(root, 'utf8').replace('\\"version\\":1', '\\"version\\":4'));
  await expect(Results.open(path)).rejects.toThrow('has format 4');
  await expect(Results.open(join(path, 'depth'))).rejects.toThrow('not one that freshet wrote');
  await expect(Results.open(scratch.folder)).rejects.toThrow('not a results store');
  await expect(Results.open(root)).rejects.toThrow('expected a folder or a zip');
  await expect(Results.open(fresh())).rejects.toMatchObject({ code: 'FILE_NOT_FOUND' });
});

test('the cache keeps to its limit, and a caller cannot spoil it', async () => {
  const results = await Results.open(sample, { cacheBytes: 300_000 });
  for (const index of TIMES.keys()) (await results.read(index)).depth.data.fill(9);
  expect(results.cachedBytes).toBeGreaterThan(200_000);
  expect(results.cachedBytes).toBeLessThanOrEqual(300_000);
  expect(bytesOf((await results.read(-1)).depth.data)).toBe(bytesOf(recordOf(3).fields.depth));
});

test('further fields keep their units, and are read like the depth', async () => {
  const path = fresh();
  const writer = await createSample(path);
  for (const record of [0, 1]) {
    const usual = recordOf(record);
    const fields = { ...usual.fields, eddyViscosity: rasterOf((i) => (i < 9 ? record + i / 4 : 0)).data };
    await writer.append({ ...usual, fields, units: { eddyViscosity: 'm2/s' } });
  }
  await writer.close();
  const results = await Results.open(path);
  const { eddyViscosity } = (await results.read(1)).fields;
  expect([
    eddyViscosity.unit,
    at(eddyViscosity, 2, 0),
    at(eddyViscosity, 100, 0),
    at(eddyViscosity, 5, 5),
  ]).toEqual(['m2/s', 1.5, 0, Number.NaN]);
  expect(at(await results.readField('eddyViscosity', 0), 2, 0)).toBe(0.5);
  expect([...(await results.history(centre(2, 0))).fields.eddyViscosity]).toEqual([0.5, 1.5]);
  expect((await (await Results.open(`${FIXTURE}.zarr`)).read(0)).fields).toBeUndefined();
});
