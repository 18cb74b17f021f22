// A network from GIS layers of nodes and pipes.
import type { Feature, Position } from 'geojson';
import * as z from 'zod';
import {
  describeValue,
  type FreshetError,
  invalidFile,
  optionsObject,
  parseOptions,
  rounded,
  writtenAs,
} from '../core/index.js';
import { positionsOf, readVectorsInMetres, type Vectors, warningOption } from '../formats/index.js';
import { readFrom } from './origins.js';
import type { DrainageLink, DrainageNode } from './parts.js';

/** The names that each column is known by, in lower case and without punctuation. */
const NODE_COLUMNS = {
  name: ['name', 'nodeid', 'id', 'label'],
  type: ['type', 'nodetype', 'kind'],
  invert: ['invert', 'invertlevel', 'invertelev', 'elevation', 'bottom'],
  rim: ['rim', 'rimelev', 'cover', 'coverlevel', 'ground', 'groundlevel'],
  depth: ['depth', 'maxdepth'],
  area: ['area'],
  level: ['level', 'stage', 'fixedstage'],
};
const PIPE_COLUMNS = {
  name: ['name', 'linkid', 'pipeid', 'id', 'label'],
  from: ['from', 'fromnode', 'usnode', 'usnodeid'],
  to: ['to', 'tonode', 'dsnode', 'dsnodeid'],
  shape: ['shape', 'xsectshape'],
  diameter: ['diameter', 'diam', 'diametermm', 'diammm', 'dn'],
  width: ['width', 'widthmm'],
  height: ['height', 'heightmm'],
  length: ['length'],
  roughness: ['roughness', 'manning', 'n'],
  fromInvert: ['frominvert', 'usinvert', 'upinvert'],
  toInvert: ['toinvert', 'dsinvert', 'dninvert'],
  barrels: ['barrels'],
};
const SIZES = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254 };
/** Values at or below this stand for "unknown" in many registers. */
const NO_VALUE = -999;

const layerOf = <Key extends string>(columns: Record<Key, unknown>) =>
  writtenAs(
    z.preprocess(
      (given) => (typeof given === 'string' ? { file: given } : given),
      optionsObject({
        file: z.string().min(1),
        layer: z.string().min(1).optional(),
        columns: z.partialRecord(z.enum(Object.keys(columns) as [Key, ...Key[]]), z.string()).default({}),
      }),
    ),
    z.string().min(1),
  );

export const layersSchema = optionsObject({
  nodes: layerOf(NODE_COLUMNS).describe('Points, as a path or { file, layer, columns }'),
  pipes: layerOf(PIPE_COLUMNS).describe('Lines, likewise'),
  sizeUnit: z.enum(['m', 'cm', 'mm', 'in']).optional().describe('Of diameters, widths and heights'),
  snap: z
    .number()
    .min(0)
    .default(0.5)
    .describe('How far from its node a pipe without from and to may end (m)'),
});

/** A file of geometry. `columns` names those of its columns that have no usual name, as `{ invert: 'SOHLE' }`. */
export type NetworkLayer = string | { file: string; layer?: string; columns?: Record<string, string> };

/** Where the nodes and pipes of a network are. */
export interface NetworkLayers {
  nodes: NetworkLayer;
  pipes: NetworkLayer;
  /** Of diameters, widths and heights. Metres by default, or millimetres in a column whose name says so. */
  sizeUnit?: 'm' | 'cm' | 'mm' | 'in';
  /** How far from its node a pipe that names none may end, in m. Default 0.5. */
  snap?: number;
  /** The coordinate system wanted. By default that of the nodes. */
  crs?: string;
  onWarning?: (message: string) => void;
}

const plain = (heading: string): string => heading.toLowerCase().replace(/[^\p{L}\d]/gu, '');

class Entry<Key extends string> {
  readonly origin: string;
  readonly points: Position[];
  readonly #file: string;
  readonly #feature: Feature;
  readonly #place: string;
  readonly #headings: Partial<Record<Key, string>>;

  constructor(file: string, feature: Feature, index: number, headings: Partial<Record<Key, string>>) {
    [this.#file, this.#feature, this.#headings, this.#place] = [
      file,
      feature,
      headings,
      `feature ${index + 1}`,
    ];
    this.origin = `${file}, ${this.#place}`;
    this.points = feature.geometry.type === 'GeometryCollection' ? [] : positionsOf(feature.geometry);
  }

  error(cause: string): FreshetError {
    return invalidFile(this.#file, `${this.#place}: ${cause}`);
  }

  text(key: Key): string | undefined {
    return String(this.#feature.properties?.[this.#headings[key] ?? ''] ?? '').trim() || undefined;
  }

  number(key: Key): number | undefined {
    const text = this.text(key);
    if (text === undefined || Number(text) <= NO_VALUE) return undefined;
    if (Number.isFinite(Number(text))) return Number(text);
    throw this.error(`expected a number for ${this.#headings[key]}, got ${describeValue(text)}`);
  }

  size(key: Key, unit?: keyof typeof SIZES): number | undefined {
    const isInMillimetres = /(mm|^dn)$/.test(plain(this.#headings[key] ?? ''));
    const size = (this.number(key) ?? 0) * SIZES[unit ?? (isInMillimetres ? 'mm' : 'm')];
    if (size > 30) throw this.error(`its ${key} is ${size} m. If that is in mm, give sizeUnit`);
    return size || undefined;
  }
}

function entriesOf<Key extends string>(
  { features }: Vectors,
  { file, columns }: { file: string; columns: Partial<Record<Key, string>> },
  known: Record<Key, string[]>,
): Entry<Key>[] {
  const present = [...new Set(features.flatMap(({ properties }) => Object.keys(properties ?? {})))];
  const headings: Partial<Record<Key, string>> = {};
  for (const key of Object.keys(known) as Key[]) {
    const given = columns[key];
    const names = given ? [plain(given)] : known[key];
    headings[key] = names.map((name) => present.find((heading) => plain(heading) === name)).find(Boolean);
    if (given && !headings[key])
      throw invalidFile(file, `there is no column "${given}", but ${present.join(', ')}`);
  }
  return features.map((feature, k) => new Entry(file, feature, k, headings));
}

function nodeOf(entry: Entry<keyof typeof NODE_COLUMNS>, k: number): DrainageNode {
  const [rim, depth, area] = [entry.number('rim'), entry.number('depth'), entry.number('area') || undefined];
  const invert = entry.number('invert') ?? (rim ?? Number.NaN) - (depth ?? Number.NaN);
  if (Number.isNaN(invert))
    throw entry.error('expected an invert, or a rim and a depth; `columns` can name them');
  const [[x, y]] = entry.points;
  const place = { name: entry.text('name') ?? `N${k + 1}`, x, y, invert };
  const [type, top] = [entry.text('type') ?? '', rim ?? (depth ? invert + depth : undefined)];
  if (/^out(fall|let)/i.test(type)) return { type: 'outfall', ...place, level: entry.number('level') };
  if (!/^(storage|tank|pond)/i.test(type)) return { type: 'manhole', ...place, rim: top, area };
  if (top === undefined || !area) throw entry.error('a storage unit needs a rim and an area');
  return { type: 'storage', ...place, rim: top, area };
}

function shapeOf(entry: Entry<keyof typeof PIPE_COLUMNS>, unit?: keyof typeof SIZES) {
  const [diameter, width, height] = [
    entry.size('diameter', unit),
    entry.size('width', unit),
    entry.size('height', unit),
  ];
  const word = entry.text('shape') ?? (diameter ? 'circle' : 'box');
  const across = diameter ?? height ?? width;
  if (/^(c|circ.*|round)$/i.test(word) && across) return { type: 'circle', diameter: across } as const;
  if (/^egg/i.test(word) && (height || width))
    return { type: 'egg', ...(height ? { height } : { width }) } as const;
  if (/^(r$|rect|box)/i.test(word) && width && height)
    return { type: 'rectangle', width, height, closed: !/open/i.test(word) } as const;
  throw entry.error(
    `expected a circle with a diameter, an egg, or a box with a width and a height; got "${word}"`,
  );
}

/** Finds the node nearest to a point, among those in the squares around it. */
function snapper(
  nodes: readonly DrainageNode[],
  snap: number,
): (point: Position) => DrainageNode | undefined {
  const side = Math.max(snap, 1e-3);
  const keyOf = (x: number, y: number): string => `${Math.floor(x / side)} ${Math.floor(y / side)}`;
  const squares = new Map<string, DrainageNode[]>();
  for (const node of nodes) {
    const key = keyOf(node.x ?? 0, node.y ?? 0);
    squares.set(key, [...(squares.get(key) ?? []), node]);
  }
  return ([x, y]) => {
    const gap = (node: DrainageNode): number => Math.hypot((node.x ?? 0) - x, (node.y ?? 0) - y);
    const near = [-side, 0, side].flatMap((i) =>
      [-side, 0, side].flatMap((j) => squares.get(keyOf(x + i, y + j)) ?? []),
    );
    return near.filter((node) => gap(node) <= side).sort((a, b) => gap(a) - gap(b))[0];
  };
}

/** Reads manholes, storage units and outfalls from points, and conduits from lines, in any format of geometry. */
export async function readNetworkLayers(
  options: NetworkLayers,
): Promise<{ nodes: DrainageNode[]; links: DrainageLink[] }> {
  const schema = optionsObject({
    ...layersSchema.shape,
    crs: z.string().optional(),
    onWarning: warningOption,
  });
  const { nodes: points, pipes, sizeUnit, snap, crs, onWarning } = parseOptions(schema, options, 'options');
  const placed = await readVectorsInMetres(points.file, {
    as: 'points',
    layer: points.layer,
    crs,
    onWarning,
  });
  const lines = await readVectorsInMetres(pipes.file, {
    as: 'lines',
    layer: pipes.layer,
    crs: placed.crs,
    onWarning,
  });
  const nodes = entriesOf(placed, points, NODE_COLUMNS).map((entry, k) =>
    readFrom(entry.origin, nodeOf(entry, k)),
  );
  const nearest = snapper(nodes, snap);
  const links = entriesOf(lines, pipes, PIPE_COLUMNS).map((entry, k): DrainageLink => {
    const [from, to] = (['from', 'to'] as const).map((key) => {
      const end = entry.points[key === 'from' ? 0 : entry.points.length - 1];
      const name = entry.text(key) ?? nearest(end)?.name;
      if (name === undefined)
        throw entry.error(
          `no node lies within ${snap} m of its end at ${end.map((at) => rounded(at, 9)).join(', ')}`,
        );
      return name;
    });
    const vertices = entry.points.slice(1, -1).map(([x, y]): [number, number] => [x, y]);
    // A line may have been drawn against the flow.
    if (nearest(entry.points[0])?.name === to) vertices.reverse();
    const roughness = entry.number('roughness') || undefined;
    if (roughness && roughness > 0.3) throw entry.error(`its roughness of ${roughness} is no Manning's n`);
    return readFrom(entry.origin, {
      type: 'conduit',
      name: entry.text('name') ?? `C${k + 1}`,
      from,
      to,
      vertices,
      roughness,
      shape: shapeOf(entry, sizeUnit),
      length: entry.number('length') || undefined,
      fromInvert: entry.number('fromInvert'),
      toInvert: entry.number('toInvert'),
      barrels: entry.number('barrels') || undefined,
    });
  });
  return { nodes, links };
}
