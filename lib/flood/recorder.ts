import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { FreshetError } from '../core/index.js';
import { Raster } from '../raster/index.js';
import { ResultsWriter } from '../results/index.js';
import { fingerprintOf } from './fingerprint.js';
import type { TerrainChange } from './injection.js';
import type { Model } from './model.js';
import type { CheckedRun } from './run-options.js';

/** A checkpoint is renewed at a record once this many times its own cost has passed, and at least this often. */
const COST_RATIO = 40;
const LONGEST_GAP_MS = 60_000;

/** Of float32's 24, in records between the first and the last. The rest is noise that no codec can shorten. */
const SIGNIFICANT_BITS = 18;

interface Keeping {
  lastOnly?: boolean;
  exact?: boolean;
}

/** What a checkpoint holds beside the model's state. */
interface Note {
  /** Tells the run that wrote a store from any other. */
  run: string;
  recordedStep: number;
  wallSeconds: number;
}

/** For each model, the run by which each of its stores knows it. */
const runsOf = new WeakMap<Model, Map<string, string>>();

/** All that shapes a run, but for its length, threads and instruction set. */
function identityOf(
  { site, setup, injectors, hazards, gauges, hydrographs }: Model,
  run: CheckedRun,
): Record<string, string> {
  return fingerprintOf({
    terrain: [site.grid, site.datum, site.bed],
    roughness: setup.roughness,
    'initial water': [setup.depth, setup.qx, setup.qy],
    boundaries: setup.boundaries,
    inflows: setup.inflows,
    rain: setup.gain.rain,
    infiltration: setup.gain.soil,
    order: setup.order,
    precision: site.precision,
    gauges: [setup.gauges, gauges.names],
    hydrographs: [setup.sections, hydrographs.names],
    maps: [hazards.names, hazards.setup?.wetDepth],
    injectors: injectors.identity,
    'record interval': [
      run.every,
      run.everySteps,
      typeof run.store === 'object' && Boolean(run.store.lastOnly),
    ],
    steady: run.steady || undefined,
  });
}

function requireSame(path: string, now: Record<string, string>, then: unknown): void {
  const changed = Object.keys(now).filter((part) => now[part] !== Reflect.get(Object(then), part));
  if (changed.length === 0) return;
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `${path} cannot be resumed, as the set-up has changed: ${changed.join(', ')}`,
  );
}

/** Writes a model's records, events, maps and checkpoints to a store. */
export class Recorder {
  readonly #model: Model;
  readonly #writer: ResultsWriter;
  readonly #note: Note;
  readonly #keeping: Keeping;
  readonly #opened = performance.now();
  readonly #timer: NodeJS.Timeout;
  #checkpointDue = 0;

  private constructor(model: Model, writer: ResultsWriter, note: Note, keeping: Keeping) {
    this.#model = model;
    this.#writer = writer;
    this.#note = note;
    this.#keeping = keeping;
    // A pause between steps changes no bit.
    this.#timer = setInterval(() => model.stop(), LONGEST_GAP_MS);
  }

  /** Starts, resumes or goes on with the run's store. `check` may refuse a restored model before the store changes. */
  static async open(model: Model, run: CheckedRun, check: () => void): Promise<Recorder | undefined> {
    if (run.store === undefined) return undefined;
    const store: Exclude<typeof run.store, string> =
      typeof run.store === 'string' ? { path: run.store } : run.store;
    const { path, resume, overwrite } = store;
    const runs = runsOf.get(model) ?? new Map<string, string>();
    const own = runs.get(resolve(path));
    const isThere = existsSync(path) && (own !== undefined || (resume && readdirSync(path).length > 0));
    let note: Note = { run: randomUUID(), recordedStep: -1, wallSeconds: 0 };
    let writer: ResultsWriter;
    if (isThere) {
      const reopened = await ResultsWriter.resume(path);
      const { checkpoint } = reopened;
      writer = reopened.writer;
      try {
        note = { ...note, ...Object(checkpoint?.data) };
        if (own === undefined) requireSame(path, identityOf(model, run), writer.attributes.setup);
        if (own !== undefined && own !== note.run)
          throw new FreshetError('INVALID_ARGUMENT', `${path} now holds another run`);
        if (own === undefined && checkpoint) model.restore(checkpoint.arrays);
        check();
        await writer.rewind();
      } catch (error) {
        await writer.close();
        throw error;
      }
    } else {
      const { grid, precision } = model.site;
      const { roughness } = model.setup;
      writer = await ResultsWriter.create(path, {
        grid,
        precision,
        terrain: model.site.copyTerrain(),
        roughness: typeof roughness === 'number' ? roughness : new Raster(grid, roughness),
        attributes: { setup: identityOf(model, run) },
        overwrite,
      });
    }
    runsOf.set(model, runs.set(resolve(path), note.run));
    return new Recorder(model, writer, note, store);
  }

  get isEmpty(): boolean {
    return this.#note.recordedStep < 0;
  }

  get #wallSeconds(): number {
    return this.#note.wallSeconds + (performance.now() - this.#opened) / 1000;
  }

  async record(isLast: boolean): Promise<void> {
    const { time, steps, lastStep, ledger, setup, site } = this.#model;
    if (steps === this.#note.recordedStep || (this.#keeping.lastOnly && !isLast)) return;
    const isRounded = !this.#keeping.exact && !isLast && steps > 0 && site.precision === 'float32';
    const fields = { depth: setup.depth, qx: setup.qx, qy: setup.qy };
    await this.#writer.append({
      time,
      step: steps,
      lastStep,
      wallSeconds: this.#wallSeconds,
      balance: ledger.balance,
      fields,
      significantBits: isRounded ? SIGNIFICANT_BITS : undefined,
    });
    this.#note.recordedStep = steps;
  }

  noteTerrain({ terrain, ...data }: TerrainChange): Promise<void> {
    return this.#writer.addEvent({ time: this.#model.time, type: 'terrain', data, raster: terrain });
  }

  async checkpointIfDue(): Promise<void> {
    const started = performance.now();
    if (started < this.#checkpointDue) return;
    await this.#checkpoint();
    const now = performance.now();
    this.#checkpointDue = now + Math.min(COST_RATIO * (now - started), LONGEST_GAP_MS / 2);
  }

  #checkpoint(): Promise<void> {
    const data = { ...this.#note, wallSeconds: this.#wallSeconds };
    return this.#writer.checkpoint({ data, arrays: this.#model.site.state.save() });
  }

  /** Leaves the maps and a checkpoint, unless the solution has failed, and gives up the store. */
  async close(): Promise<void> {
    const { hazards, time, hasFailed } = this.#model;
    clearInterval(this.#timer);
    try {
      if (hasFailed) return;
      await this.#checkpoint();
      for (const name of hazards.names) await this.#writer.writeMap(name, hazards.map(name, time));
    } finally {
      await this.#writer.close();
    }
  }
}
