// The root zarr.json says what a store holds. Replacing it is the one step that makes a record exist.

import * as z from 'zod';
import { FreshetError, invalidFile, messageOf, parseOptions } from '../../core/index.js';
import { NO_OWNER } from '../../native/index.js';
import { checkGrid, type Grid } from '../../raster/index.js';
import { type Files, readAll } from '../zarr/files.js';
import { crc32c } from '../zarr/shard.js';
import { Tiling } from '../zarr/tiles.js';

/** A store on a grid has format 1, one on a list of cells format 2, and one of subgrid terrain format 3. */
const LATEST = 3;
export const ROOT = 'zarr.json';
/** The group that holds what is not an array on the grid. */
export const RUN = 'run';
export const EVENTS = `${RUN}/events.jsonl`;
export const CHECKPOINT = `${RUN}/checkpoint`;
/** For each record, 4 bytes for each field: the stamp of its shard. */
export const STAMPS = `${RUN}/stamps`;
export const RECORDS_PER_CHUNK = 256;

/** A list of cells has one dimension where a grid has two. */
type Shape = Pick<Manifest, 'cells' | 'subgrid'>;
export const fieldKey = (name: string, record: number, { cells, subgrid }: Shape): string =>
  `${name}/c.${record}.0${cells || subgrid ? '' : '.0'}`;
export const mapKey = (name: string, { cells }: Shape = {}): string => `${name}/c.0${cells ? '' : '.0'}`;
export const anchorKey = (name: string): string => `${name}/c.0`;
export const wholeKey = (name: string, sizes: object): string =>
  `${name}/c${'.0'.repeat(Object.keys(sizes).length)}`;
export const seriesKey = (name: string, chunk: number): string => `${name}/c.${chunk}`;
export const eventArray = (event: number): string => `${RUN}/event-${event}`;

/** Names become folders, so they cannot lead elsewhere. */
export const NAME = /^[A-Za-z][\w.-]*$/;

const name = z.string().regex(NAME);
const count = z.int().min(0);
const layer = z.object({ type: z.enum(['float32', 'float64']), unit: z.string().optional() });
const grid = z.custom<Grid>().transform(checkGrid);

const manifestSchema = z.object({
  version: z.literal([1, 2, LATEST]),
  /** Changes whenever a record or an event is taken back, so that readers know to forget what they have read. */
  generation: z.string(),
  /** The same for the maps. */
  mapGeneration: z.string(),
  grid,
  /** Of a model whose cells are a list, and lie in the one row of `grid`: its kind, and the sizes of its own arrays. */
  cells: z.object({ model: z.string(), arrays: z.record(name, z.record(z.string(), count)) }).optional(),
  /** Of subgrid terrain: how many cells there are, whose values the fields hold, and the type of the pixels' owners. */
  subgrid: z.object({ cells: z.int().min(1).max(NO_OWNER), owners: layer.shape.type }).optional(),
  tile: z.tuple([z.int().min(1).max(4096), z.int().min(1).max(4096)]),
  precision: layer.shape.type,
  records: count,
  eventBytes: count,
  terrain: layer,
  roughness: z.union([z.number(), layer]).optional(),
  fields: z.record(name, layer),
  series: z.array(name),
  maps: z.record(name, layer),
  attributes: z.record(z.string(), z.unknown()),
  /** Of all that counts of each series and of the events; and the stamps of the shards that are no record's. Older stores have none. */
  checksums: z
    .object({ series: z.record(name, count), events: count, shards: z.record(z.string(), count) })
    .optional(),
});

const eventSchema = z.object({
  time: z.number(),
  type: z.string(),
  /** How many records came before it. */
  record: count,
  data: z.unknown().optional(),
  raster: layer.extend({ grid }).optional(),
});

export type Layer = z.output<typeof layer>;
export type Manifest = z.output<typeof manifestSchema>;
export type Checksums = NonNullable<Manifest['checksums']>;
export type StoredEvent = z.output<typeof eventSchema>;

/** Of the cells of subgrid terrain, if the store holds those. */
export const listOf = ({ subgrid }: Shape): Tiling | undefined =>
  subgrid && new Tiling({ nx: subgrid.cells, ny: 1 });

/** The type of the anchors along an axis. */
export const anchorType = (name: string): Layer['type'] => (name.endsWith('z') ? 'float64' : 'float32');

export const looksLikeStore = (files: Files): boolean =>
  files.has(`${RUN}/${ROOT}`) && files.has(`terrain/${ROOT}`);

export async function readManifest(files: Files): Promise<Manifest> {
  if (!files.has(ROOT)) throw invalidFile(files.path, `not a results store: it holds no ${ROOT}`);
  const [path, text] = [`${files.path}/${ROOT}`, String(await readAll(files, ROOT))];
  let content: { version?: unknown } | undefined;
  try {
    const own: unknown = JSON.parse(text).attributes?.freshet;
    content = typeof own === 'string' ? JSON.parse(own) : undefined;
    if (content && !(Number(content.version) > LATEST))
      return parseOptions(manifestSchema, content, 'freshet');
  } catch (error) {
    throw invalidFile(path, `it is damaged: ${messageOf(error)}`);
  }
  const cause = content
    ? `the store has format ${content.version}, and this freshet reads up to ${LATEST}. Update freshet.`
    : 'a Zarr store, but not one that freshet wrote';
  throw new FreshetError('UNSUPPORTED', `${files.path}: ${cause}`);
}

export async function readEvents(files: Files, { eventBytes, checksums }: Manifest): Promise<StoredEvent[]> {
  if (eventBytes === 0) return [];
  const bytes = await files.withFile(EVENTS, (read) => read(0, eventBytes));
  try {
    if (bytes.length < eventBytes) throw new Error('it is cut short');
    if (checksums && crc32c(bytes) !== checksums.events) throw new Error('it fails the checksum');
    const lines = String(bytes).trimEnd().split('\n');
    return lines.map((line) => parseOptions(eventSchema, JSON.parse(line), 'event'));
  } catch (error) {
    throw invalidFile(`${files.path}/${EVENTS}`, `it is damaged: ${messageOf(error)}`);
  }
}

/** The values of a series from one record on. */
export async function readSeries(files: Files, name: string, first: number, end: number): Promise<number[]> {
  const values: number[] = [];
  for (let record = first; record < end; ) {
    const [key, place] = [
      seriesKey(name, Math.floor(record / RECORDS_PER_CHUNK)),
      record % RECORDS_PER_CHUNK,
    ];
    const bytes = await readAll(files, key);
    if (bytes.length !== 8 * RECORDS_PER_CHUNK) throw invalidFile(`${files.path}/${key}`, 'it is cut short');
    for (let k = place; k < RECORDS_PER_CHUNK && record < end; k++, record++)
      values.push(bytes.readDoubleLE(8 * k));
  }
  return values;
}
