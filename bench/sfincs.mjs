// Deltares' SFINCS as a black box: FRESHET_SFINCS names its program.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Raster } from 'freshet';

const clock = (seconds) =>
  new Date(Date.UTC(2000, 0, 1, 0, 0, seconds))
    .toISOString()
    .slice(0, 19)
    .replace(/[-:]/g, '')
    .replace('T', ' ');

/**
 * Runs it on rasters, with its defaults but for `more`. Gives the seconds of the command and of its time loop, and
 * the greatest depths; or nothing.
 */
export function runSfincs(
  folder,
  { terrain, roughness, depth, until, every, threads, ...forcing },
  more = {},
) {
  const { free = [], inflows = [], mmPerHour } = forcing;
  const { nx, ny, dx, dy, x0, y0 } = terrain.grid;
  // It numbers cells from 1, along y first.
  const numbers = [...terrain.data.keys()].filter(
    (k) => !Number.isNaN(terrain.data[Math.floor(k / ny) + (k % ny) * nx]),
  );
  const cells = numbers.map((k) => Math.floor(k / ny) + (k % ny) * nx);
  const isOutlet = (cell) =>
    (free.includes('east') && cell % nx === nx - 1) || (free.includes('north') && cell >= nx * (ny - 1));
  const sources = inflows.flatMap(({ circle: { x, y, radius }, discharge }) => {
    const centres = cells.map((cell) => terrain.centreOf(cell % nx, Math.floor(cell / nx)));
    const inside = centres.filter(([east, north]) => Math.hypot(east - x, north - y) < radius);
    return inside.map(([east, north]) => ({
      place: `${east - x0} ${north - y0}`,
      discharge: discharge / inside.length,
    }));
  });
  const files = {
    indexfile: Uint32Array.from([cells.length, ...numbers.map((k) => k + 1)]),
    mskfile: Uint8Array.from(cells, (cell) => (isOutlet(cell) ? 3 : 1)),
    depfile: Float32Array.from(cells, (cell) => terrain.data[cell]),
    manningfile: Float32Array.from(cells, (cell) => roughness.data[cell]),
    inifile: Float32Array.from(cells, (cell) => terrain.data[cell] + depth.data[cell]),
    ...(mmPerHour && { precipfile: `0 ${mmPerHour}\n${2 * until} ${mmPerHour}\n` }),
    ...(sources.length > 0 && {
      srcfile: sources.map(({ place }) => `${place}\n`).join(''),
      disfile: [0, until]
        .map((time) => `${time} ${sources.map(({ discharge }) => discharge).join(' ')}\n`)
        .join(''),
    }),
  };
  const settings = {
    ...{ mmax: nx, nmax: ny, dx, dy, tref: clock(0), tstart: clock(0), tstop: clock(until) },
    ...{ dtout: every, dtmaxout: until, outputformat: 'bin' },
    ...Object.fromEntries(Object.keys(files).map((key) => [key, key])),
    ...more,
  };
  files['sfincs.inp'] = Object.entries(settings)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join('');
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

  const started = performance.now();
  const { status } = spawnSync(process.env.FRESHET_SFINCS ?? 'sfincs', {
    cwd: folder,
    stdio: 'ignore',
    env: { ...process.env, ...(threads && { OMP_NUM_THREADS: threads }) },
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) return undefined;
  const record = readFileSync(join(folder, 'zsmax.dat'));
  const maxDepth = new Raster(terrain.grid, new Float32Array(nx * ny));
  for (const [k, cell] of cells.entries())
    maxDepth.data[cell] = Math.max(record.readFloatLE(4 + 4 * k) - terrain.data[cell], 0);
  const log = readFileSync(join(folder, 'sfincs.log'), 'utf8');
  return { seconds, loopSeconds: Number(/Total simulation time\s*:\s*([\d.]+)/.exec(log)?.[1]), maxDepth };
}
