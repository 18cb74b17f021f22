import type { Feature, FeatureCollection, Polygon } from 'geojson';
import type { Raster } from '../raster/index.js';

/** One polygon for each body of water, the largest first, with its area (m²) and its greatest depth (m). */
export type FloodOutline = FeatureCollection<Polygon, { area: number; maxDepth: number }>;

interface Body {
  cells: number;
  maxDepth: number;
  rings: number[][];
}

/** Numbers the bodies of water from 1, in an array with a dry border. Cells that share a face are one body. */
function labelBodies(
  { grid: { nx, ny }, data }: Raster,
  threshold: number,
): { labels: Int32Array; bodies: Body[] } {
  const width = nx + 2;
  const labels = new Int32Array(width * (ny + 2));
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) if (data[i + j * nx] > threshold) labels[i + 1 + (j + 1) * width] = -1;
  }
  const bodies: Body[] = [];
  const steps = [1, width, -1, -width];
  for (let seed = labels.indexOf(-1); seed >= 0; seed = labels.indexOf(-1, seed)) {
    const body: Body = { cells: 0, maxDepth: 0, rings: [] };
    labels[seed] = bodies.push(body);
    const waiting = [seed];
    for (let cell = waiting.pop(); cell !== undefined; cell = waiting.pop()) {
      body.cells++;
      body.maxDepth = Math.max(body.maxDepth, data[(cell % width) - 1 + (Math.floor(cell / width) - 1) * nx]);
      for (const step of steps) {
        if (labels[cell + step] >= 0) continue;
        labels[cell + step] = bodies.length;
        waiting.push(cell + step);
      }
    }
  }
  return { labels, bodies };
}

/**
 * Walks a shore with the water on the left, and lists the corners where it turns; a corner has the number
 * of the cell to its north-east. At two of the body's cells that touch diagonally it turns right, keeping to
 * one piece of land, so that no ring touches itself.
 */
function walkShore(labels: Int32Array, width: number, start: number, walked: Uint8Array): number[] {
  const steps = [1, width, -1, -width];
  // Of the edge that leaves a corner eastwards, northwards, westwards or southwards.
  const onLeft = [0, -1, -1 - width, -width];
  const isWater = (corner: number, way: number): boolean => labels[corner + onLeft[way]] === labels[start];
  const ring: number[] = [];
  let [corner, way] = [start, 0];
  do {
    if (way === 0) walked[corner] = 1;
    corner += steps[way];
    const right = (way + 3) % 4;
    const next = isWater(corner, right) ? right : isWater(corner, way) ? way : (way + 1) % 4;
    if (next !== way) ring.push(corner);
    way = next;
  } while (corner !== start || way !== 0);
  return [...ring, ring[0]];
}

/** The cells deeper than a threshold, outlined along their faces: outer rings anticlockwise, holes clockwise. */
export function outlineOf(depth: Raster, threshold: number): FloodOutline {
  const { nx, dx, dy, x0, y0 } = depth.grid;
  const width = nx + 2;
  const { labels, bodies } = labelBodies(depth, threshold);
  const walked = new Uint8Array(labels.length);
  // A body is first met at its southern shore, so its outer ring comes first.
  for (let cell = width; cell < labels.length; cell++) {
    if (labels[cell] === 0 || labels[cell - width] !== 0 || walked[cell]) continue;
    bodies[labels[cell] - 1].rings.push(walkShore(labels, width, cell, walked));
  }
  const position = (corner: number): number[] => [
    x0 + ((corner % width) - 1) * dx,
    y0 + (Math.floor(corner / width) - 1) * dy,
  ];
  const features = bodies
    .sort((a, b) => b.cells - a.cells)
    .map(
      ({ cells, maxDepth, rings }): Feature<Polygon, { area: number; maxDepth: number }> => ({
        type: 'Feature',
        properties: { area: cells * dx * dy, maxDepth },
        geometry: { type: 'Polygon', coordinates: rings.map((ring) => ring.map(position)) },
      }),
    );
  return { type: 'FeatureCollection', features };
}
