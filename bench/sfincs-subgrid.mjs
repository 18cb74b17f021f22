// SFINCS on coarse cells, with the tables that HydroMT-SFINCS makes: FRESHET_HYDROMT names a Python that has it.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Raster } from 'freshet';
import { runSfincs } from './sfincs.mjs';

/** The depth below which its tables hold water still, by default. */
export const THRESHOLD = { huthresh: 0.01 };

/** By default it damps what rings on subgrid cells, which also throttles a dam break. */
const VARIANTS = { SFINCS: {}, 'SFINCS undamped': { wiggle_suppression: 0 } };

/** The cells of freshet, each with its valid pixels. A cell that has fewer than half is left out. */
function cellsOf({ grid, data }, factor) {
  const [nx, ny] = [grid.nx, grid.ny].map((count) => Math.round(count / factor));
  const members = Array.from({ length: nx * ny }, () => []);
  data.forEach((level, pixel) => {
    const [i, j] = [pixel % grid.nx, Math.floor(pixel / grid.nx)].map((at) => Math.floor(at / factor));
    if (!Number.isNaN(level)) members[Math.min(i, nx - 1) + Math.min(j, ny - 1) * nx].push(pixel);
  });
  const coarse = { ...grid, nx, ny, dx: grid.dx * factor, dy: grid.dy * factor };
  const numberOf = (of) => (own) => (2 * own.length >= factor ** 2 ? of(own) : Number.NaN);
  return (of) => new Raster(coarse, Float32Array.from(members, numberOf(of)));
}

/** The depth over the lowest of some beds at which they hold a sum of depths. */
function depthHolding(beds, water) {
  let wet = beds;
  for (;;) {
    const level = wet.reduce((sum, bed) => sum + bed, water) / wet.length;
    if (wet.every((bed) => bed <= level)) return level - Math.min(...beds);
    wet = wet.filter((bed) => bed <= level);
  }
}

/** Depths on the pixels, under the level of the nearest cell or one that is bilinear between wet cells. */
function downscaled(terrain, lowest, maxDepth, factor, isBilinear) {
  const { nx, ny } = lowest.grid;
  const levelAt = (i, j) =>
    i >= 0 && i < nx && maxDepth.data[i + j * nx] > 0
      ? lowest.data[i + j * nx] + maxDepth.data[i + j * nx]
      : undefined;
  return terrain.data.map((bed, pixel) => {
    const [x, y] = [pixel % terrain.grid.nx, Math.floor(pixel / terrain.grid.nx)].map(
      (at) => (at + 0.5) / factor,
    );
    const own = levelAt(Math.min(Math.floor(x), nx - 1), Math.min(Math.floor(y), ny - 1));
    if (own === undefined || !isBilinear) return Math.max((own ?? bed) - bed, 0);
    let [sum, weights] = [0, 0];
    for (const i of [Math.floor(x - 0.5), Math.floor(x + 0.5)]) {
      for (const j of [Math.floor(y - 0.5), Math.floor(y + 0.5)]) {
        const [level, weight] = [levelAt(i, j), (1 - Math.abs(i + 0.5 - x)) * (1 - Math.abs(j + 0.5 - y))];
        if (level !== undefined) [sum, weights] = [sum + weight * level, weights + weight];
      }
    }
    return Math.max(sum / weights - bed, 0);
  });
}

/** Takes what `runSfincs` takes. Gives the tables' seconds, and each variant's with its greatest depths in both ways; or nothing. */
export function runSfincsOnSubgrid(folder, { terrain, roughness, depth, ...rest }, factor) {
  const byCell = cellsOf(terrain, factor);
  const bedsOf = (own) => own.map((pixel) => terrain.data[pixel]);
  const lowest = byCell((own) => Math.min(...bedsOf(own)));
  for (const [name, { data }] of Object.entries({ terrain, roughness, lowest }))
    writeFileSync(join(folder, `${name}.bin`), Float32Array.from(data));
  const script = fileURLToPath(new URL('sfincs-tables.py', import.meta.url));
  const given = JSON.stringify({ pixels: terrain.grid, cells: lowest.grid, factor });
  const tables = spawnSync(process.env.FRESHET_HYDROMT ?? 'python3', [script, folder, given], {
    encoding: 'utf8',
  });
  if (tables.status !== 0) return undefined;
  const water = byCell((own) => {
    const sum = own.reduce((total, pixel) => total + depth.data[pixel], 0);
    return sum > 0 ? depthHolding(bedsOf(own), sum) : 0;
  });
  const coarse = { terrain: lowest, roughness: byCell((own) => roughness.data[own[0]]), depth: water };
  const runs = Object.entries(VARIANTS).map(([variant, more]) => {
    const settings = { ...THRESHOLD, ...more, sbgfile: 'hydromt/sfincs_subgrid.nc' };
    const { loopSeconds, maxDepth } = runSfincs(folder, { ...coarse, ...rest }, settings) ?? {};
    const draw = (isBilinear) => downscaled(terrain, lowest, maxDepth, factor, isBilinear);
    return maxDepth && { variant, loopSeconds, maxDepths: [false, true].map(draw) };
  });
  return runs.every(Boolean)
    ? { tableSeconds: Number(tables.stdout.trim().split('\n').at(-1)), runs }
    : undefined;
}
