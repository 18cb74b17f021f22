import { mkdirSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { writeNetcdf } from '../../lib/formats/index.js';
import { Raster, writeRaster } from '../../lib/index.js';
import { loadScenario } from '../../lib/scenario/index.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
/** 2 km × 1 km, under the two middle cells of the rain's southern row. */
const GRID = { nx: 4, ny: 2, dx: 500, dy: 500, x0: 501_000, y0: 5_600_000, crs: 'EPSG:32632' };
const MM = 2000;
const SINCE = 'minutes since 2021-07-14 08:00:00 +02:00';

/** Cells of 1 km, whose y falls. `frames` are the values under the model's west and east; all other cells hold 99. */
function writeRain(
  name,
  { times, frames, units = 'mm', bounds = undefined, attributes = {}, mapped = true },
) {
  const list = (key, values, more) => ({
    name: key,
    dimensions: [key],
    attributes: more,
    values: Float64Array.from(values),
  });
  const variables = [
    list('x', [500.5, 501.5, 502.5, 503.5], { units: 'km' }),
    list('y', [5601.5, 5600.5], { units: 'km' }),
    list('time', times, { units: SINCE, bounds: bounds && 'time_bounds' }),
    { name: 'crs', dimensions: [], attributes: mapped ? { epsg: 32632 } : {}, values: Int32Array.of(0) },
    {
      ...{
        name: 'precipitation',
        dimensions: ['time', 'y', 'x'],
        attributes: { units, grid_mapping: 'crs', ...attributes },
      },
      values: Int32Array.from(frames.flatMap(([west, east]) => [99, 99, 99, 99, 99, west, east, 99])),
    },
    ...(bounds
      ? [
          {
            name: 'time_bounds',
            dimensions: ['time', 'two'],
            attributes: {},
            values: Float64Array.from(bounds.flat()),
          },
        ]
      : []),
  ];
  return writeNetcdf(path(name), {
    dimensions: { x: 4, y: 2, time: times.length, two: 2 },
    attributes: {},
    variables,
  });
}

async function rainOf(netcdf, more = {}) {
  const scenario = {
    terrain: 'flat.tif',
    roughness: 0.03,
    precision: 'float64',
    rain: { netcdf },
    duration: 3600,
    ...more,
  };
  const { simulation } = await loadScenario(write('scenario.json', JSON.stringify(scenario)));
  const depths = [];
  for (const until of [600, 1200, 3600]) {
    await simulation.run({ until });
    depths.push(Number((simulation.summarise('time').balance.rain / MM).toFixed(4)));
  }
  return { depths, start: simulation.start, warnings: simulation.warnings(3600), notes: simulation.notes };
}

beforeAll(() =>
  writeRaster(
    path('flat.tif'),
    Raster.fromFunction(GRID, () => 0),
  ),
);

test('holds packed depths over their periods, from a folder of files in any order', async () => {
  mkdirSync(path('radar'));
  const attributes = { scale_factor: Float64Array.of(0.05), _FillValue: -1 };
  await writeRain('radar/b.nc', {
    times: [10],
    bounds: [[0, 10]],
    frames: [[20, 60]],
    units: 'kg m-2',
    attributes,
  });
  await writeRain('radar/a.nc', {
    times: [30],
    bounds: [[10, 30]],
    frames: [[100, 140]],
    units: 'kg m-2',
    attributes,
  });
  expect(await rainOf('radar')).toEqual({
    depths: [2, 5, 8],
    start: '2021-07-14T06:00:00Z',
    warnings: [expect.stringContaining('the rest of the run is taken as dry')],
    notes: [expect.stringContaining('2 frames bring 8.0 mm')],
  });
  expect((await rainOf('radar', { start: '2021-07-14T05:50Z' })).depths).toEqual([0, 2, 8]);
  expect((await rainOf('radar', { start: '2021-07-14T06:15Z' })).depths).toEqual([3, 4.5, 4.5]);
});

test.each([
  ['mm/h', 1, [1, 4, 4]],
  ['mm hr-1', 1, [1, 4, 4]],
  ['kg m**-2 s**-1', 1 / 3600, [1, 4, 4]],
  ['m', 1e-3, [6, 24, 24]],
])('takes %s, and says how it read times without bounds', async (units, scale, depths) => {
  await writeRain('rate.nc', {
    times: [0, 10],
    frames: [
      [0, 12],
      [18, 18],
    ],
    units,
    attributes: { scale_factor: Float64Array.of(scale) },
  });
  const found = await rainOf('rate.nc');
  expect(found.depths).toEqual(depths);
  expect(found.warnings.join()).toContain(
    `taken as the ${units === 'm' ? 'end' : 'start'} of a step of 10 min`,
  );
});

test("takes a forecast's running totals by their bounds or on request, and never for steps", async () => {
  const totals = { times: [0, 10, 20, 30], frames: [0, 1, 4, 9].map((mm) => [mm, mm]) };
  await writeRain('totals.nc', totals);
  await expect(rainOf('totals.nc')).rejects.toThrow('give "values: totals"');
  expect((await rainOf({ file: 'totals.nc', values: 'totals' })).depths).toEqual([1, 4, 9]);
  await writeRain('bounded.nc', {
    times: [10, 20, 30],
    frames: totals.frames.slice(1),
    bounds: [10, 20, 30].map((end) => [0, end]),
  });
  expect((await rainOf('bounded.nc')).depths).toEqual([1, 4, 9]);
});

test('refuses missing frames and cells, or reports them as dry', async () => {
  const bounds = [
    [0, 10],
    [20, 30],
  ];
  await writeRain('gaps.nc', {
    times: [10, 30],
    bounds,
    frames: [
      [2, 2],
      [4, -1],
    ],
    attributes: { _FillValue: -1 },
  });
  await expect(rainOf('gaps.nc')).rejects.toThrow(
    /rain\.netcdf: .*10 min of the run have no frame, first from 2021-07-14 06:10/,
  );
  const { depths, warnings } = await rainOf({ file: 'gaps.nc', gaps: 'dry' });
  expect(depths).toEqual([2, 2, 4]);
  expect(warnings.join()).toMatch(
    /10 min of the run have no frame.*1 of its 4 values over the model are missing/,
  );
});

test.each([
  [{ units: 'dBZ' }, 'expected rain in a unit'],
  [{ units: 'm', attributes: { unit: 'mm.hr-1' } }, 'states two units'],
  [{ units: 'm', times: [60, 120] }, 'check its unit'],
  [{ mapped: false }, 'names no coordinate system'],
  [
    {
      frames: [
        [1, -999],
        [1, 1],
      ],
    },
    'its mark for missing values',
  ],
  [
    {
      bounds: [
        [0, 10],
        [5, 20],
      ],
    },
    'overlaps',
  ],
  [{ times: [10, 10] }, 'is in'],
])('refuses %j', async (change, cause) => {
  await writeRain('bad.nc', {
    times: [10, 20],
    frames: [
      [1, 1],
      [1, 1],
    ],
    ...change,
  });
  await expect(rainOf('bad.nc')).rejects.toThrow(cause);
});
