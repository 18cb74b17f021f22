import type { GeoJSON, Position } from 'geojson';

/** GeoJSON reduced to what is drawn. A point's label is its feature's `name`. */
export interface Sketch {
  points: { x: number; y: number; label?: string }[];
  lines: Position[][];
  polygons: Position[][][];
}

/** `refuse` makes the error for a part that is not GeoJSON. */
export function sketchOf(shapes: GeoJSON | readonly GeoJSON[], refuse: (part: unknown) => Error): Sketch {
  const sketch: Sketch = { points: [], lines: [], polygons: [] };
  const list = <T>(parts: readonly T[]): readonly T[] => {
    if (!Array.isArray(parts)) throw refuse(parts);
    return parts;
  };
  const position = (at: Position): Position => {
    if (!Number.isFinite(at?.[0]) || !Number.isFinite(at[1])) throw refuse(at);
    return at;
  };
  const line = (positions: Position[]): Position[] => list(positions).map(position);
  const visit = (shape: GeoJSON, label?: string): void => {
    switch (shape?.type) {
      case 'FeatureCollection':
        for (const feature of list(shape.features)) visit(feature);
        break;
      case 'GeometryCollection':
        for (const geometry of list(shape.geometries)) visit(geometry, label);
        break;
      case 'Feature':
        if (shape.geometry !== null) visit(shape.geometry, shape.properties?.name?.toString());
        break;
      case 'Point':
      case 'MultiPoint':
        for (const [x, y] of line(shape.type === 'Point' ? [shape.coordinates] : shape.coordinates)) {
          sketch.points.push({ x, y, label });
        }
        break;
      case 'LineString':
        sketch.lines.push(line(shape.coordinates));
        break;
      case 'MultiLineString':
        for (const part of list(shape.coordinates)) sketch.lines.push(line(part));
        break;
      case 'Polygon':
        sketch.polygons.push(list(shape.coordinates).map(line));
        break;
      case 'MultiPolygon':
        for (const rings of list(shape.coordinates)) sketch.polygons.push(list(rings).map(line));
        break;
      default:
        throw refuse(shape);
    }
  };
  for (const shape of [shapes].flat()) visit(shape);
  return sketch;
}
