import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { beforeAll, expect, test } from '@jest/globals';
import { Raster, Results, readRaster, readSeries, writeRaster, writeVectors } from '../../lib/index.js';
import { freshet } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const GRID = { nx: 8, ny: 6, dx: 5, dy: 5, x0: 150_000, y0: 160_000, crs: 'EPSG:31370' };
const ground = Raster.fromFunction(GRID, (x) => 2 - (x - GRID.x0) / 100);
const BASE = {
  terrain: path('dem.tif'),
  roughness: 0.03,
  initial: { depth: 0.2 },
  duration: 2,
  output: { every: 1 },
  maps: [],
  threads: 1,
};
const scenario = (name, more = {}) => write(name, JSON.stringify({ ...BASE, ...more }));

const contentOf = (folder) =>
  readdirSync(path(folder), { recursive: true })
    .filter((name) => statSync(path(folder, name)).isFile())
    .map((name) => [name, readFileSync(path(folder, name), 'base64')]);

/** The command must end as bad input, with the folder as it was. */
function expectRefusal(folder, cause, ...command) {
  const before = contentOf(folder);
  expect(freshet(...command)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  expect(contentOf(folder)).toEqual(before);
}

beforeAll(async () => {
  await writeRaster(path('dem.tif'), ground);
  for (const name of ['own', 'study', 'files', 'drifted']) mkdirSync(path(name));
  expect(freshet('run', scenario('plain.json'), '--out', path('run')).status).toBe(0);
});

test.each([
  ['a map', { initial: { depth: 'run/maps/final-depth.tif' } }],
  ['the store', { initial: { results: 'run' } }],
])('a run does not overwrite %s that it starts from', (_, more) => {
  expectRefusal(
    'run',
    /is an input/,
    'run',
    scenario('again.json', more),
    '--out',
    path('run'),
    '--overwrite',
  );
});

// Wine makes no links.
(process.env.WINEPREFIX ? test.skip : test)('a link does not hide an input', () => {
  write('own/gauges.csv', 'name,x,y\nBridge,150012,160012\n');
  symlinkSync(path('own'), path('link'));
  const file = scenario('linked.json', { gauges: 'own/gauges.csv' });
  expectRefusal('own', /gauges.csv would be replaced/, 'run', file, '--out', path('link'), '--overwrite');
  expectRefusal(
    'own',
    /gauges.csv already, and it is not from/,
    'run',
    path('plain.json'),
    '--out',
    path('own'),
    '--overwrite',
  );
});

test('a replaced map takes its overviews and notes along, and files that the user added stay', () => {
  const again = ['run', path('plain.json'), '--out', path('run'), '--overwrite'];
  const stale = ['ovr', 'aux.xml', 'msk'].map((ending) => write(`run/maps/max-depth.tif.${ending}`, 'old'));
  const kept = write('run/maps/notes.txt', 'mine');
  expect(freshet(...again).status).toBe(0);
  expect([...stale, kept].filter(existsSync)).toEqual([kept]);
  write('run/results.zarr/notes.txt', 'mine');
  expectRefusal('run', /holds notes.txt, which is no part of a store/, ...again);
  write('run/hydrographs.csv', 'time (s),Q (m3/s)\n0,1\n');
  expectRefusal('run', /hydrographs.csv already, and it is not from/, ...again);
});

test('an ensemble, a calibration and a drift spare files that only have the names of their outputs', () => {
  const members = write('members.csv', 'roughness\n0.02\n');
  write('study/profiles.csv', 'section,station,level\n');
  expectRefusal(
    'study',
    /profiles.csv already/,
    'ensemble',
    path('plain.json'),
    '--vary',
    members,
    '--out',
    path('study'),
    '--overwrite',
  );
  write('study/calibration.csv', 'my,notes\n');
  const fit = write(
    'fit.yaml',
    'parameters: { roughness: { min: 0.01, max: 0.1 } }\nobserved: [{ at: a, level: 1 }]',
  );
  expectRefusal(
    'study',
    /calibration.csv already/,
    'calibrate',
    path('plain.json'),
    '--fit',
    fit,
    '--out',
    path('study'),
  );
  write('drifted/tracks.geojson', '{}');
  const drift = write(
    'drift.yaml',
    'flow: run\nrelease: { x: 150012, y: 160012 }\nparticle: tracer\nuntil: 1',
  );
  expectRefusal('drifted', /tracks.geojson already/, 'drift', drift, '--out', path('drifted'), '--overwrite');
});

test('no converter writes over what it reads, nor over a companion of another file', async () => {
  const file = (name) => path('files', name);
  await writeRaster(file('tile.tif'), ground);
  write(
    'files/all.vrt',
    `<VRTDataset rasterXSize="8" rasterYSize="6"><GeoTransform>150000,5,0,160030,0,-5</GeoTransform>
    <VRTRasterBand dataType="Float32"><SimpleSource><SourceFilename relativeToVRT="1">tile.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`,
  );
  expectRefusal('files', /tile.tif would be replaced/, 'convert', file('all.vrt'), file('tile.tif'));
  write('files/criteria.yaml', 'criteria: [{ name: low, values: tile.tif, below: 2 }]');
  expectRefusal(
    'files',
    /tile.tif would be replaced/,
    'criteria',
    file('criteria.yaml'),
    '--out',
    file('tile.tif'),
  );
  write('files/dem.bil', Buffer.alloc(4));
  write('files/dem.hdr', 'NROWS 2\nNCOLS 2\nNBITS 8\nULXMAP 0\nULYMAP 1\nXDIM 1\nYDIM 1\n');
  expectRefusal('files', /dem.hdr/, 'convert', file('dem.bil'), file('dem.flt'));
  expectRefusal(
    'files',
    /dem.hdr, which belongs to another file/,
    'convert',
    file('tile.tif'),
    file('dem.flt'),
  );
  write('files/sites.dbf', 'a table');
  await expect(writeVectors(file('sites.shp'), { type: 'Point', coordinates: [0, 0] })).rejects.toThrow(
    'sites.dbf',
  );
});

test('a .prj that two files share outlives the replacement of one', async () => {
  await writeRaster(path('twin.asc'), ground);
  await writeRaster(path('twin.flt'), ground);
  await writeRaster(path('twin.flt'), new Raster({ ...GRID, crs: undefined }, ground.data));
  await expect(
    writeRaster(path('twin.flt'), new Raster({ ...GRID, crs: 'EPSG:2154' }, ground.data)),
  ).rejects.toThrow('twin.prj');
  expect((await readRaster(path('twin.asc'))).grid.crs).toBe(GRID.crs);
});

/** A zip of one member of 120 MB of spaces, which says that it has `stated` bytes. */
function swollenZip(name, stated) {
  const piece = deflateRawSync(Buffer.alloc(1e6, ' '), { finishFlush: 2 });
  const packed = Buffer.concat([...Array(120).fill(piece), deflateRawSync('')]);
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const common = Buffer.concat([
    Buffer.from([20, 0, 0, 0, 8, 0]),
    words(0, 0, packed.length, stated, name.length),
  ]);
  const member = Buffer.concat([words(0x04034b50), common, Buffer.from(name), packed]);
  const entry = Buffer.concat([
    words(0x02014b50),
    Buffer.from([20, 0]),
    common,
    Buffer.alloc(14),
    Buffer.from(name),
  ]);
  return Buffer.concat([
    member,
    entry,
    words(0x06054b50, 0, 0x10001, entry.length, member.length),
    Buffer.alloc(2),
  ]);
}

test('an archive that unpacks beyond the limit is refused, whatever size it states', async () => {
  const tooLarge = { code: 'TOO_LARGE', message: expect.stringContaining('more than 100 MB') };
  for (const stated of [120e6, 50]) {
    const book = write('swollen.xlsx', swollenZip('xl/worksheets/sheet1.xml', stated));
    await expect(readSeries(book, { quantity: 'discharge' })).rejects.toMatchObject(tooLarge);
  }
  await expect(Results.open(write('swollen.zip', swollenZip('zarr.json', 120e6)))).rejects.toMatchObject(
    tooLarge,
  );
  await expect(Results.open(write('lying.zip', swollenZip('zarr.json', 50)))).rejects.toThrow(
    'too many bytes',
  );
});
