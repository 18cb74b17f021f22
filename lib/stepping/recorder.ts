import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { FreshetError, startIn } from '../core/index.js';
import type { Split } from '../ranks/index.js';
import type { Raster, RasterData, RasterRows } from '../raster/index.js';
import {
  companionPath,
  type NewEvent,
  type NewRecord,
  ResultsWriter,
  type StoreOptions,
} from '../results/index.js';
import { fingerprintOf } from './fingerprint.js';
import type { Kernel } from './kernel.js';
import { EDITION, identityBefore, type Revision, requireSameSetup, revisionsAfter } from './revisions.js';
import type { Keeping, Schedule } from './run-options.js';

/** A checkpoint is renewed at a record once this many times its own cost has passed, and at least this often. */
const COST_RATIO = 40;
const LONGEST_GAP_MS = 60_000;

/** Of float32's 24, in records between the first and the last. The rest is noise that no codec can shorten. */
const SIGNIFICANT_BITS = 18;

/** What is recorded at the same times, in a store of its own within the model's. */
export type Companion = Pick<Recording, 'layout' | 'fields' | 'maps'>;

/** What a model on subgrid terrain gives to a store of its cells, in place of pictures of them. */
export interface CoarseRecording {
  /** Of all that the store keeps to draw them with. */
  identity(): unknown;
  /** The parts of the set-up that were laid out differently while stores still held pixels. */
  relaid: readonly string[];
  layout(): Pick<StoreOptions, 'terrain' | 'subgrid'>;
  fields(): NewRecord['fields'];
}

/** What a model gives to its store. */
export interface Recording {
  /** Its share of a grid. Fields and maps are then those of the rows that it holds. */
  split?: Split;
  /** Its own, which compress each record while it pauses. By default one. */
  threads?: number;
  /** All that shapes its runs, by the names that a refusal to resume gives. A part that is undefined is unused. */
  identity(): Record<string, unknown>;
  /** How its parts have come to be treated differently since the first release. */
  revisions: readonly Revision[];
  warn(warning: string): void;
  layout(): Omit<StoreOptions, 'overwrite'>;
  /** The same ones at every record. */
  fields(): NewRecord['fields'];
  /** For a store that holds the cells of subgrid terrain. One that holds pixels goes on with `fields`. */
  coarse?: Pick<CoarseRecording, 'identity' | 'fields' | 'relaid'>;
  /** Of the fields beyond the model's usual ones, by name. */
  units?: Record<string, string>;
  /** What sums up the run so far. */
  maps(): Iterable<readonly [string, Raster | RasterRows]>;
  companions?: Record<string, Companion>;
  save(): Record<string, RasterData>;
  restore(saved: Record<string, RasterData>): void;
}

/** What a checkpoint holds beside the model's state. */
interface Note {
  /** Tells the run that wrote a store from any other. */
  run: string;
  recordedStep: number;
  wallSeconds: number;
}

/** For each model, the run by which each of its stores knows it. */
const runsOf = new WeakMap<Kernel, Map<string, string>>();

/** What differs between ranks gets a digest of their digests. */
function sharedFingerprint(split: Split | undefined, parts: Record<string, unknown>): Record<string, string> {
  const own = fingerprintOf(parts);
  const all = split?.gather(own) ?? [];
  const differing = Object.keys(own).filter((part) => all.some((one) => one[part] !== own[part]));
  return {
    ...own,
    ...fingerprintOf(Object.fromEntries(differing.map((part) => [part, all.map((one) => one[part])]))),
  };
}

/** Whatever keeps a folder from being listed is reported when the store is created. */
const holdsAnything = async (path: string): Promise<boolean> =>
  (await readdir(path).catch(() => [])).length > 0;

/** Writes a model's records, events, maps and checkpoints to a store. */
export class Recorder {
  readonly #kernel: Kernel;
  readonly #recording: Recording;
  readonly #writer: ResultsWriter;
  readonly #note: Note;
  readonly #keeping: Keeping;
  readonly #opened = performance.now();
  readonly #timer: NodeJS.Timeout;
  readonly #companions: { writer: ResultsWriter; source: Companion }[] = [];
  #checkpointDue = 0;

  private constructor(
    kernel: Kernel,
    recording: Recording,
    writer: ResultsWriter,
    note: Note,
    keeping: Keeping,
  ) {
    this.#kernel = kernel;
    this.#recording = recording;
    this.#writer = writer;
    this.#note = note;
    this.#keeping = keeping;
    // A pause between steps changes no bit.
    this.#timer = setInterval(() => kernel.stop(), LONGEST_GAP_MS);
  }

  /** Starts, resumes or goes on with the run's store. `check` may refuse a restored model before the store changes. */
  static async open(
    kernel: Kernel,
    recording: Recording,
    run: Schedule,
    check: () => void,
  ): Promise<Recorder | undefined> {
    if (run.store === undefined) return undefined;
    const store: Exclude<typeof run.store, string> =
      typeof run.store === 'string' ? { path: run.store } : run.store;
    const { path, resume, overwrite, start } = store;
    const { split } = recording;
    const identity = (isCoarse: boolean, revisions: readonly Revision[] = []): Record<string, string> =>
      sharedFingerprint(split, {
        ...identityBefore(recording.identity(), revisions),
        'record interval': [run.every, run.everySteps, Boolean(store.lastOnly)],
        'further fields': Object.keys(recording.units ?? {}).length > 0 ? recording.units : undefined,
        'subgrid cells': isCoarse ? recording.coarse?.identity() : undefined,
        'exact records': store.exact || undefined,
      });
    const runs = runsOf.get(kernel) ?? new Map<string, string>();
    const own = runs.get(resolve(path));
    let note: Note = { run: randomUUID(), recordedStep: -1, wallSeconds: 0 };
    let writer: ResultsWriter;
    if (own === undefined ? resume && (await holdsAnything(path)) : existsSync(path)) {
      const reopened = await ResultsWriter.resume(path, split);
      const { checkpoint } = reopened;
      writer = reopened.writer;
      try {
        note = { ...note, ...Object(checkpoint?.data) };
        const { setup, setupEdition } = writer.attributes;
        const revisions = revisionsAfter(setupEdition, recording.revisions);
        const warnings =
          own === undefined
            ? requireSameSetup(
                path,
                identity(writer.isCoarse, revisions),
                Object(setup),
                revisions,
                writer.isCoarse ? [] : recording.coarse?.relaid,
              )
            : [];
        if (own !== undefined && own !== note.run)
          throw new FreshetError('INVALID_ARGUMENT', `${path} now holds another run`);
        const stored = startIn(writer.attributes);
        if (start && stored && start !== stored)
          throw new FreshetError(
            'INVALID_ARGUMENT',
            `${path} cannot be resumed, as the set-up has changed: start, which was ${stored}`,
          );
        if (own === undefined && checkpoint) recording.restore(checkpoint.arrays);
        check();
        await writer.rewind();
        if (start && !stored) writer.addAttributes({ start });
        for (const warning of warnings) recording.warn(warning);
      } catch (error) {
        await writer.close();
        throw error;
      }
    } else {
      const { attributes, ...layout } = recording.layout();
      writer = await ResultsWriter.create(path, {
        ...layout,
        attributes: {
          ...attributes,
          ...(start && { start }),
          setup: identity(Boolean(layout.subgrid)),
          setupEdition: EDITION,
        },
        overwrite,
        split,
      });
    }
    runsOf.set(kernel, runs.set(resolve(path), note.run));
    const recorder = new Recorder(kernel, recording, writer, note, store);
    await recorder.#openCompanions(path).catch(async (error: unknown) => {
      await recorder.#release().catch(() => undefined);
      throw error;
    });
    return recorder;
  }

  /** Each is cut back to the records of the main store, which never gets ahead of them at a checkpoint. */
  async #openCompanions(store: string): Promise<void> {
    const { records, attributes } = this.#writer;
    const start = startIn(attributes);
    for (const [name, source] of Object.entries(this.#recording.companions ?? {})) {
      const path = companionPath(store, name);
      const writer =
        records > 0
          ? (await ResultsWriter.resume(path)).writer
          : await ResultsWriter.create(path, { ...source.layout(), overwrite: true });
      this.#companions.push({ writer, source });
      if (records > 0) await writer.rewind(records);
      if (start) writer.addAttributes({ start });
    }
  }

  get isEmpty(): boolean {
    return this.#note.recordedStep < 0;
  }

  get #wallSeconds(): number {
    return this.#note.wallSeconds + (performance.now() - this.#opened) / 1000;
  }

  async record(isLast: boolean): Promise<void> {
    const { time, steps, lastStep, ledger } = this.#kernel;
    if (steps === this.#note.recordedStep || (this.#keeping.lastOnly && !isLast)) return;
    const fields = ((this.#writer.isCoarse && this.#recording.coarse) || this.#recording).fields();
    const isSingle = Object.values(fields)[0].BYTES_PER_ELEMENT === 4;
    const isRounded = !this.#keeping.exact && !isLast && steps > 0 && isSingle;
    const common = {
      time,
      step: steps,
      lastStep,
      wallSeconds: this.#wallSeconds,
      balance: ledger.balance,
      threads: this.#recording.threads ?? 1,
    };
    await this.#writer.append({
      ...common,
      fields,
      units: this.#recording.units,
      significantBits: isRounded ? SIGNIFICANT_BITS : undefined,
    });
    for (const { writer, source } of this.#companions)
      await writer.append({ ...common, fields: source.fields() });
    this.#note.recordedStep = steps;
  }

  /** Something that happens now. */
  note(event: Omit<NewEvent, 'time'>): Promise<void> {
    return this.#writer.addEvent({ time: this.#kernel.time, ...event });
  }

  async checkpointIfDue(): Promise<void> {
    const started = performance.now();
    const isDue = started >= this.#checkpointDue;
    if (!(this.#recording.split?.some(isDue) ?? isDue)) return;
    await this.#checkpoint();
    const now = performance.now();
    this.#checkpointDue =
      now + Math.min(COST_RATIO * (now - started + this.#writer.checkpointCost), LONGEST_GAP_MS / 2);
  }

  async #checkpoint(): Promise<void> {
    for (const { writer } of this.#companions) await writer.flush();
    const data = { ...this.#note, wallSeconds: this.#wallSeconds };
    return this.#writer.checkpoint({ data, arrays: this.#recording.save() });
  }

  /** Leaves the maps and a checkpoint, unless the solution has failed, and gives up the store. */
  async close(afterError = false): Promise<void> {
    try {
      // After an error on one rank the others are elsewhere, and would not join in.
      if (this.#kernel.hasFailed || (afterError && this.#recording.split)) return;
      await this.#checkpoint();
      for (const { writer, source } of [
        { writer: this.#writer, source: this.#recording },
        ...this.#companions,
      ])
        for (const [name, map] of source.maps()) await writer.writeMap(name, map);
    } finally {
      await this.#release();
    }
  }

  async #release(): Promise<void> {
    clearInterval(this.#timer);
    await Promise.all(this.#companions.map(({ writer }) => writer.close())).finally(() =>
      this.#writer.close(),
    );
  }
}
