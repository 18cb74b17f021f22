// The memory of a flood under radar rain, for a short record and a long one. It writes 150 MB of temporary files.

import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Raster, writeRaster } from 'freshet';
import h5wasm from 'h5wasm/node';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const [SIDE, SIZE, STEP] = [300, 1000, 300];
const [X0, Y0] = [350_000, 5_500_000];

/** An hour of frames on the terrain's own cells: a shower that crosses it once a day. */
function writeHour(path, hour) {
  const file = new h5wasm.File(path, 'w');
  const add = (name, data, shape, attributes) => {
    const variable = file.create_dataset({ name, data, shape });
    for (const [key, value] of Object.entries(attributes)) variable.create_attribute(key, value);
    return variable;
  };
  const list = (name, length, valueAt, units) =>
    add(name, Float64Array.from({ length }, valueAt), [length], { units }).make_scale(name);
  list('time', 12, (_, k) => 3600 * hour + STEP * k, 'seconds since 2021-07-14');
  list('y', SIDE, (_, j) => Y0 + SIZE * (j + 0.5), 'm');
  list('x', SIDE, (_, i) => X0 + SIZE * (i + 0.5), 'm');
  add('crs', Int32Array.of(0), [1], { epsg_code: 'EPSG:32632' });
  const rates = Uint8Array.from({ length: 12 * SIDE * SIDE }, (_, at) => {
    const front = (12 * hour + Math.floor(at / SIDE ** 2)) % 288;
    return Math.max(10 - Math.abs((at % SIDE) - front), 0);
  });
  const rain = add('rain', rates, [12, SIDE, SIDE], { units: 'mm/h', grid_mapping: 'crs' });
  for (const [axis, name] of ['time', 'y', 'x'].entries()) rain.attach_scale(axis, name);
  file.close();
}

export default async function* measure() {
  await h5wasm.ready;
  const folder = mkdtempSync(join(tmpdir(), 'freshet-radar-'));
  try {
    const grid = { nx: SIDE, ny: SIDE, dx: SIZE, dy: SIZE, x0: X0, y0: Y0, crs: 'EPSG:32632' };
    await writeRaster(
      join(folder, 'ground.tif'),
      Raster.fromFunction(grid, (x) => (x - X0) / 1000),
    );
    mkdirSync(join(folder, 'radar'));
    for (let hour = 0; hour < 120; hour++) writeHour(join(folder, 'radar', `${hour}.nc`), hour);
    const peakOf = (hours) => {
      const rain = { netcdf: { file: 'radar', stamp: 'start' } };
      const scenario = { terrain: 'ground.tif', roughness: 0.05, rain, duration: 3600 * hours, threads: 1 };
      const file = join(folder, `${hours}.json`);
      writeFileSync(file, JSON.stringify({ ...scenario, output: { lastOnly: true }, maps: [] }));
      const command = [here('../dist/cli/main.js'), 'run', file, '--out', join(folder, `out-${hours}`)];
      const { status, stderr } = spawnSync(process.execPath, ['-r', here('peak-memory.cjs'), ...command]);
      if (status !== 0) throw new Error(String(stderr));
      return Number(/peak bytes (\d+)/.exec(stderr)[1]) / 1e6;
    };
    const [day, days] = [24, 120].map(peakOf);
    yield { quantity: 'peak memory, 288 frames of 300 × 300 cells', value: day, unit: 'MB' };
    yield { quantity: 'and 1,440 frames', value: days, unit: 'MB' };
    const growth = (days - day) / ((1440 - 288) * SIDE ** 2 * 4e-6);
    yield { quantity: 'the growth, over the size of the further frames', value: growth, target: '≤ 0.1' };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
