import type { Feature, FeatureCollection, Polygon } from 'geojson';
import { Raster } from '../raster/index.js';
import type { Reals } from './zarr/tiles.js';

/** One polygon for each body of water, the largest first, with its area (m²) and its greatest depth (m). */
export type FloodOutline = FeatureCollection<Polygon, { area: number; maxDepth: number }>;

/** The cells deeper than a threshold, outlined along their faces. */
export function outlineOf({ grid, data }: Raster<Reals>, threshold: number): FloodOutline {
  const wet = new Raster(
    grid,
    data.map((depth) => (depth > threshold ? depth : Number.NaN)),
  );
  const { labels, areas } = wet.components();
  const deepest = new Float64Array(areas.length + 1);
  for (let cell = 0; cell < data.length; cell++) {
    const body = labels.data[cell];
    if (data[cell] > deepest[body]) deepest[body] = data[cell];
  }
  const features = wet.outline().coordinates.map(
    (coordinates, k): Feature<Polygon, { area: number; maxDepth: number }> => ({
      type: 'Feature',
      properties: { area: areas[k], maxDepth: deepest[k + 1] },
      geometry: { type: 'Polygon', coordinates },
    }),
  );
  return { type: 'FeatureCollection', features };
}
