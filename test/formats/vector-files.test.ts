import { readFileSync, truncateSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import {
  describeCrs,
  readPointCloud,
  readPoints,
  readVectors,
  sameCrs,
  writePointCloud,
  writeVectors,
} from '../../lib/formats/index.js';
import { PointCloud } from '../../lib/raster/index.js';
import { scratchFolder } from '../support/scratch.js';
import { collection, feature, SAMPLES } from './shapes.js';

const scratch = scratchFolder();
const crs = 'EPSG:31370';

async function warningsOf(action) {
  const warnings = [];
  await action((text) => warnings.push(text));
  return warnings.join('\n');
}

test.each([
  ...Object.keys(SAMPLES).flatMap((kind) => ['SHP', 'geojson.gz'].map((ending) => [kind, ending])),
  ...['csv', 'xlsx', 'vecz'].map((ending) => ['lines', ending]),
  ...['tsv', 'xlsx'].map((ending) => ['points', ending]),
])('%s come back from a .%s', async (kind, ending) => {
  const path = scratch.path(`${kind}.${ending}`);
  await writeVectors(path, SAMPLES[kind], { crs });
  expect(await readVectors(path, { as: kind })).toMatchObject({ ...SAMPLES[kind], crs });
});

test('what a format cannot hold is refused or named', async () => {
  for (const ending of ['vecz', 'csv']) {
    await expect(writeVectors(scratch.path(`holes.${ending}`), SAMPLES.polygons)).rejects.toThrow(
      'feature 1 has a hole',
    );
  }
  const mixed = collection(...SAMPLES.points.features, ...SAMPLES.lines.features);
  await expect(writeVectors(scratch.path('mixed.shp'), mixed)).rejects.toThrow('points and lines');
  const long = feature('Point', [1, 2], { water_level_1: 1, water_level_2: 2 });
  expect(
    await warningsOf((onWarning) => writeVectors(scratch.path('long.shp'), long, { onWarning })),
  ).toContain('"water_le_1"');
  expect(
    await warningsOf((onWarning) => writeVectors(scratch.path('flat.vec'), SAMPLES.points, { onWarning })),
  ).toMatch(/flow, count\n.*no heights/);
});

test.each([
  ['shp', 'shp'],
  ['shp', 'dbf'],
  ['shp', 'shx'],
  ['vecz', 'vecz'],
])('a .%s whose .%s is cut short is refused', async (ending, cut) => {
  await writeVectors(scratch.path(`cut.${ending}`), SAMPLES.lines);
  const part = scratch.path(`cut.${cut}`);
  truncateSync(part, readFileSync(part).length - 8);
  await expect(readVectors(scratch.path(`cut.${ending}`))).rejects.toThrow(
    new RegExp(`cut\\.${cut}.*cut short`),
  );
});

test.each(['shp', 'gpkg', 'xlsx', 'dxf', 'vec'])(
  'a .%s that is empty or something else is refused',
  async (ending) => {
    for (const content of ['', 'SQLite format 3\0 and then\nnothing\nof use', 'plain\ntext\nfile']) {
      const path = scratch.write(`other.${ending}`, content);
      await expect(readVectors(path)).rejects.toMatchObject({
        code: 'INVALID_FILE',
        message: expect.stringContaining(path),
      });
    }
  },
);

const dxf = (blocks, entities) =>
  scratch.write(
    'plan.dxf',
    `0 SECTION 2 BLOCKS ${blocks}0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`.replaceAll(
      ' ',
      '\r\n',
    ),
  );
const MARK = '0 BLOCK 2 mark 10 1 20 0 0 LINE 8 0 10 1 20 0 11 2 21 0 0 ENDBLK ';

test('a block is one point with its attributes, or is drawn in place', async () => {
  const path = dxf(
    MARK,
    '0 INSERT 8 survey 2 MARK 10 5 20 6 30 7 41 2 50 90 0 ATTRIB 2 NAME 1 P1 10 0 20 0 0 SEQEND 0 MTEXT 8 notes 10 1 20 2 30 3 1 {\\H2;weir}',
  );
  expect(await readPoints(path)).toMatchObject([
    { name: 'P1', x: 5, y: 6, values: { z: 7 } },
    { name: 'weir', x: 1, y: 2, values: { z: 3 } },
  ]);
  const { features } = await readVectors(path, { as: 'lines', layer: 'Survey' });
  expect(features.map(({ geometry }) => geometry.coordinates)).toEqual([
    [
      [5, 6, 7],
      [expect.closeTo(5, 12), 8, 7],
    ],
  ]);
  await expect(readVectors(path, { layer: 'servey' })).rejects.toThrow('"survey"');
});

test('a rational spline follows the circle that it describes', async () => {
  const knots = '40 0 40 0 40 0 40 1 40 1 40 1';
  const path = dxf('', `0 SPLINE 71 2 ${knots} 41 1 41 ${Math.SQRT1_2} 41 1 10 9 20 0 10 9 20 9 10 0 20 9`);
  const { coordinates } = (await readVectors(path)).features[0].geometry;
  expect([coordinates[0], coordinates.at(-1)]).toEqual([
    [9, 0, 0],
    [0, 9, 0],
  ]);
  for (const [x, y] of coordinates) expect(Math.hypot(x, y)).toBeCloseTo(9, 12);
});

test('blocks that hold themselves or multiply without bound are refused', async () => {
  const insert = '0 INSERT 2 mark 10 0 20 0';
  await expect(readVectors(dxf(`0 BLOCK 2 mark ${insert} 0 ENDBLK `, insert))).rejects.toThrow(
    'holds itself',
  );
  await expect(readVectors(dxf(MARK, `${insert} 70 30000 71 30000`))).rejects.toMatchObject({
    code: 'TOO_LARGE',
  });
});

test('a compound code names its horizontal system and the unit of its heights', () => {
  expect([sameCrs('EPSG:7415', 'EPSG:28992'), describeCrs('EPSG:7415').verticalUnit]).toEqual([true, 'm']);
});

test('a datum without an accurate shift, and swapped axes, are refused', async () => {
  await writeVectors(scratch.path('old.shp'), feature('Point', [500_000, 3_700_000]), { crs: 'EPSG:26711' });
  await expect(readVectors(scratch.path('old.shp'), { crs: 'EPSG:26911' })).rejects.toThrow(
    'no accurate shift',
  );
  await writeVectors(scratch.path('swapped.shp'), feature('Point', [50.6, 5.5]), { crs: 'EPSG:4326' });
  await expect(readVectors(scratch.path('swapped.shp'), { crs })).rejects.toThrow('swapped');
});

test('GeoJSON without a system is in degrees only where the model lies', async () => {
  const path = scratch.path('bare.geojson');
  await writeVectors(path, feature('Point', [3, 0]));
  const onWarning = (text) => expect(text).toContain('longitude and latitude');
  // The origin of UTM zone 31.
  expect(await readPoints(path, { crs: 'EPSG:32631', onWarning })).toMatchObject([
    { x: expect.closeTo(500_000, 6), y: expect.closeTo(0, 6) },
  ]);
  expect(await readPoints(path, { crs })).toMatchObject([{ x: 3, y: 0 }]);
  expect.assertions(3);
});

test.each(['csv.gz', 'xlsx', 'shp', 'geojson'])('a point cloud comes back from a .%s', async (ending) => {
  const cloud = new PointCloud({
    x: [1.234, 2],
    y: [3, 4e-7],
    z: [5, NaN],
    values: { depth: [NaN, 0.5], name: ['=a', 'b'] },
    crs,
  });
  await writePointCloud(scratch.path(`cloud.${ending}`), cloud);
  const { x, y, z, values } = cloud;
  expect(await readPointCloud(scratch.path(`cloud.${ending}`))).toMatchObject({ x, y, z, values, crs });
});

test.each([',', ' ', '\t', ';'])(
  'a long cloud is read to its end, whatever its last row holds (%j)',
  async (separator) => {
    const rows = Array.from({ length: 1100 }, (_, at) => [at + 0.25, -at - 1, at / 8, 7]);
    const read = (last) =>
      readPointCloud(
        scratch.write(
          'long.xyz',
          [['x', 'y', 'z[cm]', 'class'], ...rows, [], last].map((row) => row.join(separator)).join('\r\n'),
        ),
      );
    for (const [last, value] of [
      [[1, 2, 300, 4], 4],
      [[1, 2, 300, 'NaN'], NaN],
    ]) {
      const { x, y, z, values, count } = await read(last);
      expect([count, x[1050], y[1050], z[1050], z[1100], values.class[1100]]).toEqual([
        1101,
        1050.25,
        -1051,
        1.3125,
        3,
        value,
      ]);
    }
    await expect(read([1, 'two', 3, 4])).rejects.toThrow('line 1103');
    await expect(read([1, 2, 3, 4, 5])).rejects.toThrow('line 1103');
  },
);

test.each(['#DIV/0!', '#N/A', '#WERT!', '#NAME?', '######'])(
  'a row that starts with %s is no comment',
  async (error) => {
    const path = scratch.write('errors.csv', `# survey\nx,y,z\n1,2,3\n${error},5,6\n7,8,9\n`);
    await expect(readPointCloud(path)).rejects.toThrow('line 4: expected a number');
  },
);

test('a cloud keeps its further columns, and a first column that counts is not taken for x', async () => {
  const read = (text) => readPointCloud(scratch.write('more.xyz', text));
  expect((await read('x y remarks\n1 2 wet\n3 4 dry\n')).values).toEqual({ remarks: ['wet', 'dry'] });
  expect((await read('1 2 3 40\n5 6 7 80\n')).values).toEqual({ 'column 4': Float64Array.of(40, 80) });
  await expect(read('1 50 60 7\n2 51 61 8\n3 55 62 9\n')).rejects.toThrow('may hold x or the numbers');
});
