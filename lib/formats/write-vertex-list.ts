import { unsupportedFile } from './refusals.js';
import { withSidecars } from './sidecars.js';
import {
  hasHeights,
  type Layer,
  partsOf,
  positionsOf,
  propertyNames,
  type SingleFeature,
  shapeOf,
  type Warn,
} from './vector-format.js';
import { type TableCell, writeTable } from './write-table.js';
import { writeText } from './write-text.js';

type Rows = Iterable<TableCell[]>;

const cellOf = (value: unknown): TableCell =>
  typeof value === 'object' && value !== null ? JSON.stringify(value) : (value as TableCell);

function* bareLines(path: string, rows: Rows, axes: number): Generator<string> {
  for (const row of rows) {
    const position = row.slice(0, axes);
    if (!position.every(Number.isFinite))
      throw unsupportedFile(path, 'some points have no height; write a .csv');
    yield `${position.join(' ')}\n`;
  }
}

/** Writes rows that start with x, y and perhaps z. An `.xyz` holds those alone, without a header. */
export function writePointRows(
  path: string,
  crs: string | undefined,
  withZ: boolean,
  names: string[],
  rows: Rows,
  warn: Warn,
): Promise<void> {
  const axes = withZ ? ['x', 'y', 'z'] : ['x', 'y'];
  const isBare = /\.xyz(\.gz)?$/i.test(path);
  if (isBare && names.length > 0)
    warn(`${path}: an .xyz has no place for ${names.join(', ')}; write a .csv to keep them`);
  // A survey often repeats its coordinates as attributes.
  const header = [...axes, ...names.map((name) => (/^[xyz]$/i.test(name) ? `${name}_attribute` : name))];
  return withSidecars(path, crs, {}, () =>
    isBare ? writeText(path, bareLines(path, rows, axes.length)) : writeTable(path, header, rows),
  );
}

/** Rows are told apart by their id, so each part needs one of its own: its name, if all names differ. */
function shapeRows(
  path: string,
  features: readonly SingleFeature[],
  axes: number[],
  warn: Warn,
): TableCell[][] {
  const parts = features.flatMap(({ geometry, properties }, index) =>
    partsOf(geometry).map(([vertices, hole]) => {
      if (hole)
        throw unsupportedFile(path, `feature ${index + 1} has a hole, which a list of vertices cannot hold`);
      return { vertices, name: String(properties?.name ?? '').trim() };
    }),
  );
  const named = new Set([...parts.map(({ name }) => name), '']).size > parts.length;
  const lost = propertyNames(features).filter((key) => !named || key !== 'name');
  if (lost.length > 0) warn(`${path}: a list of vertices has no place for the properties ${lost.join(', ')}`);
  return parts.flatMap(({ vertices, name }, at) =>
    vertices.map((vertex) => [...axes.map((axis) => vertex[axis]), named ? name : at + 1]),
  );
}

/** Writes one row for each vertex: points with their properties, or lines and polygons with an id. */
export function writeVertexList(path: string, { features, crs }: Layer, warn: Warn): Promise<void> {
  const withZ = hasHeights(features);
  const axes = withZ ? [0, 1, 2] : [0, 1];
  if (features.some(({ geometry }) => shapeOf(geometry) !== 'points')) {
    return writePointRows(path, crs, withZ, ['id'], shapeRows(path, features, axes, warn), warn);
  }
  const names = propertyNames(features);
  const rows = features.flatMap(({ geometry, properties }) =>
    positionsOf(geometry).map((position) => [
      ...axes.map((axis) => position[axis]),
      ...names.map((name) => cellOf(properties?.[name])),
    ]),
  );
  return writePointRows(path, crs, withZ, names, rows, warn);
}
