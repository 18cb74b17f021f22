import { randomUUID } from 'node:crypto';
import { FreshetError, invalidArgument, invalidFile, nameOnDisk } from '../../core/index.js';
import { Split } from '../../ranks/index.js';
import { Raster, type RasterRows } from '../../raster/index.js';
import { ANCHORS, isOfPlane } from '../planes.js';
import { describeQuantity } from '../quantities.js';
import { blockIn } from '../region.js';
import { folderFiles } from '../zarr/files.js';
import { tiledMetadata } from '../zarr/metadata.js';
import { crc32c } from '../zarr/shard.js';
import { bytesOf, type Precision, precisionOf, type Reals, type Tiles, Tiling } from '../zarr/tiles.js';
import { type Checkpoint, encodeCheckpoint, type Mark } from './checkpoint.js';
import { checksumOfValues } from './checksums.js';
import { createStore, cutLayer, type StoreOptions, takeLayer } from './create.js';
import { cutBack, reopenStore } from './cut-back.js';
import type { StoreFolder } from './folder.js';
import type { Lock } from './lock.js';
import {
  anchorKey,
  anchorType,
  EVENTS,
  eventArray,
  fieldKey,
  mapKey,
  NAME,
  ROOT,
  RUN,
  readSeries,
  STAMPS,
} from './manifest.js';
import { type Encoded, RecordEncoder } from './record-encoder.js';

export interface NewRecord {
  time: number;
  step: number;
  lastStep: number;
  wallSeconds: number;
  /** Numbers by name. Each becomes the series `balance.<name>`. */
  balance: object;
  /** Arrays on the grid, the same ones in every record. What they hold in walls is not stored. */
  fields: Record<string, Reals>;
  /** Of fields other than the usual ones, by name. */
  units?: Record<string, string>;
  /** Rounds this record's fields to so many binary digits, which makes them smaller. By default all are kept. */
  significantBits?: number;
  /** The fields are then not copied. So many threads read them, until `append` resolves. */
  threads?: number;
}

export interface NewEvent {
  time: number;
  /** A `'terrain'` event's raster holds the new ground levels of a window of the grid, for the records after it. */
  type: string;
  data?: unknown;
  raster?: Raster;
}

/** Jobs that may wait, each with a copy of its data, before the model has to. Small records may be more. */
const [SURELY_WAITING, MOST_WAITING, MOST_WAITING_BYTES] = [2, 16, 2 ** 26];
const PUBLISH_EVERY_MS = 1000;
/** A commit waits for the disk. So records that come quickly share one, after this many times the last one's cost. */
const COMMIT_RATIO = 10;
const LONGEST_UNCOMMITTED_MS = 2000;
const SERIES = ['step', 'lastStep', 'wallSeconds', 'wetTiles', 'nearlyDryCells'];
const RESERVED = ['x', 'y', 'crs', 'time', 'terrain', 'roughness', RUN, ROOT];

/**
 * Writes a store. Every method copies its data at once, unless it says otherwise, and writes it later, in the order of the calls. The
 * first write that fails ends the writing, and every call after it throws that error.
 */
export class ResultsWriter {
  readonly #folder: StoreFolder;
  readonly #lock: Lock | undefined;
  readonly #encoder: RecordEncoder;
  readonly #waiting: Promise<void>[] = [];
  #failure: { error: unknown } | undefined;
  #isClosed = false;
  /** Where a resumed store is to be cut, until it has been. */
  #resumeAt: Mark | undefined;
  /** Of the last record, compressed. */
  #recordBytes = Infinity;
  #lastTime = Number.NEGATIVE_INFINITY;
  #events = 0;
  #publishedAt = Number.NEGATIVE_INFINITY;
  #commitDue = 0;
  #commitTimer: NodeJS.Timeout | undefined;
  /** What the last checkpoint took to reach the disk, in milliseconds. */
  checkpointCost = 0;

  private constructor(folder: StoreFolder, lock: Lock | undefined, ground: Tiles) {
    this.#folder = folder;
    this.#lock = lock;
    this.#encoder = new RecordEncoder(folder.list ?? folder.ownTiling, ground, folder.manifest.precision);
  }

  static async create(path: string, options: StoreOptions): Promise<ResultsWriter> {
    const { folder, lock, ground } = await createStore(path, options);
    return new ResultsWriter(folder, lock, ground);
  }

  /** Locks a store and changes nothing in it. Go on with `rewind`, or give up with `close`. */
  static async resume(
    path: string,
    split?: Split,
  ): Promise<{ writer: ResultsWriter; checkpoint: Checkpoint | undefined }> {
    const { folder, lock } = await reopenStore(path, split);
    try {
      const saved = await folder.readCheckpoint();
      const { records = 0, eventBytes = 0 } = saved ?? {};
      if (records > folder.manifest.records || eventBytes > folder.manifest.eventBytes) {
        throw invalidFile(path, 'its checkpoint is later than its last record, so the run cannot be resumed');
      }
      const ground = await (folder.list
        ? folder.readTiles(anchorKey(ANCHORS.z), anchorType(ANCHORS.z))
        : folder.readTiles(mapKey('terrain', folder.manifest), folder.manifest.terrain.type));
      const writer = new ResultsWriter(folder, lock, ground);
      writer.#resumeAt = { records, eventBytes };
      return { writer, checkpoint: saved && { data: saved.data, arrays: saved.arrays } };
    } catch (error) {
      await lock?.release();
      throw error;
    }
  }

  /** Those that the store was created with. */
  get attributes(): Record<string, unknown> {
    return this.#folder.manifest.attributes;
  }

  /** They count from the next record or checkpoint on. */
  addAttributes(more: Record<string, unknown>): void {
    this.#folder.stage({ attributes: { ...this.attributes, ...more } });
  }

  /** Those that have been written. */
  get records(): number {
    return this.#folder.manifest.records;
  }

  /** Whether its fields are those of the cells of subgrid terrain. */
  get isCoarse(): boolean {
    return this.#folder.list !== undefined;
  }

  get precision(): Precision {
    return this.#folder.manifest.precision;
  }

  /** In place of `rewind`: keeps all records and events, and drops only the maps. */
  goToEnd(): Promise<void> {
    const { records, eventBytes } = this.#folder.manifest;
    this.#resumeAt &&= { records, eventBytes };
    return this.rewind();
  }

  /** Drops the maps, and the records and events after the checkpoint: all of them, if there is none. It may be told of more. */
  async rewind(records?: number): Promise<void> {
    const folder = this.#folder;
    const mark = this.#resumeAt && { ...this.#resumeAt, records: records ?? this.#resumeAt.records };
    if (mark && mark.records > this.records)
      throw invalidFile(folder.path, 'it lacks records, so the run cannot be resumed');
    if (!mark)
      throw new FreshetError('INVALID_ARGUMENT', 'rewind: only a store that was just resumed can be');
    this.#resumeAt = undefined;
    await this.#enqueue(async () => {
      const last = mark.records - 1;
      for (const [name, { type }] of last < 0 ? [] : Object.entries(folder.manifest.fields)) {
        this.#encoder.remember(name, await folder.readTiles(fieldKey(name, last, folder.manifest), type));
      }
      if (last >= 0) [this.#lastTime] = await readSeries(folderFiles(folder.path), 'time', last, last + 1);
      this.#events = await cutBack(folder, mark);
    });
    await this.flush();
  }

  async append({
    fields,
    units = {},
    balance,
    time,
    step,
    lastStep,
    wallSeconds,
    significantBits = 0,
    threads,
  }: NewRecord): Promise<void> {
    const { split, manifest, list } = this.#folder;
    const [grid, { precision }] = [list ?? split.gridOf(split.held), manifest];
    if (!Number.isFinite(time) || time < this.#lastTime) {
      throw invalidArgument('time', 'a finite time, not before the last record', time);
    }
    const own = new Map<string, Reals>();
    for (const [name, field] of Object.entries(fields)) {
      checkName(name, [...RESERVED, ...SERIES, ...own.keys()]);
      if (field.length !== grid.nx * grid.ny || precisionOf(field) !== precision) {
        throw invalidArgument(`fields.${name}`, `${grid.nx * grid.ny} values of ${precision}`, field);
      }
      own.set(name, threads ? split.ownPart(field) : split.ownPart(field).slice());
    }
    const volumes = Object.entries(balance).map(([name, value]) => [`balance.${name}`, value]);
    this.#lastTime = time;
    const values = { time, step, lastStep, wallSeconds, ...Object.fromEntries(volumes) };
    this.#requireOpen();
    const encoded = this.#encoder.encode(own, significantBits, threads ?? 1);
    const written = this.#enqueue(
      async () => this.#writeRecord(await encoded, values, units),
      Math.max(SURELY_WAITING, Math.min(MOST_WAITING, MOST_WAITING_BYTES / this.#recordBytes)),
    );
    await Promise.allSettled([encoded, written]);
    this.#recordBytes = [...(await encoded).values()].reduce((sum, { body }) => sum + body.length, 0);
    await written;
  }

  async #writeRecord(
    fields: Map<string, Encoded>,
    values: Record<string, number>,
    units: Record<string, string>,
  ): Promise<void> {
    const folder = this.#folder;
    const { records, precision, series: known, cells } = folder.manifest;
    const series = Object.entries(values);
    if (!cells) {
      const { lengths = [], nearlyDryCells = 0 } = fields.get('depth') ?? {};
      // A tile of depths is stored only if it holds water.
      series.push(['wetTiles', folder.split.total(lengths.filter((length) => length > 0).length)]);
      series.push(['nearlyDryCells', folder.split.total(nearlyDryCells)]);
    }
    for (const [name, { largestChange }] of fields)
      if (!(folder.list && isOfPlane(name)))
        series.push([
          `change.${name}`,
          Number.isNaN(largestChange) ? largestChange : folder.split.most(largestChange),
        ]);
    const names = series.map(([name]) => name);
    if (records > 0 && String(names.toSorted()) !== String(known.toSorted())) {
      throw invalidArgument('record', 'the same fields and balance as in the first', [...fields.keys()]);
    }
    const order = records > 0 ? Object.keys(folder.manifest.fields) : [...fields.keys()];
    const stamps = await folder.writeFields(
      order.map((name) => [fieldKey(name, records, folder.manifest), fields.get(name) as Encoded]),
    );
    for (const field of fields.values()) this.#encoder.recycle(field);
    await folder.writeAt(STAMPS, STAMPS, 4 * records * order.length, bytesOf(Uint32Array.from(stamps)));
    await folder.writeValues(records, series);
    const layers = order.map((name) => [
      name,
      { type: precision, unit: units[name] ?? describeQuantity(name).units },
    ]);
    const { checksums } = folder;
    const sums = series.map(([name, value]) => [name, checksumOfValues([value], checksums.series[name])]);
    folder.stage({
      records: records + 1,
      fields: Object.fromEntries(layers),
      series: names,
      checksums: { ...checksums, series: Object.fromEntries(sums) },
    });
    await this.#commitSoon();
  }

  async #commitSoon(): Promise<void> {
    const started = performance.now();
    clearTimeout(this.#commitTimer);
    if (started < this.#commitDue) {
      // Whatever fails here is thrown by the next call.
      const retry = (): Promise<void> => this.#enqueue(() => this.#commitSoon()).catch(() => undefined);
      this.#commitTimer = setTimeout(retry, this.#commitDue - started);
      return;
    }
    await this.#folder.commitStaged();
    const now = performance.now();
    this.#commitDue = now + Math.min(COMMIT_RATIO * (now - started), LONGEST_UNCOMMITTED_MS);
    if (now - this.#publishedAt < PUBLISH_EVERY_MS) return;
    await this.#folder.publish();
    this.#publishedAt = performance.now();
  }

  async addEvent({ time, type, data, raster }: NewEvent): Promise<void> {
    const folder = this.#folder;
    if (!Number.isFinite(time)) throw invalidArgument('time', 'a finite number', time);
    if (typeof type !== 'string') throw invalidArgument('type', 'text', type);
    if (type === 'terrain' && !(raster && blockIn(folder.manifest.grid, raster.grid))) {
      throw invalidArgument('raster', "a window of the store's grid", raster?.grid);
    }
    const tiling = raster && new Tiling(raster.grid);
    const cut = tiling && cutLayer('raster', raster, new Split(raster.grid), tiling);
    const event = JSON.parse(
      JSON.stringify({ time, type, data, raster: cut && { ...cut.layer, grid: raster.grid } }),
    );
    return this.#enqueue(async () => {
      const { records, eventBytes } = folder.manifest;
      if (cut) {
        const name = eventArray(this.#events);
        await folder.writeLayer(mapKey(name), cut.tiles, tiling);
        await folder.write(`${name}/${ROOT}`, JSON.stringify(tiledMetadata(tiling, cut.layer.type, {})));
      }
      const line = Buffer.from(`${JSON.stringify({ ...event, record: records })}\n`);
      await folder.writeAt(EVENTS, EVENTS, eventBytes, line);
      const checksums = { ...folder.checksums, events: crc32c(line, folder.checksums.events) };
      folder.stage({ eventBytes: eventBytes + line.length, checksums });
      this.#events++;
      await this.#commitSoon();
    });
  }

  /** Adds a map on the store's grid, or replaces the one of that name. Rows are read until it resolves. */
  async writeMap(name: string, map: Raster | RasterRows): Promise<void> {
    const folder = this.#folder;
    const { layer, writeTo } = takeLayer(name, map, folder.split, folder.ownTiling);
    const write = async (): Promise<void> => {
      const { fields, series, maps } = folder.manifest;
      const otherMaps = Object.keys(maps).filter((other) => other !== name);
      checkName(name, [...RESERVED, ...Object.keys(fields), ...series, ...otherMaps]);
      if (Object.hasOwn(maps, name)) {
        const others = Object.entries(maps).filter(([other]) => other !== name);
        await folder.commit({ maps: Object.fromEntries(others), mapGeneration: randomUUID() });
      }
      await writeTo(folder);
      const unit = layer.unit ?? describeQuantity(name).units;
      folder.stage({ maps: { ...maps, [name]: { ...layer, unit } } });
      await this.#commitSoon();
    };
    return this.#enqueue(write, map instanceof Raster ? SURELY_WAITING : 0);
  }

  /** Replaces the checkpoint. It belongs after the records and events given so far. */
  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    const contentAt = encodeCheckpoint(checkpoint);
    return this.#enqueue(async () => {
      const started = performance.now();
      await this.#folder.writeCheckpoint(contentAt);
      this.checkpointCost = performance.now() - started;
    });
  }

  /** Resolves when all that was given is in the store. */
  async flush(): Promise<void> {
    await this.#enqueue(() => this.#folder.commitStaged().then(() => this.#folder.publish()));
    await this.#drain(0);
  }

  /** Flushes, and gives up the lock even if that fails. A second call does nothing. */
  async close(): Promise<void> {
    if (this.#isClosed) return;
    const flushed = this.#resumeAt ? undefined : this.flush();
    this.#isClosed = true;
    try {
      await flushed;
    } finally {
      clearTimeout(this.#commitTimer);
      this.#encoder.close();
      await this.#folder.closeFiles().finally(() => this.#lock?.release());
    }
  }

  #requireOpen(): void {
    if (!this.#isClosed && !this.#resumeAt) return;
    const state = this.#isClosed ? 'closed' : 'resumed, but not yet rewound';
    throw new FreshetError('INVALID_ARGUMENT', `${this.#folder.path} cannot be written: it is ${state}`);
  }

  async #enqueue(job: () => Promise<void>, mayWait = SURELY_WAITING): Promise<void> {
    this.#requireOpen();
    const run = async (before?: Promise<void>): Promise<void> => {
      await before;
      try {
        if (!this.#failure) await Promise.resolve(this.#lock?.confirm()).then(job);
      } catch (error) {
        this.#failure = { error };
        // The records before the one that failed are whole.
        const keep = (): Promise<void> => this.#folder.commitStaged();
        await this.#lock
          ?.confirm()
          .then(keep)
          .catch(() => undefined);
      }
      void this.#waiting.shift();
    };
    this.#waiting.push(run(this.#waiting.at(-1)));
    // Ranks talk to each other as they write, which they may not while their solvers do.
    await this.#drain(this.#folder.split.ranks ? 0 : mayWait);
  }

  async #drain(most: number): Promise<void> {
    while (this.#waiting.length > most) await this.#waiting[0];
    if (this.#failure) throw this.#failure.error;
  }
}

function checkName(name: string, taken: readonly string[]): void {
  if (NAME.test(name) && !taken.map(nameOnDisk).includes(nameOnDisk(name))) return;
  throw invalidArgument('name', 'letters, digits and dashes that name nothing else in the store', name);
}
