import {
  allocate,
  centreX,
  centreY,
  type Grid,
  intervalAt,
  isFloatType,
  Raster,
  type RasterData,
} from '../../raster/index.js';
import type { BandNotes } from '../band-notes.js';
import { type RasterSource, reaches, type Window, windowOf } from '../raster-format.js';
import { openWolfBlocks, parentOf } from './array.js';

/** Gives each cell the value of the block's cell at its centre, where that has one. */
function overlay(grid: Grid, data: RasterData, block: Raster): void {
  const { nx, ny, dx, dy, x0, y0 } = block.grid;
  const columns = Int32Array.from({ length: grid.nx }, (_, i) => intervalAt(centreX(grid, i), x0, dx, nx));
  for (let j = 0; j < grid.ny; j++) {
    const row = intervalAt(centreY(grid, j), y0, dy, ny);
    for (let i = 0; row >= 0 && i < grid.nx; i++) {
      const value = columns[i] < 0 ? Number.NaN : block.data[columns[i] + row * nx];
      if (value !== block.nodata && !Number.isNaN(value)) data[i + j * grid.nx] = value;
    }
  }
}

/** Opens a WOLF array as one raster. Blocks are read one at a time, and only as far as the window reaches. */
export async function openWolfArray(path: string, given: BandNotes): Promise<RasterSource> {
  const blocks = await openWolfBlocks(path, given);
  if (blocks.length === 1) return blocks[0];
  const [{ header }] = blocks;
  const cellArea = ({ header: { grid } }: RasterSource): number => grid.dx * grid.dy;
  // Integers may have no value to spare for the gaps between blocks.
  const type = isFloatType(header.type) ? header.type : 'float64';

  async function read({ grid }: Window): Promise<Raster> {
    const { nx, ny, dx, dy, x0, y0 } = grid;
    const data = allocate(type, nx * ny, `${path}, merged to ${nx} × ${ny} cells,`).fill(Number.NaN);
    const box = { xMin: x0, yMin: y0, xMax: x0 + nx * dx, yMax: y0 + ny * dy };
    for (const block of blocks.toSorted((a, b) => cellArea(b) - cellArea(a))) {
      if (reaches(block.header.grid, box))
        overlay(grid, data, await block.read(windowOf(path, block.header.grid, box), 0));
    }
    return new Raster(grid, data, { unit: header.unit });
  }

  const grids = blocks.map((block) => block.header.grid);
  const { crs } = header.grid;
  return {
    header: { ...header, grid: { ...parentOf(grids), ...(crs && { crs }) }, type, blocks: grids },
    blocks,
    read,
    close: async () => {},
  };
}
