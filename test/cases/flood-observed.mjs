// Surveys, a flume and benchmarks, each set up as its publishers state. docs/validation.md credits them.

import { Flood, Raster, readRaster, readSeries, readVectors } from 'freshet';
import { dataPath, numbersIn } from './data.mjs';
import { box } from './flume.mjs';
import { atMost, between, largest, mean, relativeL1, rms } from './scores.mjs';

const { abs, hypot, max, min } = Math;

/** The level of the cell nearest to a point, among those deeper than a centimetre. */
function nearestLevel({ grid, data }, terrain, x, y) {
  let best = { distance: Infinity };
  data.forEach((depth, cell) => {
    if (!(depth > 0.01)) return;
    const east = grid.x0 + ((cell % grid.nx) + 0.5) * grid.dx - x;
    const north = grid.y0 + (Math.floor(cell / grid.nx) + 0.5) * grid.dy - y;
    const distance = hypot(east, north);
    if (distance < best.distance) best = { distance, level: terrain.data[cell] + depth };
  });
  return best.level;
}

export async function merewetherOptions() {
  const file = (name) => dataPath('merewether', name);
  return {
    terrain: await readRaster(file('topography1.tif')),
    edits: [{ polygons: await readVectors(file('houses.geojson')), raise: 3 }],
    roughness: { default: 0.04, zones: [{ polygons: await readVectors(file('road.geojson')), value: 0.02 }] },
    inflows: [{ circle: { x: 382265, y: 6354280, radius: 10 }, discharge: 19.7 }],
    boundaries: ['north', 'east'].map((side) => ({ side, type: 'free' })),
  };
}

/** Marks are [x, y, level]. */
const besideMarks = (marks, depth, terrain) => ({
  at: marks.map((_, k) => k + 1),
  measured: marks.map(([, , level]) => level),
  found: marks.map(([x, y]) => nearestLevel(depth, terrain, x, y)),
});
const missesOf = ({ measured, found }) => found.map((level, k) => level - measured[k]);
const LEVELS = { x: 'Mark', y: 'Level (m)' };

const surveyMarks = () =>
  numbersIn(dataPath('merewether', 'point_observations.csv')).map(([x, y, , level]) => [x, y, level]);
const policeMarks = () =>
  numbersIn(dataPath('malpasset', 'police_survey.csv')).map(([, x, y, , level]) => [x, y, level]);

export const surveyError = (depth, terrain) =>
  mean(missesOf(besideMarks(surveyMarks(), depth, terrain)).map(abs));

async function merewether(precision, ledger) {
  const flood = new Flood({ ...(await merewetherOptions()), precision });
  await flood.run({ until: 1000, every: 50 });
  const levels = besideMarks(surveyMarks(), flood.depth, flood.copyTerrain());
  return [
    {
      ...atMost('mean error of 5 surveyed levels', mean(missesOf(levels).map(abs)), 0.15, 'm'),
      picture: precision === 'float32' && { name: 'merewether', ...LEVELS, ...levels },
    },
    atMost('ledger error', abs(flood.balance.error), ledger),
  ];
}

async function soaresFrazao() {
  const file = (name) => dataPath('soares-frazao-building', name);
  const grid = { nx: 358, ny: 36, dx: 0.1, dy: 0.1, x0: 0, y0: 0 };
  const flood = new Flood({
    terrain: Raster.fromFunction(grid, (_, y) => 0.155 * max(1 - min(y, 3.6 - y) / 0.34, 0)),
    edits: ['dam_1.csv', 'dam_2.csv', 'building.csv'].map((name) => ({
      polygons: numbersIn(file(name)),
      set: 1,
    })),
    roughness: 0.01,
    initial: { level: Raster.fromFunction(grid, (x) => (x < 6.75 ? 0.4 : 0.02)) },
    gauges: numbersIn(file('point_gauges.csv')).map(([x, y]) => ({ x, y })),
    gaugeInterval: 0.01,
  });
  await flood.run({ until: 30 });
  const measured = numbersIn(file('building_gauges_h.txt'), { separator: '\t', headerLines: 2 });
  return flood.gauges.map(({ name, depth }, k) => {
    const at = measured.map(([time]) => time);
    const depths = {
      at,
      measured: measured.map((row) => row[k + 1]),
      found: at.map((time) => depth[Math.round(time * 100)]),
    };
    return {
      ...atMost(`RMS error of depth at ${name}`, rms(missesOf(depths)), name === 'G2' ? 0.055 : 0.025, 'm'),
      picture: k < 2 && {
        name: `building-${name.toLowerCase()}`,
        x: 'Time (s)',
        y: `Depth at ${name} (m)`,
        ...depths,
      },
    };
  });
}

/** The depth that ends up beyond the crest, in cm. `enter` gives the options by which the water enters. */
async function eaTest3(enter) {
  const profile = numbersIn(dataPath('ea-test3', 'bed_profile.csv'));
  const bedAt = (x) => {
    const next = profile.findIndex(([at]) => at > x);
    const [[x1, z1], [x2, z2]] = profile.slice(next - 1, next + 1);
    return z1 + ((z2 - z1) * (x - x1)) / (x2 - x1);
  };
  const value = await readSeries(dataPath('ea-test3', 'Test3BC.csv'), { quantity: 'discharge' });
  const flood = new Flood({
    terrain: Raster.fromFunction({ nx: 60, ny: 20, dx: 5, dy: 5, x0: 0, y0: 0 }, bedAt),
    roughness: 0.01,
    ...enter(value),
    gauges: [{ x: 250, y: 50 }],
  });
  await flood.run({ until: 900 });
  return 100 * flood.gauges[0].depth.at(-1);
}

async function eaTest3AsInflow() {
  const polygon = [
    [0, 0],
    [5, 0],
    [5, 100],
    [0, 100],
  ];
  const spill = await eaTest3((discharge) => ({ inflows: [{ polygon, discharge }] }));
  return [between('final depth beyond the crest', spill, 4, 7, 'cm')];
}

/** A boundary keeps the momentum of the inflow, and lands above the report's range: see docs/validation.md. */
async function eaTest3AsBoundary() {
  const spill = await eaTest3((value) => ({ boundaries: [{ side: 'west', type: 'discharge', value }] }));
  return [
    { ...between('final depth beyond the crest', spill, 4, 7, 'cm'), knownMiss: true },
    atMost("difference from ANUGA's 8.03 cm on cells of 0.5 m", abs(spill - 8.03), 0.5, 'cm'),
  ];
}

async function eaTest4() {
  const value = await readSeries(dataPath('ea-test4', 'BC.csv'), { quantity: 'discharge' });
  const flood = new Flood({
    terrain: Raster.fromFunction({ nx: 200, ny: 400, dx: 5, dy: 5, x0: 0, y0: 0 }, () => 0),
    roughness: 0.05,
    boundaries: [
      {
        line: [
          [0, 990],
          [0, 1010],
        ],
        type: 'discharge',
        value,
      },
    ],
    gauges: numbersIn(dataPath('ea-test4', 'gauge_loc.csv')).map(([, x, y]) => ({ x, y })),
  });
  await flood.run({ until: 18_000 });
  // LISFLOOD-FP's second-order solver on the same cells (Shaw et al. 2021).
  const reference = [0.3251, 0.2745, 0.2275, 0.2002, 0.18, 0.1755];
  const errors = flood.gauges.map(({ maxDepth }, k) => maxDepth - reference[k]);
  return [atMost('largest difference of 6 peak depths', largest(errors), 0.015, 'm')];
}

export const malpassetOptions = async () => ({
  terrain: await readRaster(dataPath('malpasset', 'bed_15m.asc.gz')),
  roughness: 0.033,
  initial: { depth: await readRaster(dataPath('malpasset', 'initial_depth_15m.asc.gz')) },
});

/** The reservoir, and all below the gorge. */
export const MALPASSET_BLOCKS = [
  [0, 4300, 30],
  [6000, 18_000, 60],
].map(([west, east, cellSize]) => ({ polygon: box(west, -3000, east, 7000), cellSize }));

export const policeError = (maxDepth, terrain) =>
  rms(missesOf(besideMarks(policeMarks(), maxDepth, terrain)));

async function malpasset() {
  const levels = [];
  for (const blocks of [[], MALPASSET_BLOCKS]) {
    const flood = new Flood({ ...(await malpassetOptions()), blocks });
    await flood.run({ until: 4000 });
    levels.push(besideMarks(policeMarks(), flood.maxDepth, flood.copyTerrain()));
  }
  const errors = levels.map(missesOf).map(rms);
  return [
    {
      ...atMost('RMS error of 17 police marks', errors[0], 3.5, 'm'),
      picture: { name: 'malpasset', ...LEVELS, ...levels[0] },
    },
    {
      ...atMost('its change with blocks of 30 and 60 m', abs(errors[1] - errors[0]), 0.3, 'm'),
      spread: 0.04,
    },
  ];
}

async function tabulatedChannel(name, q, mmPerHour) {
  const rows = numbersIn(dataPath('macdonald', name));
  const grid = { nx: 200, ny: 1, dx: 5, dy: 5, x0: 0, y0: 0 };
  const flood = new Flood({
    terrain: new Raster(
      grid,
      Float64Array.from(rows, ([, bed]) => bed),
    ),
    roughness: 0.033,
    rain: { mmPerHour },
    boundaries: [
      { side: 'west', type: 'unit-discharge', value: q },
      { side: 'east', type: 'depth', value: 0.748324 },
    ],
  });
  await flood.run({ until: 4000 });
  return [
    atMost(
      'L1 error of depth',
      relativeL1(
        flood.depth.data,
        rows.map(([, bed, level]) => level - bed),
      ),
      1,
      '%',
    ),
  ];
}

export default [
  {
    name: "MacDonald's channel, tabulated bed",
    data: 'macdonald',
    measure: () => tabulatedChannel('mcdo_norain.csv', 2, 0),
  },
  {
    name: "MacDonald's channel, tabulated bed, in rain",
    data: 'macdonald',
    measure: () => tabulatedChannel('mcdo_rain.csv', 1, 3600),
  },
  { name: 'Merewether 2007', data: 'merewether', measure: () => merewether('float32', 1e-6) },
  { name: 'Merewether 2007, float64', data: 'merewether', measure: () => merewether('float64', 1e-12) },
  { name: 'Soares-Frazão and Zech, cells of 0.1 m', data: 'soares-frazao-building', measure: soaresFrazao },
  {
    name: 'Environment Agency test 3, fed by an inflow along the edge',
    data: 'ea-test3',
    measure: eaTest3AsInflow,
  },
  { name: 'Environment Agency test 3, fed by a boundary', data: 'ea-test3', measure: eaTest3AsBoundary },
  { name: 'Environment Agency test 4', data: 'ea-test4', measure: eaTest4 },
  { name: 'Malpasset 1959, cells of 15 m', data: 'malpasset', measure: malpasset },
];
