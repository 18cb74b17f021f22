import { expect, test } from '@jest/globals';
import { crsToWkt, describeCrs, readRaster, sameCrs, writeRaster } from '../../lib/formats/index.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();

const WGS84 =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]';
const mercator = (meridian, unit = '"metre",1') =>
  `PROJCS["site",${WGS84},PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",${meridian}],` +
  `PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],UNIT[${unit}]]`;

function withPrj(text) {
  scratch.write('dem.PRJ', text);
  return readRaster(scratch.write('dem.asc', 'ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n7'));
}

test.each([
  ['EPSG:31370', { kind: 'projected', unit: 'm', metresPerUnit: 1 }],
  ['epsg:4326', { kind: 'geographic', unit: 'degree' }],
  ['EPSG:2263', { kind: 'projected', unit: 'us-ft', metresPerUnit: 1200 / 3937 }],
  ['EPSG:26911+6360', { kind: 'projected', unit: 'm', metresPerUnit: 1, verticalUnit: 'us-ft' }],
  [mercator(9, '"Foot",0.3048'), { kind: 'projected', unit: 'ft', metresPerUnit: 0.3048 }],
  [
    `COMPD_CS["both",${WGS84},VERT_CS["up",UNIT["foot",0.3048]]]`,
    { kind: 'geographic', unit: 'degree', verticalUnit: 'ft' },
  ],
  ['local', { kind: 'local', unit: 'm', metresPerUnit: 1 }],
  ['EPSG:1', { kind: 'unknown' }],
  ['PROJCS["cut', { kind: 'unknown' }],
  [undefined, { kind: 'unknown' }],
])('system %# is described', (crs, expected) => {
  expect(describeCrs(crs)).toEqual({ name: expect.any(String), ...expected });
});

test('Web Mercator is named as such', () => {
  const renamed = crsToWkt('EPSG:3857').replace(/"[^"]*"/, '"tiles"');
  const names = ['EPSG:3857', renamed, 'EPSG:3395'].map((crs) => describeCrs(crs).name);
  expect(names.map((name) => name.includes('Web Mercator'))).toEqual([true, true, false]);
});

test.each([
  ['EPSG:32632', mercator(9), true],
  ['EPSG:32632', mercator(9.001), false],
  ['EPSG:32632', 'EPSG:32732', false],
  ['EPSG:28356', 'EPSG:7856', false],
  ['EPSG:28992', 'EPSG:28992+5709', true],
  ['EPSG:4326', WGS84, true],
  ['EPSG:4326', 'EPSG:32632', false],
  ['EPSG:1', 'EPSG:2', false],
  ['local', 'EPSG:32632', false],
  [undefined, 'EPSG:32632', true],
])('pair %# is compared by meaning', (a, b, same) => {
  expect([sameCrs(a, b), sameCrs(b, a)]).toEqual([same, same]);
});

test('a code outside the table has no WKT', () => {
  expect(() => crsToWkt('EPSG:1')).toThrow('EPSG:1 is not in the table');
});

test.each([
  [
    'Projection UTM\nZone 56\nDatum WGS84\nUnits METERS\nXshift 500000\nYshift 10000000\nParameters\n',
    'EPSG:32756',
  ],
  ['Projection UTM\nZone -56\nDatum WGS84\n', 'EPSG:32756'],
  ['projection utm\nzone 11\ndatum NAD27\nzunits NO\n', 'EPSG:26711'],
  ['Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\n', 'EPSG:4326'],
  [mercator(9), 'EPSG:32632'],
  [mercator(10), mercator(10)],
  ['', undefined],
])('.prj %# gives its system', async (text, crs) => {
  expect((await withPrj(text)).grid.crs).toBe(crs);
});

test("ArcInfo's parameters and unit of heights reach a GeoTIFF", async () => {
  const parameters = '29 30 0 /* first\n45 30 0\n-96 0 0\n23 0 0\n0.0\n0.0';
  const raster = await withPrj(
    `Projection ALBERS\nDatum NAD83\nZunits FEET\nUnits METERS\nParameters\n${parameters}`,
  );
  await writeRaster(scratch.path('albers.tif'), raster);
  const { grid, unit } = await readRaster(scratch.path('albers.tif'));
  expect([describeCrs(grid.crs).kind, sameCrs(grid.crs, 'EPSG:5070'), unit]).toEqual([
    'projected',
    true,
    'us-ft',
  ]);
});

test.each([
  ['Projection STATEPLANE\nFipszone 3104\nUnits FEET', 'STATEPLANE cannot be read'],
  ['Projection UTM\nZone 99', 'expected a UTM zone from 1 to 60'],
  ['Projection ALBERS\nParameters\n1\n2', 'expected 6 numbers'],
  [mercator(9).slice(0, -20), 'expected a coordinate system in WKT'],
])('.prj %# is refused', async (text, cause) => {
  await expect(withPrj(text)).rejects.toThrow(new RegExp(`dem\\.prj: .*${cause}`, 'i'));
});
