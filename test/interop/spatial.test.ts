import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { readRaster, writeRaster } from '../../lib/formats/index.js';
import { Polyline } from '../../lib/geometry/index.js';
import { PointCloud, Raster } from '../../lib/raster/index.js';
import { describeWithProgram } from '../support/outside.js';
import { largestGap, randomNumbers } from '../support/rasters.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const random = randomNumbers(6);
const list = (length, make = random) => Array.from({ length }, make);
const grid = { nx: 60, ny: 48, dx: 2, dy: 2, x0: 150_000, y0: 125_000, crs: 'EPSG:31370' };

function ask(question, data) {
  const script = fileURLToPath(new URL('spatial-peers.py', import.meta.url));
  const text = execFileSync('python3', [script, question], { input: JSON.stringify(data), encoding: 'utf8' });
  return JSON.parse(text, (_, value) => value ?? NaN);
}

describeWithProgram(['python3', '-c', 'import scipy, shapely'], 'beside SciPy and Shapely', () => {
  // The cubics have the same gradients and edges, but another rule for the slope across an edge.
  test.each([
    ['nearest', 0],
    ['linear', 1e-12],
    ['cubic', 2e-3],
  ])('%s scattered interpolation agrees with griddata to %d', (method, tolerance) => {
    const [x, y] = [list(500), list(500)];
    const z = x.map((_, k) => Math.sin(3 * x[k]) * Math.cos(2 * y[k]));
    const reach = method === 'cubic' ? 0.8 : 1.2;
    const [xs, ys] = [0, 1].map(() => list(2000, () => 0.5 + reach * (random() - 0.5)));
    const ours = new PointCloud({ x, y, z }).sample(xs, ys, { method });
    expect(largestGap(ours, ask('griddata', { x, y, z, xs, ys, method }))).toBeLessThanOrEqual(tolerance);
  });

  test('the cubic along a line is PCHIP, away from its end segments', () => {
    const x = [-9, 0, 3, 4, 11, 13, 20, 29];
    const z = [0, 1, 5, 6, 2, 2.5, 9, 10];
    const row = Raster.fromFunction({ nx: 20, ny: 1, dx: 1, dy: 1, x0: 0, y0: 0 }, () => 0, 'float64');
    const ours = row.fillLines(
      x.map((at, k) => [at, 0.5, z[k]]),
      { method: 'cubic' },
    );
    expect(largestGap(ours.data, ask('pchip', { x, z, xs: list(20, (_, i) => i + 0.5) }))).toBeLessThan(
      1e-13,
    );
  });

  const noise = Raster.fromFunction(grid, () => (random() < 0.55 ? 1 : NaN));

  test.each([false, true])('components have the sizes that ndimage finds (diagonal: %s)', (diagonal) => {
    const sizes = ask('component_sizes', {
      valid: Array.from(noise.data, (v) => v || 0),
      nx: grid.nx,
      diagonal,
    });
    expect(noise.components({ diagonal }).areas).toEqual(sizes.map((cells) => 4 * cells));
  });

  test('the outline of noise is a valid MultiPolygon', () => {
    expect(ask('validity', { geometry: noise.outline() })).toBe('Valid Geometry');
  });

  test.each([4, -12])('an offset of %d from tight meanders is that of GEOS', (distance) => {
    const line = new Polyline(list(60, (_, k) => [3 * k, 20 * Math.sin(k / 3)]));
    expect(ask('distance_from_offset', { line, distance, ours: line.offset(distance) })).toBeLessThan(1e-6);
  });
});

describeWithProgram(['gdalinfo', '--version'], 'beside GDAL', () => {
  const terrain = Raster.fromFunction(grid, (x, y) => 9 * Math.sin(x / 11) * Math.cos(y / 7) + random());

  async function throughGdal(raster, program, ...args) {
    const [source, target] = ['in', 'out'].map((name) => scratch.path(`${name}-${args.join('')}.tif`));
    await writeRaster(source, raster);
    execFileSync(program, [...args, '-q', source, target]);
    return readRaster(target);
  }

  test('hillshade is that of gdaldem, to its 8 bits', async () => {
    const theirs = await throughGdal(terrain, 'gdaldem', 'hillshade', '-az', '250', '-alt', '30');
    const ours = terrain.hillshade({ azimuthDegrees: 250, altitudeDegrees: 30 }).multiply(254).add(1);
    const { count, min, max } = ours.subtract(theirs).statistics();
    expect(count).toBe(58 * 46);
    expect(Math.max(-min, max)).toBeLessThan(0.51);
  });

  test.each([
    ['mean', 'average', 3],
    ['min', 'min', 8],
    ['max', 'max', 8],
    // No new centre lies on an old edge, which GDAL gives to the southern cell.
    ['nearest', 'near', 1.5],
    ['bilinear', 'bilinear', 0.5],
  ])('resampling by %s is that of gdalwarp, also beside missing cells', async (method, name, size) => {
    const holed = terrain.mask({ above: 6 });
    const theirs = await throughGdal(holed, 'gdalwarp', '-r', name, '-tr', `${size}`, `${size}`);
    expect(largestGap(holed.resample(size, { method }).data, theirs.data)).toBeLessThan(1e-5);
  });
});
