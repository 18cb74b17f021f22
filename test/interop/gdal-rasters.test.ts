import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readRaster, writeRaster } from '../../lib/formats/index.js';
import { Raster } from '../../lib/raster/index.js';
import { cellsOf, expectSameValues, GRID, sampleRaster } from '../formats/samples.js';
import { describeWithProgram } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const run = (line) =>
  execFileSync(line.split(' ')[0], line.split(' ').slice(1), {
    cwd: scratch.folder,
    encoding: 'utf8',
    stdio: 'pipe',
  });
const grid = { ...GRID, nx: 40, ny: 30 };
const valuesOf = ({ data, nodata }) => Float64Array.from(data, (value) => (value === nodata ? NaN : value));
const nearGrid = ({ dx, dy, x0, y0, ...rest }) => ({
  ...rest,
  ...Object.fromEntries(
    Object.entries({ dx, dy, x0, y0 }).map(([key, value]) => [key, expect.closeTo(value, 7)]),
  ),
});

/** Has GDAL turn a file into a GeoTIFF, whose reader is checked against GDAL elsewhere. */
async function throughGdal(name, options = '') {
  run(`gdal_translate -q ${options}${name} copy.tif`);
  return readRaster(scratch.path('copy.tif'));
}

describeWithProgram(['gdalinfo', '--version'], 'GDAL on bare rasters and mosaics', () => {
  test.each(['float32', 'int16'])('it reads our .flt and .xyz of %s', async (type) => {
    const raster = sampleRaster(type, grid);
    for (const name of ['ours.flt', 'ours.xyz']) {
      await writeRaster(scratch.path(name), raster);
      const read = await throughGdal(name);
      // GDAL looks for no .prj beside an .xyz.
      expect(read.grid).toEqual(nearGrid({ ...grid, crs: name.endsWith('xyz') ? undefined : grid.crs }));
      expectSameValues(valuesOf(read), valuesOf(raster));
    }
  });

  test('we read each band of its .bil, and its .xyz', async () => {
    const raster = sampleRaster('int16', grid);
    await writeRaster(scratch.path('source.tif'), raster);
    run('gdal_translate -q -of EHdr -b mask -b 1 -ot Int16 source.tif theirs.bil');
    run('gdal_translate -q -of XYZ source.tif list.xyz');
    const read = await readRaster(scratch.path('theirs.bil'), { band: 2 });
    expect(read.grid).toEqual(nearGrid(grid));
    expectSameValues(read.data, raster.data);
    expectSameValues(
      (await readRaster(scratch.path('list.xyz'), { nodata: raster.nodata })).data,
      valuesOf(raster),
    );
  });

  test.each(['highest', 'lowest', 'average'])(
    'a mosaic of unlike tiles at the %s resolution reads as in GDAL',
    async (resolution) => {
      await writeRaster(scratch.path('a.tif'), sampleRaster('float32', grid));
      await writeRaster(
        scratch.path('b.tif'),
        sampleRaster('float32', { ...grid, dx: 6, dy: 1.5, x0: grid.x0 + 42, y0: grid.y0 + 6 }),
      );
      run(`gdalbuildvrt -q -resolution ${resolution} mosaic.vrt a.tif b.tif`);
      const [ours, theirs] = [await readRaster(scratch.path('mosaic.vrt')), await throughGdal('mosaic.vrt')];
      expect(ours.grid).toEqual(nearGrid(theirs.grid));
      expectSameValues(ours.data, theirs.data);
      const { x0, y0, dx, dy } = ours.grid;
      const crop = { xMin: x0 + 3 * dx, yMin: y0 + 2 * dy, xMax: x0 + 23 * dx, yMax: y0 + 12 * dy };
      expectSameValues(
        (await readRaster(scratch.path('mosaic.vrt'), { crop })).data,
        cellsOf(theirs, 3, 2, 20, 10),
      );
    },
  );

  test('a mosaic of scaled tiles is scaled once', async () => {
    await writeRaster(
      scratch.path('plain.tif'),
      new Raster({ ...grid, nx: 2, ny: 1 }, Int16Array.of(100, 300)),
    );
    run('gdal_translate -q -a_scale 0.5 -a_offset 7 plain.tif scaled.tif');
    run('gdalbuildvrt -q scaled.vrt scaled.tif');
    expect(readFileSync(scratch.path('scaled.vrt'), 'utf8')).toContain('<Scale>');
    expect([...(await readRaster(scratch.path('scaled.vrt'))).data]).toEqual([57, 157]);
  });
});
