import type { Feature, FeatureCollection, Position } from 'geojson';
import { z } from 'zod';
import { invalidFile, optionsObject, parseOptions } from '../core/index.js';
import { describeCrs, epsgCodes, sameCrs } from './crs/index.js';

import { crsOption, formatOf, unsupportedFile, withGzip } from './refusals.js';
import { isClosed } from './rings.js';
import { SHAPES, type Shape, type VectorFormat } from './vector-format.js';

// Each is loaded on first use, to keep `import 'freshet'` quick.
const FORMATS: readonly VectorFormat[] = [
  {
    extensions: withGzip('.geojson', '.json'),
    read: async (path) => (await import('./geojson.js')).readGeoJson(path),
  },
  {
    extensions: [...withGzip('.csv', '.tsv', '.txt', '.dat', '.xyz'), '.xlsx', '.xlsm'],
    read: async (path, shape) => (await import('./vertex-list.js')).readVertexList(path, shape),
  },
];

/** How to read a file of geometry. */
export interface ReadVectorsOptions {
  /** The model's coordinate system. A file that declares another is refused. */
  crs?: string;
  /** The geometry wanted. It joins the rows of a vertex list, which are otherwise points, and refuses any other. */
  as?: Shape;
}

/** A place with a name and values, such as a gauge. */
export interface NamedPoint {
  name?: string;
  x: number;
  y: number;
  /** The other columns or properties, and `z`, under lower-case names. */
  values: Record<string, number | string>;
}

const vectorsSchema = optionsObject({ crs: crsOption, as: z.enum(SHAPES).optional() });
const pointsSchema = optionsObject({ crs: crsOption });

const TYPES: Record<Shape, RegExp> = { polygons: /Polygon$/, lines: /LineString$/, points: /Point$/ };

function asShape(path: string, feature: Feature, index: number, shape: Shape): Feature {
  const { geometry } = feature;
  if (TYPES[shape].test(geometry.type)) return feature;
  // Drawing programs store outlines as closed lines.
  if (shape === 'polygons' && geometry.type === 'LineString') {
    const { coordinates } = geometry;
    if (coordinates.length > 3 && isClosed(coordinates)) {
      return { ...feature, geometry: { type: 'Polygon', coordinates: [coordinates] } };
    }
  }
  throw invalidFile(path, `feature ${index + 1}: expected ${shape}, got a ${geometry.type}`);
}

const nameOf = (crs: string): string => {
  const { name } = describeCrs(crs);
  return epsgCodes(crs) && name !== crs ? `${crs} (${name})` : name;
};

/** Reads GeoJSON, or a table of vertices. Rings come closed, and features without a geometry are left out. */
export async function readVectors(
  path: string,
  options: ReadVectorsOptions = {},
): Promise<FeatureCollection> {
  const { crs, as: shape } = parseOptions(vectorsSchema, options, 'options');
  const layer = await formatOf(path, FORMATS, 'a file of geometry').read(path, shape);
  if (crs && layer.crs && !sameCrs(crs, layer.crs)) {
    const clash = `its coordinates are in ${nameOf(layer.crs)}, and the model's are in ${nameOf(crs)}`;
    throw unsupportedFile(path, `${clash}; reproject it first, as with ogr2ogr -t_srs`);
  }
  const features = shape
    ? layer.features.map((feature, index) => asShape(path, feature, index, shape))
    : layer.features;
  return { type: 'FeatureCollection', features };
}

function pointsOf({ geometry, properties, id }: Feature): NamedPoint[] {
  const entries = Object.entries(properties ?? {}).flatMap(([key, value]: [string, unknown]) => {
    if (value === null || value === '') return [];
    const plain = typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value);
    return [[key.toLowerCase(), plain] as const];
  });
  const named = ['name', 'label', 'id']
    .map((wanted) => entries.find(([key]) => key === wanted))
    .find(Boolean);
  const name = named?.[1] ?? id;
  const values = Object.fromEntries(entries.filter((entry) => entry !== named));
  let positions: Position[] = [];
  if (geometry.type === 'Point') positions = [geometry.coordinates];
  if (geometry.type === 'MultiPoint') positions = geometry.coordinates;
  return positions.map(([x, y, z]) => ({
    ...(name !== undefined && { name: String(name) }),
    x,
    y,
    values: { ...values, ...(z !== undefined && { z }) },
  }));
}

/** Reads named points from a table or from GeoJSON. A file that declares another system than `crs` is refused. */
export async function readPoints(path: string, options: { crs?: string } = {}): Promise<NamedPoint[]> {
  const { crs } = parseOptions(pointsSchema, options, 'options');
  return (await readVectors(path, { crs, as: 'points' })).features.flatMap(pointsOf);
}
