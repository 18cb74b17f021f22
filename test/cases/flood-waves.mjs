import { Flood } from 'freshet';
import { dataPath, numbersIn } from './data.mjs';
import { field, G, gridOf, within } from './flume.mjs';
import { atMost, largest, mean, rms } from './scores.mjs';

const SMOOTH = { roughness: 0, nonHydrostatic: true };

const airyPeriod = (kh, depth = 1) => 2 * Math.PI * Math.sqrt(depth / (G * kh * Math.tanh(kh)));

/** The mean period of a series, and the share of its height that it loses in one. */
function swingOf(times, rises) {
  const upwards = [...rises.keys()].filter((k) => rises[k - 1] < 0 && rises[k] >= 0);
  const timeAt = (k) => times[k] - ((times[k] - times[k - 1]) * rises[k]) / (rises[k] - rises[k - 1]);
  const heights = upwards.slice(1).map((k, n) => largest(rises.slice(upwards[n], k)));
  return {
    period: (timeAt(upwards.at(-1)) - timeAt(upwards[0])) / heights.length,
    loss: 1 - (heights.at(-1) / heights[0]) ** (1 / (heights.length - 1)),
  };
}

/** One wavelength in a basin 1 m deep. An oblique one runs along both diagonals of the cells. */
export async function slosh(kh, cells, { isOblique = false, ...options } = {}) {
  const k = isOblique ? kh / Math.SQRT2 : kh;
  const count = Math.round((cells * kh) / k);
  const grid = gridOf(count, isOblique ? count : 1, (2 * Math.PI) / k / count);
  const period = airyPeriod(kh);
  const flood = new Flood({
    ...SMOOTH,
    terrain: field(grid, () => -1),
    initial: { level: field(grid, (x, y) => 0.002 * Math.cos(k * x) * (isOblique ? Math.cos(k * y) : 1)) },
    gauges: [{ x: grid.dx / 2, y: grid.dx / 2 }],
    gaugeInterval: period / 100,
    ...options,
  });
  await flood.run({ until: 5 * period });
  const { times, level } = flood.gauges[0];
  return { ...swingOf(times, level), warnings: flood.warnings, exact: period };
}

async function standingWave() {
  const scores = [];
  for (const [kh, isOblique] of [[0.5], [1], [1.3], [1.3, true]]) {
    const { period, loss, exact } = await slosh(kh, 32, { isOblique });
    const name = `kh = ${kh}${isOblique ? ', at 45°' : ''}`;
    scores.push(
      within(`${name}: period, against Airy's`, period, exact, 3),
      atMost(`${name}: height lost in a period`, 100 * Math.abs(loss), 5, '%'),
    );
  }
  return scores;
}

/** Serre's, in water 1 m deep. */
function solitary(height, crest) {
  const speed = Math.sqrt(G * (1 + height));
  const sharpness = Math.sqrt((3 * height) / (4 * (1 + height)));
  return { speed, riseAt: (x) => height / Math.cosh(sharpness * (x - crest)) ** 2 };
}

export async function travel(height, dx, options) {
  const grid = gridOf(Math.round(150 / dx), 1, dx);
  const { speed, riseAt } = solitary(height, 25);
  const flood = new Flood({
    ...SMOOTH,
    terrain: field(grid, () => -1),
    initial: { level: field(grid, riseAt), qx: field(grid, (x) => speed * riseAt(x)) },
    ...options,
  });
  await flood.run({ until: 100 / speed });
  const { data } = flood.depth;
  const crest = data.indexOf(largest(data));
  return { height: data[crest] - 1, distance: (crest + 0.5) * dx - 25, warnings: flood.warnings };
}

async function solitaryWave() {
  const scores = [];
  for (const height of [0.1, 0.2, 0.4]) {
    const found = await travel(height, 0.1);
    scores.push(within(`${height} depths high: height after 100 depths`, found.height, height));
    if (height === 0.2) scores.push(within('its speed', found.distance, 100, 0.5));
  }
  return scores;
}

/** Synolakis (1987), on a beach of 1 in 19.85. His law holds for waves that do not break. */
export async function runUp(height, dx = 0.05) {
  const grid = gridOf(Math.round(110 / dx), 1, dx);
  const { speed, riseAt } = solitary(height, 80 - Math.acosh(Math.sqrt(20)) / Math.sqrt(0.75 * height) - 1);
  const terrain = field(grid, (x) => Math.max((x - 80) / 19.85, 0) - 1);
  const flood = new Flood({
    ...SMOOTH,
    terrain,
    initial: {
      level: field(grid, (x) => (x < 99.85 ? riseAt(x) : 0)),
      qx: field(grid, (x) => (x < 95 ? speed * riseAt(x) : 0)),
    },
  });
  await flood.run({ until: 25 });
  return largest(terrain.data.filter((bed, cell) => bed > 0 && flood.maxDepth.data[cell] > 1e-4));
}

async function beach() {
  const law = 2.831 * Math.sqrt(19.85) * 0.0185 ** 1.25;
  return [within("against Synolakis's law", await runUp(0.0185), law, 10)];
}

/** The amplitudes of the waves that run east and west, from gauges along half a wavelength. */
export async function sendWaves(kh, east, options) {
  const [length, period] = [(2 * Math.PI) / kh, airyPeriod(kh)];
  const grid = gridOf(120, 1, length / 40);
  const flood = new Flood({
    ...SMOOTH,
    terrain: field(grid, () => 99),
    initial: { level: 100 },
    boundaries: [
      { side: 'west', type: 'wave', value: 100, amplitude: 0.005, period },
      { side: 'east', ...(east === 'wave' ? { type: 'wave', value: 100, period } : { type: 'wall' }) },
    ],
    gauges: Array.from({ length: 20 }, (_, k) => ({ x: (k + 20.5) * grid.dx, y: grid.dx / 2 })),
    gaugeInterval: period / 40,
    ...options,
  });
  await flood.run({ until: 30 * period });
  const amplitudeOf = (way) => {
    const part = (wave) =>
      mean(
        flood.gauges.flatMap(({ x, times, depth }) =>
          [...depth]
            .map((h, n) => (h - 1) * wave(way * kh * x - (2 * Math.PI * times[n]) / period))
            .slice(-160),
        ),
      );
    return 2 * Math.hypot(part(Math.cos), part(Math.sin));
  };
  return { eastwards: amplitudeOf(1), westwards: amplitudeOf(-1) };
}

async function waveBoundary() {
  const scores = [];
  for (const kh of [0.5, 1.3]) {
    const [open, closed] = [await sendWaves(kh, 'wave'), await sendWaves(kh, 'wall')];
    scores.push(
      within(`kh = ${kh}: amplitude sent in`, open.eastwards, 0.005, 5),
      within(`kh = ${kh}: the same while a wall sends it all back`, closed.eastwards, 0.005, 5),
      atMost(`kh = ${kh}: share reflected`, (100 * open.westwards) / open.eastwards, 5, '%'),
    );
  }
  return scores;
}

const GAUGES = [3.04, 9.44, 20.04, 26.04, 30.44, 37.04];

/** The flume starts at the first gauge, whose record drives it. */
export async function overTheBar(type, dx = 0.04, options = {}) {
  const rows = numbersIn(dataPath('dispersive-waves', 'Dingemans.csv'));
  const start = rows[0][0];
  const bar = (x) => 0.6 * Math.max(Math.min((x - 11.01) / 12.03, 1, (33.07 - x) / 6.03), 0);
  const record = (still) => rows.map(([time, level]) => [time - start, level - still]);
  const flood = new Flood({
    ...SMOOTH,
    terrain: field({ ...gridOf(Math.round(60 / dx), 1, dx), x0: GAUGES[0] - dx / 2 }, bar),
    initial: { level: 0.8 },
    boundaries: [
      {
        side: 'west',
        type,
        ...(type === 'wave' ? { value: 0.8, incoming: record(0.8) } : { value: record(0) }),
      },
      { side: 'east', type: 'wave', value: 0.8, period: 2.02 * Math.SQRT2 },
    ],
    gauges: GAUGES.map((x) => ({ x, y: dx / 2 })),
    gaugeInterval: 0.05,
    ...options,
  });
  await flood.run({ until: rows.at(-1)[0] - start });
  // The last ten periods, once the waves have filled the flume.
  const last = (levels) => [...levels].slice(-571);
  const amplitude = (levels) => rms(levels.map((level) => level - mean(levels)));
  const gauges = flood.gauges.map(({ level }, k) => {
    const [found, measured] = [last(level), last(rows.map((row) => row[k + 1]))];
    const miss = amplitude(found.map((one, n) => one - measured[n]));
    return { found: amplitude(found), measured: amplitude(measured), miss, levels: { found, measured } };
  });
  return { gauges, warnings: flood.warnings };
}

async function dingemans() {
  const { gauges } = await overTheBar('wave');
  return gauges.map(({ found, measured, levels }, k) => ({
    ...within(`RMS amplitude at gauge ${k + 1}`, found, measured, 20),
    picture: k === 3 && {
      name: 'bar',
      x: 'Time (s)',
      y: 'Level at gauge 4 (m)',
      at: levels.found.map((_, n) => 0.05 * n),
      ...levels,
    },
  }));
}

/** A tide of 2 m and 13 minutes steepens on 20 m of water, beside the model of Madsen et al. (2008). */
async function undularBore() {
  const theirs = numbersIn(dataPath('dispersive-waves', 'madsen_2008_bore.csv'));
  const [place, height] = theirs.reduce((a, b) => (b[1] > a[1] ? b : a));
  const tide = Array.from({ length: 1510 }, (_, time) => [time, 2 * Math.sin((2 * Math.PI * time) / 780)]);
  const flood = new Flood({
    ...SMOOTH,
    terrain: field(gridOf(4600, 1, 5), () => -20),
    initial: { level: 0 },
    boundaries: [{ side: 'west', type: 'level', value: tide }],
  });
  await flood.run({ until: 1500 });
  const { data } = flood.depth;
  return [
    within("height of the first crest, against Madsen's model", largest(data) - 20, height, 5),
    within('its distance', 5 * (data.indexOf(largest(data)) + 0.5), place, 0.5),
  ];
}

export default [
  { name: 'Standing wave, non-hydrostatic, on 32 cells', measure: standingWave },
  { name: 'Solitary wave, non-hydrostatic, on cells of 0.1 depths', measure: solitaryWave },
  { name: 'Run-up of a solitary wave, non-hydrostatic', measure: beach },
  { name: 'Wave boundary, non-hydrostatic, on 40 cells a wave', measure: waveBoundary },
  { name: "Dingemans's bar, non-hydrostatic", data: 'dispersive-waves', measure: dingemans },
  { name: 'Undular bore, non-hydrostatic', data: 'dispersive-waves', measure: undularBore },
];
