// The kinds of cells that subgrid terrain can have.

import { Mesh } from '../../lib/mesh/index.js';
import { box } from './floods.js';

/** Each gives the options for cells of about a size on a grid. The blocks have cells of half and twice that. */
export const KINDS = {
  squares: (_grid, cellSize) => ({ cellSize }),
  'squares of several sizes': ({ nx, ny, dx }, cellSize) => ({
    cellSize,
    finestCellSize: cellSize / 2,
    blocks: [
      { polygon: box(0.2 * nx * dx, 0, 0.4 * nx * dx, 0.6 * ny * dx), cellSize: cellSize / 2 },
      { polygon: box(0.7 * nx * dx, 0, 0.9 * nx * dx, ny * dx), cellSize: 2 * cellSize },
    ],
  }),
  triangles: ({ nx, ny, dx }, cellSize) => ({
    mesh: Mesh.triangulate(box(0, 0, nx * dx, ny * dx), { edgeLength: 1.5 * cellSize }),
    subgrid: true,
  }),
};

export const valueAt = ({ grid, data }, x, y) =>
  data[Math.floor(x / grid.dx) + grid.nx * Math.floor(y / grid.dy)];
