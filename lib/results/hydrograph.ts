import { FreshetError } from '../core/index.js';
import { linesOf, type Shapes } from '../geometry/index.js';
import { describeGrid } from '../raster/index.js';
import { readFlow } from './derived.js';
import { forEachRecord, type RangeOptions } from './range.js';
import type { Reader } from './reader.js';
import { staircaseAlong } from './staircase.js';

/** A cell by its tile and its place there. */
type Spot = readonly [tile: number, place: number];

interface Face {
  field: 'qx' | 'qy';
  /** Its length, negative where the field runs from the line's right to its left. */
  length: number;
  cells: readonly Spot[];
}

/** The faces along some lines that have a valid cell on either side. */
async function innerFaces(reader: Reader, lines: Shapes): Promise<{ faces: Face[]; tiles: number[] }> {
  const { grid, tiling } = reader.source;
  const candidates = linesOf(lines, 'line')
    .flatMap((line) => staircaseAlong(grid, line))
    .filter(({ i, j, axis }) => (axis === 0 ? i > 0 && i < grid.nx : j > 0 && j < grid.ny))
    .map(({ i, j, axis, sign }): Face => {
      const cell = i + j * grid.nx;
      const cells = [cell - (axis === 0 ? 1 : grid.nx), cell].map(
        (one): Spot => [tiling.tileOf(one), tiling.placeOf(one)],
      );
      return axis === 0
        ? { field: 'qx', length: sign * grid.dy, cells }
        : { field: 'qy', length: sign * grid.dx, cells };
    });
  const tiles = [...new Set(candidates.flatMap(({ cells }) => cells.map(([tile]) => tile)))].sort(
    (a, b) => a - b,
  );
  const terrain = await reader.terrainTiles(undefined, tiles);
  const faces = candidates.filter(({ cells }) =>
    cells.every(([tile, place]) => Number.isFinite(terrain.get(tile)?.[place])),
  );
  if (faces.length > 0) return { faces, tiles };
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `line: it passes between no two valid cells. Draw it inside the model, which has ${describeGrid(grid)}`,
  );
}

/**
 * The discharge across lines at each record. A face takes the mean of its two cells, unless the ground of
 * one stands above the water of both.
 */
export async function computeHydrograph(
  reader: Reader,
  lines: Shapes,
  range: RangeOptions,
): Promise<{ times: Float64Array; discharge: Float64Array }> {
  const { faces, tiles } = await innerFaces(reader, lines);
  const discharge: number[] = [];
  const times = await forEachRecord(reader, range, async (record) => {
    const [flow, terrain] = [await readFlow(reader, record, tiles), await reader.terrainTiles(record, tiles)];
    let sum = 0;
    for (const { field, length, cells } of faces) {
      const [ground, depth, q] = [
        cells.map(([tile, place]) => terrain.get(tile)?.[place] ?? Number.NaN),
        ...(['depth', field] as const).map((name) =>
          cells.map(([tile, place]) => flow.get(tile)?.[name][place] ?? 0),
        ),
      ];
      const isOpen = Math.max(...ground.map((z, side) => depth[side] + (z - Math.max(...ground)))) > 0;
      if (isOpen) sum += (length * (q[0] + q[1])) / 2;
    }
    discharge.push(sum);
  });
  return { times, discharge: Float64Array.from(discharge) };
}
