import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { writeGeoTiff } from '../../lib/formats/geotiff/write.js';
import { Flood, Raster, Results, readRaster } from '../../lib/index.js';
import { freshet } from '../support/cli.js';
import { GRID, runCurrent } from '../support/handover.js';
import { describeWithProgram } from '../support/outside.js';
import { python } from '../support/python.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const gdal = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', cwd: scratch.folder });

describeWithProgram(['python3', '-c', 'import netCDF4, pyproj, xarray'], 'Python', () => {
  test.each(['netcdf', 'ugrid'])(
    'reads the dates of results as %s, and can edit the file',
    async (layout) => {
      const out = await runCurrent(scratch, layout, { start: '2021-07-14T06:00+02:00' });
      expect(freshet('convert', out, scratch.path('run.nc'), '--as', layout).status).toBe(0);
      const source = `import json, netCDF4, xarray
with netCDF4.Dataset('run.nc', 'r+') as file:
    file.checked = 'yes'
    file['depth'][0] = 5
    file.createVariable('extra', 'f4', ('time',))[:] = [1, 2, 3]
data = xarray.open_dataset('run.nc')
print(json.dumps([data.checked, float(data.depth[0].mean()), float(data.extra.sum()), str(data.time.values[-1])[:19]]))`;
      expect(python(source, scratch.folder)).toEqual(['yes', 5, 6, '2021-07-14T04:00:20']);
    },
  );

  test("CF's own parameters give the projection that the EPSG code does", async () => {
    const codes = [25832, 27700, 31370, 2154, 5070, 3035, 3413, 3395];
    for (const code of codes) {
      const [store, terrain] = [
        scratch.path(`${code}.zarr`),
        Raster.fromFunction({ ...GRID, crs: `EPSG:${code}`, x0: 3e5, y0: 3e5 }, () => 0),
      ];
      await new Flood({ terrain, initial: { depth: 1 } }).run({ until: 1, store });
      await (await Results.open(store)).writeNetcdf(scratch.path(`${code}.nc`));
    }
    const source = `import json, math, netCDF4, pyproj
def gap(code):
    own = {key: value for key, value in netCDF4.Dataset(f'{code}.nc')['crs'].__dict__.items() if key not in ('crs_wkt', 'spatial_ref')}
    true = pyproj.CRS(code)
    place = pyproj.Proj(true)(3e5, 3e5, inverse=True)
    return math.dist(pyproj.Proj(pyproj.CRS.from_cf(own))(*place), (3e5, 3e5))
print(json.dumps([gap(code) for code in ${JSON.stringify(codes)}]))`;
    expect(python(source, scratch.folder)).toEqual(codes.map(() => expect.closeTo(0, 2)));
  });
});

describeWithProgram(['gdalinfo', '--version'], 'GDAL', () => {
  const layoutOf = (path) => {
    const { metadata, bands } = JSON.parse(gdal('gdalinfo', '-json', path));
    return [metadata.IMAGE_STRUCTURE.LAYOUT, bands[0].overviews?.map(({ size }) => size)];
  };

  test.each([undefined, 1000])(
    'reads a cloud-optimised map and its overviews, with a classic limit of %s',
    async (limit) => {
      const map = Raster.fromFunction({ ...GRID, nx: 1101, ny: 530, dx: 1, dy: 1, x0: 0, y0: 0 }, (x, y) =>
        x < y ? Number.NaN : Math.floor(x) + 2000 * Math.floor(y),
      );
      const path = scratch.path('map.tif');
      await writeGeoTiff(path, map, limit, true);
      const sizes = [
        [276, 133],
        [138, 67],
      ];
      expect(layoutOf(path)).toEqual(['COG', sizes]);
      expect(readFileSync(path)[2]).toBe(limit ? 43 : 42);
      const through = async (...options) => {
        gdal('gdal_translate', '-q', ...options, path, 'copy.tif');
        return Buffer.from(
          (await readRaster(scratch.path('copy.tif'))).data.slice().map((value) => value || -1).buffer,
        );
      };
      const whole = Buffer.from(map.data.slice().map((value) => value || -1).buffer);
      expect((await through()).equals(whole)).toBe(true);
      for (const [level, size] of sizes.entries()) {
        const fromFull = await through(
          '-oo',
          'OVERVIEW_LEVEL=NONE',
          '-r',
          'near',
          '-outsize',
          ...size.map(String),
        );
        expect((await through('-oo', `OVERVIEW_LEVEL=${level}`)).equals(fromFull)).toBe(true);
      }
    },
  );

  test('finds the maps of a run cloud-optimised', async () => {
    const out = await runCurrent(scratch, 'fine', { cellSize: 40, duration: 1, initial: { depth: 2 } });
    expect(layoutOf(`${out}/maps/max-depth.tif`)).toEqual(['COG', [[75, 50]]]);
  });
});
