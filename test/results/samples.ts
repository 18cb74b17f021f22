import { Raster } from '../../lib/index.js';
import { ResultsWriter } from '../../lib/results/index.js';

/** Three tiles by two, none of them whole at the north and the east. */
export const GRID = { nx: 140, ny: 70, dx: 2, dy: 4, x0: 382_000, y0: 6_354_000, crs: 'EPSG:32756' };
export const TIMES = [0, 10, 20, 30];

export const centre = (i, j) => ({ x: GRID.x0 + (i + 0.5) * GRID.dx, y: GRID.y0 + (j + 0.5) * GRID.dy });
export const isWall = (i, j) => j >= 68 || (i === 5 && j === 5);

/** A raster of a function of the cell's indices, with NaN in the walls. */
export const rasterOf = (valueAt, type = 'float32') =>
  Raster.fromFunction(
    GRID,
    (x, y) => {
      const [i, j] = [Math.floor((x - GRID.x0) / GRID.dx), Math.floor((y - GRID.y0) / GRID.dy)];
      return isWall(i, j) ? Number.NaN : valueAt(i, j);
    },
    type,
  );

export const groundAt = (i) => 100 - i / 8;

/** A band of water 40 cells wide that moves 25 cells east at each record, and never reaches the last tiles. */
export function waterAt(record, i, j) {
  const depth = i >= 25 * record && i < 25 * record + 40 ? 1 + record + j / 64 : 0;
  return { depth, qx: depth * 3, qy: depth === 0 ? 0 : depth * -4 };
}

export function recordOf(record, type = 'float32') {
  const field = (name) => rasterOf((i, j) => waterAt(record, i, j)[name], type).data;
  return {
    ...{ time: 10 * record, step: 7 * record, lastStep: 0.5, wallSeconds: record / 4 },
    balance: { stored: 100 + record, error: 0 },
    fields: { depth: field('depth'), qx: field('qx'), qy: field('qy') },
  };
}

export const createSample = (path, options = {}) =>
  ResultsWriter.create(path, {
    grid: GRID,
    precision: 'float32',
    terrain: rasterOf(groundAt),
    roughness: 0.04,
    ...options,
  });

/** Cells (60..69, 2..3) sink to 50 m. */
export const BREACH = new Raster(
  { ...GRID, nx: 10, ny: 2, x0: GRID.x0 + 120, y0: GRID.y0 + 8 },
  new Float32Array(20).fill(50),
);

/** Four records, a breach and a checkpoint after the second, and a map. */
export async function writeSample(path, precision = 'float32') {
  const writer = await createSample(path, {
    precision,
    roughness: rasterOf(() => 1 / 32),
    attributes: { title: 'Band' },
  });
  for (const record of TIMES.keys()) {
    await writer.append(recordOf(record, precision));
    if (record !== 1) continue;
    await writer.checkpoint({ data: { record }, arrays: { counts: Uint8Array.of(1, 2, 3) } });
    await writer.addEvent({ time: 15, type: 'terrain', data: { by: 'breach' }, raster: BREACH });
  }
  await writer.writeMap(
    'arrival-time',
    rasterOf((i) => (i < 115 ? i : Number.NaN)),
  );
  await writer.close();
  return path;
}

export const bytesOf = ({ buffer, byteOffset, byteLength }) =>
  Buffer.from(buffer, byteOffset, byteLength).toString('base64');

export const at = (raster, i, j) => raster.data[i + j * raster.grid.nx];
