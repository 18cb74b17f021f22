import { readFileSync } from 'node:fs';
import { River } from 'freshet';
import { dataPath, numbersIn } from './data.mjs';
import { steadyOf } from './river-closed-forms.mjs';
import { atMost, rms } from './scores.mjs';

const FOOT = 0.3048;

function rowsIn(...path) {
  const [header, ...lines] = readFileSync(dataPath(...path), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines.map((line) =>
    Object.fromEntries(
      header.map((key, k) => [key, Number.isNaN(Number(line[k])) ? line[k] : Number(line[k])]),
    ),
  );
}

async function baxter() {
  const [given, points, manning, results] = ['sections', 'points', 'manning', 'hecras_results'].map((name) =>
    rowsIn('river-hecras-baxter', `${name}.csv`).filter(
      (row) => row.reach === 'Lower Reach' && row.river_station <= 27038 && (row.profile ?? 'Big') === 'Big',
    ),
  );
  let chainage = 0;
  const sections = given.map((section, k) => {
    const own = (rows) => rows.filter((row) => row.river_station === section.river_station);
    chainage += FOOT * (given[k - 1]?.len_channel ?? 0);
    return {
      chainage,
      points: own(points).map((row) => [FOOT * row.station_ft, FOOT * row.elevation_ft]),
      roughness: own(manning).map((row) => [FOOT * row.from_station_ft, row.n]),

      banks: [FOOT * section.left_bank, FOOT * section.right_bank],
      contraction: section.contr,
      expansion: section.expan,
    };
  });
  const { level } = await steadyOf({ name: 'lower', sections }, 32_000 * FOOT ** 3, {
    type: 'level',
    value: 42.835 * FOOT,
  });
  return [
    atMost(
      "RMS difference from HEC-RAS's 40 levels",
      rms(results.map((row, k) => level[k] - FOOT * row.water_surface_ft)),
      0.1,
      'm',
    ),
  ];
}

async function malpasset() {
  const rows = rowsIn('malpasset', 'cross_sections_1d.csv');
  const sections = [...new Set(rows.map((row) => row.chainage_m))].map((chainage) => ({
    chainage,
    points: rows.filter((row) => row.chainage_m === chainage).map((row) => [row.station_m, row.elevation_m]),
    roughness: [
      [199, 35],
      [498.1, 15],
      [851.3, 5],
      [1232.9, 10],
      [Infinity, 25],
    ].find(([upTo]) => chainage <= upTo)[1],
  }));
  const river = new River({
    reaches: [{ name: 'Reyran', sections, cellLength: 20 }],
    friction: 'strickler',
    initial: {
      level: [
        [0, 100],
        [0, 0],
      ],
    },
    boundaries: [
      { end: 'upstream', type: 'wall' },
      { end: 'downstream', type: 'level', value: 0 },
    ],
    gauges: [290, 1600, 2930, 3830, 5410, 6720, 8210, 9005, 10_100].map((chainage) => ({ chainage })),
  });
  await river.run({ until: 4000 });
  const observed = numbersIn(dataPath('malpasset', 'scale_model_gauges.csv')).map((row) => row[4]);
  return [
    atMost(
      'RMS error of 9 peak levels',
      rms(river.gauges.map(({ maxLevel }, k) => maxLevel - observed[k])),
      4,
      'm',
    ),
  ];
}

export default [
  { name: "River: Baxter's lower reach", data: 'river-hecras-baxter', measure: baxter },
  { name: 'River: Malpasset, sections every 20 m', data: 'malpasset', measure: malpasset },
];
