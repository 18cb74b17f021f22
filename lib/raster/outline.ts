import type { MultiPolygon, Position } from 'geojson';
import { labelCells } from './components.js';
import { allocate } from './element-types.js';
import type { Layer } from './layer.js';

// By heading: east, north, west, south.
const STEP_I = [1, 0, -1, 0];
const STEP_J = [0, 1, 0, -1];
// From a node to the cell that lies ahead on the left.
const LEFT_I = [0, -1, -1, 0];
const LEFT_J = [0, 0, -1, -1];

/**
 * The edges around the valid cells: one polygon for each component, the largest first. Each ring is walked
 * with its component on the left, so outer rings are anticlockwise and holes clockwise.
 */
export function outline(layer: Layer): MultiPolygon {
  const { nx, ny, dx, dy, x0, y0 } = layer.grid;
  const { labels, areas } = labelCells(layer, false);
  const labelAt = (i: number, j: number): number =>
    i < 0 || j < 0 || i >= nx || j >= ny ? 0 : labels.data[i + j * nx];
  // Every ring has an edge that heads east, along the south side of a cell.
  const walked = allocate('uint8', nx * ny);

  function walk(iStart: number, jStart: number, label: number): Position[] {
    const ring: Position[] = [];
    let [i, j, heading] = [iStart, jStart, 0];
    do {
      if (heading === 0) walked[i + j * nx] = 1;
      i += STEP_I[heading];
      j += STEP_J[heading];
      const right = (heading + 3) % 4;
      const before = heading;
      // Where a component touches itself at a corner, turning right keeps the ring from touching itself.
      if (labelAt(i + LEFT_I[right], j + LEFT_J[right]) === label) heading = right;
      else if (labelAt(i + LEFT_I[heading], j + LEFT_J[heading]) !== label) heading = (heading + 1) % 4;
      if (heading !== before) ring.push([x0 + i * dx, y0 + j * dy]);
    } while (i !== iStart || j !== jStart || heading !== 0);
    ring.push([...ring[0]]);
    return ring;
  }

  // From the south, a component's outer ring is met before its holes.
  const coordinates = areas.map((): Position[][] => []);
  for (let j = 0, cell = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, cell++) {
      const label = labels.data[cell];
      if (label && !walked[cell] && !labelAt(i, j - 1)) coordinates[label - 1].push(walk(i, j, label));
    }
  }
  return { type: 'MultiPolygon', coordinates };
}
