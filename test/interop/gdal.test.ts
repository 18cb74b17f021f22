import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { writeGeoTiff } from '../../lib/formats/geotiff/write.js';
import { describeCrs, readRaster, readVectors, sameCrs, writeRaster } from '../../lib/formats/index.js';
import { RASTER_TYPES, Raster } from '../../lib/raster/index.js';
import { cellsOf, expectSameValues, GRID, sampleRaster } from '../formats/samples.js';
import { describeWithProgram } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
let files = 0;
const fresh = (extension) => scratch.path(`${files++}.${extension}`);

const env = { ...process.env, AAIGRID_DATATYPE: 'Float64' };
const run = (program, ...args) => execFileSync(program, args, { env, encoding: 'utf8', stdio: 'pipe' });
const wktOf = (crs, dialect) => run('gdalsrsinfo', '--single-line', '-o', dialect, crs).trim();
const creation = (options) => options.split(' ').flatMap((option) => ['-co', option]);

async function written(raster, extension = 'tif') {
  const path = fresh(extension);
  await writeRaster(path, raster);
  return path;
}

function translated(source, args, extension = 'tif') {
  const path = fresh(extension);
  run('gdal_translate', '-q', ...args, source, path);
  return path;
}

function expectGdalToRead(path, { grid, data, type, nodata }) {
  const { nx, ny, dx, dy, x0, y0 } = grid;
  const info = JSON.parse(run('gdalinfo', '-json', path));
  expect(info.size).toEqual([nx, ny]);
  expect(info.geoTransform).toEqual([x0, dx, 0, y0 + ny * dy, 0, -dy]);
  expect(run('gdalsrsinfo', '-o', 'epsg', path).trim()).toBe(grid.crs);
  const mark = Number(info.bands[0].noDataValue);
  if (nodata !== undefined) expect(mark).toBe(nodata);
  const raw = new Float64Array(
    new Uint8Array(readFileSync(translated(path, ['-of', 'ENVI', '-ot', 'Float64'], 'raw'))).buffer,
  );
  // Before 3.7, GDAL passes signed bytes on as unsigned; the typed array takes them back.
  const values = data.map((_, at) => {
    const value = raw[(at % nx) + (ny - 1 - Math.floor(at / nx)) * nx];
    return type.startsWith('float') && value === mark ? NaN : value;
  });
  expectSameValues(values, data);
  return info;
}

/** Where GDAL puts a point of a system, in WGS 84. */
function onEarth(...source) {
  const args = [...source, '-t_srs', 'EPSG:4326', '-output_xy'];
  const input = source.length > 1 ? '1000 2000' : '0 1';
  return execFileSync('gdaltransform', args, { env, input, encoding: 'utf8' }).trim().split(' ').map(Number);
}

const USER_DEFINED = [
  '+proj=tmerc +lat_0=12 +lon_0=9.5 +k=0.9998 +x_0=2500 +y_0=-300 +ellps=bessel +towgs84=598.1,73.7,418.2',
  '+proj=tmerc +lat_0=31 +lon_0=-110 +k=0.9999 +x_0=21336 +y_0=500 +datum=WGS84 +units=us-ft',
  '+proj=lcc +lat_0=46 +lon_0=4 +lat_1=45 +lat_2=48 +x_0=7000 +y_0=6000 +ellps=GRS80',
  '+proj=lcc +lat_0=46 +lat_1=46 +lon_0=4 +k_0=0.9997 +x_0=7000 +y_0=6000 +datum=WGS84',
  '+proj=aea +lat_0=59 +lon_0=-132 +lat_1=61 +lat_2=68 +x_0=5000 +y_0=4000 +datum=WGS84',
  '+proj=laea +lat_0=50 +lon_0=11 +x_0=4000 +y_0=3000 +datum=WGS84',
  '+proj=sterea +lat_0=52 +lon_0=5 +k=0.9999 +x_0=1550 +y_0=4630 +ellps=bessel',
  '+proj=stere +lat_0=90 +lat_ts=72 +lon_0=-40 +x_0=90000 +y_0=80000 +datum=WGS84',
  '+proj=somerc +lat_0=47 +lon_0=7 +k_0=1 +x_0=6000 +y_0=2000 +ellps=bessel',
  '+proj=merc +lat_ts=20 +lon_0=100 +x_0=300 +y_0=400 +datum=WGS84',
  '+proj=utm +zone=33 +south +ellps=intl',
  '+proj=sinu +lon_0=15 +x_0=100 +y_0=200 +R=6371007',
  '+proj=eqearth +lon_0=15 +x_0=100 +y_0=200 +datum=WGS84',
];

describeWithProgram(['gdalinfo', '--version'], 'GDAL reads what freshet writes', () => {
  test.each(RASTER_TYPES)('a GeoTIFF of %s', async (type) => {
    const raster = sampleRaster(type);
    const [band] = expectGdalToRead(await written(raster), raster).bands;
    const signed = band.metadata?.IMAGE_STRUCTURE?.PIXELTYPE === 'SIGNEDBYTE';
    expect(band.type.toLowerCase().replace('byte', signed ? 'int8' : 'uint8')).toBe(type);
  });

  test.each(RASTER_TYPES)('an ASCII grid of %s', async (type) => {
    const raster = sampleRaster(type, { ...GRID, nx: 40, ny: 30, dx: type === 'int16' ? 0.5 : 2 });
    expectGdalToRead(await written(raster, 'asc'), raster);
  });

  test('a BigTIFF with a unit', async () => {
    const raster = new Raster(GRID, sampleRaster('float32').data, { unit: 'm³/s' });
    const path = fresh('tif');
    await writeGeoTiff(path, raster, 1000);
    expect(readFileSync(path).toString('latin1', 0, 3)).toBe('II+');
    expect(expectGdalToRead(path, raster).bands[0].unit).toBe('m³/s');
  });

  test.each(['EPSG:4326', 'EPSG:2263', 'EPSG:3857', 'EPSG:31370'])('%s in either format', async (crs) => {
    const raster = sampleRaster('uint8', { nx: 1, ny: 1, dx: 1, dy: 1, x0: 3, y0: 4, crs });
    for (const extension of ['tif', 'asc']) expectGdalToRead(await written(raster, extension), raster);
  });

  test.each(USER_DEFINED)('%s, from a GeoTIFF or from WKT', async (proj) => {
    const grid = { nx: 1, ny: 1, dx: 1, dy: 1, x0: 1000, y0: 2000 };
    const place = onEarth('-s_srs', proj).map((degrees) => expect.closeTo(degrees, 8));
    const theirs = await readRaster(translated(await written(sampleRaster('uint8', grid)), ['-a_srs', proj]));
    expect(describeCrs(theirs.grid.crs).kind).toBe('projected');
    expect(onEarth(await written(theirs))).toEqual(place);
    expect((await readRaster(await written(theirs))).grid.crs).toBe(theirs.grid.crs);
    // ESRI's dialect has no place for a shift to WGS 84.
    for (const dialect of proj.includes('towgs84') ? ['wkt1', 'wkt2'] : ['wkt_esri', 'wkt2']) {
      const raster = sampleRaster('uint8', { ...grid, crs: wktOf(proj, dialect) });
      expect([dialect, ...onEarth(await written(raster))]).toEqual([dialect, ...place]);
    }
  });
});

describeWithProgram(['gdalinfo', '--version'], 'freshet reads what GDAL writes', () => {
  test.each([
    ['float32', 'COMPRESS=NONE BLOCKYSIZE=263'],
    ['float32', 'COMPRESS=LZW PREDICTOR=1'],
    ['float32', 'COMPRESS=LZW PREDICTOR=2 TILED=YES'],
    ['float32', 'COMPRESS=LZW PREDICTOR=3 TILED=YES'],
    ['float32', 'COMPRESS=LERC TILED=YES'],
    ['float32', 'COMPRESS=LERC_ZSTD'],
    ['float64', 'COMPRESS=DEFLATE PREDICTOR=2'],
    ['float64', 'COMPRESS=ZSTD PREDICTOR=3 BIGTIFF=YES'],
    ['float64', 'COMPRESS=NONE ENDIANNESS=BIG TILED=YES'],
    ['int16', 'COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG BLOCKYSIZE=1'],
    ['int32', 'COMPRESS=LERC_DEFLATE'],
    ['uint8', 'COMPRESS=PACKBITS'],
  ])('%s with %s, whole and cropped', async (type, options) => {
    const raster = sampleRaster(type);
    const path = translated(await written(raster), creation(options));
    const whole = await readRaster(path);
    expect([whole.grid, whole.type, whole.nodata]).toEqual([GRID, type, raster.nodata]);
    expectSameValues(whole.data, raster.data);
    const crop = { xMin: GRID.x0 + 500, xMax: GRID.x0 + 520, yMin: GRID.y0 + 2, yMax: GRID.y0 + 6 };
    expectSameValues((await readRaster(path, { crop })).data, cellsOf(raster, 250, 4, 10, 8));
  });

  test.each(['LZW', 'PACKBITS'])('long runs under %s', async (method) => {
    const raster = Raster.fromFunction(GRID, (x) => Math.floor((x - GRID.x0) / 400), 'uint8');
    const path = translated(await written(raster), creation(`COMPRESS=${method} BLOCKYSIZE=263`));
    expectSameValues((await readRaster(path)).data, raster.data);
  });

  test.each(['INTERLEAVE=PIXEL PREDICTOR=2', 'INTERLEAVE=PIXEL PREDICTOR=3', 'INTERLEAVE=BAND'])(
    'the second band, with %s',
    async (options) => {
      const raster = Raster.fromFunction({ ...GRID, x0: 0, y0: 0 }, (x, y) => x + 1024 * y);
      const doubled = '-b 1 -b 1 -b 1 -scale_1 0 1 0 1 -scale_2 0 1 0 2 -scale_3 0 1 0 3'.split(' ');
      const path = translated(await written(raster), [...doubled, ...creation(`COMPRESS=LZW ${options}`)]);
      expectSameValues(
        (await readRaster(path, { band: 2 })).data,
        raster.data.map((value) => 2 * value),
      );
    },
  );

  test('scale and offset', async () => {
    const raster = sampleRaster('int16');
    const { data } = await readRaster(
      translated(await written(raster), ['-a_scale', '0.01', '-a_offset', '100']),
    );
    expectSameValues(
      data,
      Array.from(raster.data, (value) => (value === raster.nodata ? NaN : value * 0.01 + 100)),
    );
  });

  test('a mask or an alpha band in place of a no-data value', async () => {
    const raster = sampleRaster('uint8');
    const expected = Array.from(raster.data, (value) => (value === raster.nodata ? NaN : value));
    for (const how of ['-mask mask --config GDAL_TIFF_INTERNAL_MASK YES', '-b 1 -b mask -co ALPHA=YES']) {
      const path = translated(await written(raster), [...how.split(' '), '-a_nodata', 'none']);
      expectSameValues((await readRaster(path)).data, expected);
    }
  });

  test('south-up rows, a world file and PixelIsPoint', async () => {
    const grid = { nx: 2, ny: 2, dx: 5, dy: 10, x0: 100, y0: 200 };
    const source = await written(new Raster(grid, Uint8Array.of(1, 2, 3, 4)));
    for (const [args, cells] of [
      ['-a_ullr 100 200 110 220', [3, 4, 1, 2]],
      ['-co PROFILE=BASELINE -co TFW=YES', [1, 2, 3, 4]],
      ['-mo AREA_OR_POINT=Point', [1, 2, 3, 4]],
    ]) {
      const raster = await readRaster(translated(source, args.split(' ')));
      expect([raster.grid, [...raster.data]]).toEqual([grid, cells]);
    }
  });

  test('heights in feet over coordinates in metres', async () => {
    const raster = await readRaster(
      translated(await written(sampleRaster('uint8')), ['-a_srs', 'EPSG:26911+6360']),
    );
    expect([raster.grid.crs, raster.unit]).toEqual(['EPSG:26911', 'us-ft']);
  });

  test('an ASCII grid with its .prj', async () => {
    const raster = sampleRaster('float32', {
      ...GRID,
      nx: 20,
      ny: 10,
      dy: 2,
      x0: 0,
      y0: 0,
      crs: 'EPSG:27700',
    });
    const read = await readRaster(translated(await written(raster), ['-of', 'AAIGrid'], 'asc'));
    expect(read.grid).toEqual(raster.grid);
    expectSameValues(Float32Array.from(read.data), raster.data);
  });

  test.each([2056, 2154, 2263, 3035, 3857, 4326, 25832, 27572, 27700, 28992, 31370, 31467])(
    'EPSG:%i in every dialect of WKT',
    (code) => {
      const { kind, unit } = describeCrs(`EPSG:${code}`);
      for (const dialect of ['wkt1', 'wkt_esri', 'wkt2']) {
        const wkt = wktOf(`EPSG:${code}`, dialect).replace(/,(AUTHORITY|ID)\["EPSG","?\d+"?\]\]$/, ']');
        const matches = [sameCrs(wkt, `EPSG:${code}`), sameCrs(wkt, 'EPSG:32632')];
        expect({ dialect, ...describeCrs(wkt), matches }).toMatchObject({
          dialect,
          kind,
          unit,
          matches: [true, false],
        });
      }
    },
  );

  test('GeoJSON that declares its system', async () => {
    const path = fresh('geojson');
    const list = scratch.write('line.csv', 'WKT,name\n"LINESTRING Z (1 2 3,4 5 6)",weir\n');
    run('ogr2ogr', '-a_srs', 'EPSG:31370', path, list);
    const { features } = await readVectors(path, { crs: 'EPSG:31370' });
    expect(features[0].geometry.coordinates.flat()).toEqual([1, 2, 3, 4, 5, 6]);
    await expect(readVectors(path, { crs: 'local' })).rejects.toThrow('EPSG:31370');
  });
});
