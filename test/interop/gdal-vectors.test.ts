import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import { readVectors, writeVectors } from '../../lib/formats/index.js';
import { collection, feature, SAMPLES, verticesOf } from '../formats/shapes.js';
import { describeWithProgram } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const crs = 'EPSG:31370';
const run = (program, args, input = '') =>
  execFileSync(program, args, { input, encoding: 'utf8', stdio: 'pipe' });
const asGeoJson = (path, ...args) =>
  JSON.parse(
    run('ogr2ogr', ['-f', 'GeoJSON', '-lco', 'COORDINATE_PRECISION=12', '/vsistdout/', path, ...args]),
  );
const near = (value) =>
  typeof value === 'number'
    ? expect.closeTo(value, 9)
    : Array.isArray(value)
      ? value.map(near)
      : typeof value === 'object'
        ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, near(part)]))
        : value;

describeWithProgram(['ogr2ogr', '--version'], 'GDAL on vectors', () => {
  test.each(Object.keys(SAMPLES))('it reads our %s from a shapefile and from GeoJSON', async (kind) => {
    for (const path of ['shp', 'geojson'].map((ending) => scratch.path(`${kind}.${ending}`))) {
      await writeVectors(path, SAMPLES[kind], { crs });
      expect(asGeoJson(path).features).toMatchObject(near(SAMPLES[kind].features));
      expect(run('gdalsrsinfo', ['-o', 'epsg', path]).trim()).toBe(crs);
    }
  });

  test.each(['csv', 'xlsx'])('it reads our points from %s', async (ending) => {
    await writeVectors(scratch.path(`table.${ending}`), SAMPLES.points);
    const { features } = asGeoJson(scratch.path(`table.${ending}`), '-oo', 'AUTODETECT_TYPE=YES');
    const expected = SAMPLES.points.features.map(
      ({
        properties,
        geometry: {
          coordinates: [x, y, z],
        },
      }) => ({ x, y, z, ...properties }),
    );
    expect(features.map(({ properties }) => properties)).toEqual(near(expected));
  });

  test('we read its shapefiles, its drawings, and each layer of its GeoPackage', async () => {
    const gpkg = scratch.path('all.gpkg');
    for (const [kind, sample] of Object.entries(SAMPLES)) {
      const source = scratch.path(`source-${kind}.geojson`);
      await writeVectors(source, sample, { crs });
      run('ogr2ogr', ['-append', '-dim', 'XYZM', '-nln', kind, gpkg, source]);
      run('ogr2ogr', ['-lco', 'ENCODING=UTF-8', scratch.path(`theirs-${kind}.shp`), source]);
      expect(await readVectors(gpkg, { layer: kind })).toMatchObject({ ...sample, crs });
      // GDAL writes a sloping hole as a polygon of its own, so its shapefile is held against its own reading.
      const shp = scratch.path(`theirs-${kind}.shp`);
      expect(await readVectors(shp)).toEqual(
        near({ type: 'FeatureCollection', features: asGeoJson(shp).features, crs }),
      );
    }
    await expect(readVectors(gpkg)).rejects.toThrow(/several layers.*"lines"/);
    run('ogr2ogr', [scratch.path('lines.dxf'), gpkg, 'lines']);
    const { features } = await readVectors(scratch.path('lines.dxf'), { onWarning: () => {} });
    expect(features.map(({ geometry }) => geometry)).toEqual(
      near(SAMPLES.lines.features.map(({ geometry }) => geometry)),
    );
  });

  async function moved(from, to, [lon, lat]) {
    const project = (code) =>
      run('gdaltransform', ['-s_srs', 'EPSG:4326', '-t_srs', `EPSG:${code}`], `${lon} ${lat}`)
        .split(' ', 2)
        .map(Number);
    const [path, warnings] = [scratch.path(`${from}-${to}.geojson`), []];
    await writeVectors(path, collection(feature('Point', project(from))), { crs: `EPSG:${from}` });
    const { features } = await readVectors(path, {
      crs: `EPSG:${to}`,
      onWarning: (text) => warnings.push(text),
    });
    const [[x, y], [u, v]] = [verticesOf(features[0].geometry)[0], project(to)];
    return { miss: Math.hypot(x - u, y - v), warnings };
  }

  test.each([
    [4326, 32756, 151.7, -32.9],
    [3857, 32631, 5.5, 50.6],
    [3035, 25832, 9, 52],
    [2263, 26918, -73.9, 40.7],
    [26915, 5070, -93, 40],
    [2272, 2263, -75, 40.5],
  ])(
    'EPSG:%i becomes EPSG:%i on one datum within a millimetre, without a warning',
    async (from, to, ...place) => {
      expect(await moved(from, to, place)).toEqual({ miss: expect.closeTo(0, 2.7), warnings: [] });
    },
  );

  test.each([
    [31370, 5.5, 50.6],
    [3812, 5.5, 50.6],
    [28992, 5.9, 52.5],
    [2169, 6.1, 49.7],
    [27700, -1.5, 53],
    [31467, 9, 50],
    [31256, 16.3, 48.2],
    [2056, 8.5, 47.3],
    [21781, 7, 46.3],
    [29902, -7, 53],
    [29903, -7, 53],
    [2154, 3, 45],
    [3021, 16, 60],
    [2393, 26, 63],
    [2100, 23, 38],
    [7856, 151.7, -32.9],
    [2193, 174, -41],
  ])('WGS 84 becomes EPSG:%i within the accuracy that the warning states', async (to, ...place) => {
    const { miss, warnings } = await moved(4326, to, place);
    expect(miss).toBeLessThan(Number(/datum shift .* about ([\d.]+) m/.exec(warnings[0])[1]));
  });
});
