import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, expect, test } from '@jest/globals';
import { Flood, Raster, Results } from '../../lib/index.js';
import {
  bytesOf,
  centre,
  createSample,
  GRID,
  groundAt,
  recordOf,
  TIMES,
  writeSample,
} from '../results/samples.js';
import { describeWithProgram } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();

/** Runs lines that `show` a value, with warnings of Zarr as errors. */
function python(lines, ...args) {
  const head = `import base64, json, sys, warnings, numpy as np, xarray as xr, zarr
warnings.simplefilter('error', zarr.errors.ZarrUserWarning)
path = sys.argv[1]
show = lambda value: print(json.dumps(value))
bits = lambda array: base64.b64encode(np.asarray(array).tobytes()).decode()`;
  return JSON.parse(
    execFileSync('python3', ['-c', `${head}\n${lines.join('\n')}`, ...args], {
      encoding: 'utf8',
      maxBuffer: 1e8,
    }),
  );
}

const withoutWalls = (data) => bytesOf(data.map((value) => (Number.isNaN(value) ? 0 : value)));

describeWithProgram(['python3', '-c', 'import zarr, xarray, netCDF4'], "Python's zarr and xarray", () => {
  const paths = { float32: scratch.path('single.zarr'), float64: scratch.path('double.zarr') };
  beforeAll(() =>
    Promise.all(Object.entries(paths).map(([precision, path]) => writeSample(path, precision))),
  );

  test.each(Object.keys(paths))(
    'zarr reads every bit of %s, with or without the root copy of the metadata',
    (precision) => {
      const read = python(
        [
          "groups = [zarr.open_group(path, mode='r', use_consolidated=use) for use in (True, False)]",
          "show([[[bits(group[name][k]) for name in ('depth', 'qx', 'qy')] for k in range(4)] for group in groups])",
        ],
        paths[precision],
      );
      const written = TIMES.map((_, record) =>
        Object.values(recordOf(record, precision).fields).map(withoutWalls),
      );
      expect(read).toEqual([written, written]);
    },
  );

  test('xarray finds values by coordinates, with units and the CRS', () => {
    const { x, y } = centre(70, 65);
    const read = python(
      [
        'data = xr.open_zarr(path, chunks=None)',
        `cell = data.sel(x=${x}, y=${y}, time=20)`,
        "values = [float(cell[name]) for name in ('depth', 'terrain', 'arrival-time', 'balance.stored')]",
        'show([values, data.time.values.tolist(), data.qx.units, int(data.terrain.isnull().sum()), data[data.depth.grid_mapping].crs_wkt])',
      ],
      paths.float32,
    );
    expect(read).toEqual([
      [3 + 65 / 64, groundAt(70), 70, 102],
      TIMES,
      'm2/s',
      2 * GRID.nx + 1,
      expect.stringContaining('UTM_Zone_56S'),
    ]);
  });

  test('xarray opens a store that is being written, from before its first record', async () => {
    const path = scratch.path('live.zarr');
    const writer = await createSample(path);
    const records = () => python(["show(xr.open_zarr(path, chunks=None).load().sizes['time'])"], path);
    expect(records()).toBe(0);
    for (const record of TIMES.keys()) await writer.append(recordOf(record));
    // Records that come quickly reach the disk together, a little later.
    while ((await Results.open(path)).times.length < TIMES.length) await setTimeout(50);
    expect(records()).toBe(TIMES.length);
    await writer.close();
  });

  test('the NetCDF export has the values, dimensions and walls of the store', async () => {
    const path = scratch.path('flood.nc');
    await (await Results.open(paths.float32)).writeNetcdf(path, {
      fields: ['depth', 'speed'],
      first: 1,
      stride: 2,
    });
    const { x, y } = centre(80, 66);
    const read = python(
      [
        "data = xr.open_dataset(path, engine='netcdf4')",
        `cell = data.sel(x=${x}, y=${y}, time=30)`,
        "values = [float(cell[name]) for name in ('speed', 'arrival_time', 'balance_stored')]",
        'show([values, data.depth.dims, [bits(one) for one in data.depth.values], data.speed.units, data.crs.crs_wkt])',
      ],
      path,
    );
    const depths = [1, 3].map((record) => bytesOf(recordOf(record).fields.depth));
    expect(read).toEqual([
      [5, 80, 103],
      ['time', 'y', 'x'],
      depths,
      'm/s',
      expect.stringContaining('UTM_Zone_56S'),
    ]);
  });

  test("draw the cells of subgrid terrain by the manual's formula", async () => {
    const grid = { nx: 70, ny: 66, dx: 1, dy: 1, x0: 500, y0: 900 };
    const terrain = Raster.fromFunction(grid, (x, y) => (x + y < 1410 ? NaN : 90 - x / 50 + Math.sin(y / 5)));
    const flood = new Flood({
      terrain,
      cellSize: 4,
      roughness: 0.03,
      inflows: [{ point: [510, 930], discharge: 5 }],
    });
    const store = scratch.path('subgrid.zarr');
    await flood.run({ until: 30, store });
    const [source] = /^def depth_on_pixels[^`]*/m.exec(readFileSync('docs/results.md', 'utf8'));
    const drawn = python(
      [
        source,
        'depth = depth_on_pixels(xr.open_zarr(path, chunks=None), -1)',
        'show(depth.fillna(-1).values.ravel().tolist())',
      ],
      store,
    );
    expect(Math.max(...drawn)).toBeGreaterThan(0.3);
    expect(drawn).toEqual(
      Array.from(flood.depth.data, (depth) => expect.closeTo(Number.isNaN(depth) ? -1 : depth, 6)),
    );
  });
});
