import type { GeoJSON } from 'geojson';
import * as z from 'zod';
import { fromFile, invalidArgument, valueThat, writtenAs } from '../core/index.js';

/** x, y and perhaps z. */
export type Position = readonly number[];

/** Any GeoJSON object or a list of them, in the model's coordinates; or just the positions of one shape. */
export type Shapes = GeoJSON | readonly GeoJSON[] | readonly Position[];

/** The outer ring, then the holes. A ring need not repeat its first position. */
export type Rings = readonly (readonly Position[])[];

const DEEPEST_NESTING = 16;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

const geoJson = z.looseObject({ type: z.string() });

/** {@link Shapes} in a file. */
export const writtenShapes: z.ZodType = z.union([
  geoJson,
  z.array(z.union([geoJson, z.array(z.number()).min(2)])),
]);

export function shapesSchema(kind: 'polygons' | 'lines'): z.ZodType<Shapes, Shapes> {
  const shapes = valueThat<Shapes>(`${kind} as GeoJSON or as [x, y] positions`, isObject);
  return fromFile(writtenAs(shapes, writtenShapes), { kind });
}

function listOf(value: unknown, name: string, expected: string): readonly unknown[] {
  if (!Array.isArray(value)) throw invalidArgument(name, expected, value);
  return value;
}

function positions(value: unknown, least: number, name: string): Position[] {
  const list = listOf(value, name, 'a list of positions');
  if (list.length < least) throw invalidArgument(name, `at least ${least} positions`, value);
  return list.map((position) => {
    if (Array.isArray(position) && position.length >= 2 && position.every(Number.isFinite)) return position;
    throw invalidArgument(name, 'positions of finite numbers, [x, y]', position);
  });
}

/** The coordinates of every single geometry of one type, however they are wrapped. */
function collect(shapes: unknown, type: 'Polygon' | 'LineString', name: string, depth = 0): unknown[] {
  const within = (parts: unknown): unknown[] =>
    listOf(parts, name, 'a list of GeoJSON objects').flatMap((part) => collect(part, type, name, depth + 1));
  if (!isObject(shapes) || depth > DEEPEST_NESTING) throw invalidArgument(name, 'GeoJSON', shapes);
  if (Array.isArray(shapes)) {
    if (!Array.isArray(shapes[0])) return within(shapes);
    const isOnePath = !Array.isArray(shapes[0][0]);
    if (type === 'Polygon') return [isOnePath ? [shapes] : shapes];
    return isOnePath ? [shapes] : shapes;
  }
  switch (shapes.type) {
    case 'FeatureCollection':
      return within(shapes.features);
    case 'GeometryCollection':
      return within(shapes.geometries);
    case 'Feature':
      return shapes.geometry === null ? [] : within([shapes.geometry]);
    case type:
      return [shapes.coordinates];
    case `Multi${type}`:
      return [...listOf(shapes.coordinates, name, 'a list of coordinates')];
    default:
      throw invalidArgument(name, `a ${type} or Multi${type}`, shapes.type ?? shapes);
  }
}

/** The checked polygons of some shapes. `name` is the argument's, for errors. */
export function polygonsOf(shapes: Shapes, name: string): Rings[] {
  const polygons = collect(shapes, 'Polygon', name).map((rings) =>
    listOf(rings, name, 'a list of rings').map((ring) => positions(ring, 3, name)),
  );
  if (!polygons.some((rings) => rings.length > 0))
    throw invalidArgument(name, 'at least one polygon', shapes);
  return polygons;
}

/** The checked lines of some shapes. `name` is the argument's, for errors. */
export function linesOf(shapes: Shapes, name: string): Position[][] {
  const lines = collect(shapes, 'LineString', name).map((line) => positions(line, 2, name));
  if (lines.length === 0) throw invalidArgument(name, 'at least one line', shapes);
  return lines;
}
