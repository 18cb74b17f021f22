import { FreshetError, invalidArgument, parseOptions } from '../core/index.js';
import type { Model } from './model.js';
import { Recorder } from './recorder.js';
import { type CheckedRun, type RunOptions, type RunResult, runSchema } from './run-options.js';
import { SteadyWatch } from './steady.js';

const PROGRESS_MILLISECONDS = 100;

/** The first multiple of `every` after a time. One within rounding of `until` is `until`. */
function nextRecord(time: number, every: number | undefined, until: number): number {
  if (every === undefined) return until;
  // Rounded to 15 digits, so that the third record of 0.1 s is at 0.3 s.
  const multiples = [0, 1, 2].map((k) => Number(((Math.floor(time / every) + k) * every).toPrecision(15)));
  const next = multiples.find((multiple) => multiple > time) ?? until;
  return next < until * (1 - 1e-12) ? next : until;
}

/** Takes a model from one pause to the next: records, injectors and looks for a steady state. */
class Run {
  readonly #model: Model;
  readonly #options: CheckedRun;
  readonly #until: number;
  readonly #firstStep: number;
  readonly #lastStep: number;
  readonly #watch: SteadyWatch | undefined;
  readonly #failures: unknown[] = [];
  #firstTime: number;
  #recorder: Recorder | undefined;

  constructor(model: Model, options: CheckedRun) {
    this.#model = model;
    this.#options = options;
    this.#until = options.until ?? Infinity;
    this.#firstTime = model.time;
    this.#firstStep = model.steps;
    this.#lastStep = model.steps + (options.steps ?? Infinity);
    this.#watch = options.steady ? new SteadyWatch(model, options.steady) : undefined;
  }

  async complete(): Promise<RunResult> {
    const model = this.#model;
    const { signal, onProgress } = this.#options;
    this.#requireAhead();
    this.#recorder = await Recorder.open(model, this.#options, () => this.#requireAhead());
    this.#firstTime = model.time;
    const pause = (): void => model.stop();
    signal?.addEventListener('abort', pause);
    const timer = onProgress && setInterval(() => this.#report(this.#fraction()), PROGRESS_MILLISECONDS);
    try {
      const reason = await this.#loop().catch(async (error: unknown) => {
        // The first error is the cause of any that follows.
        await this.#recorder?.close().catch(() => undefined);
        throw error;
      });
      await this.#recorder?.close();
      this.#report(1);
      if (this.#failures.length > 0) throw this.#failures[0];
      return { reason, time: model.time, steps: model.steps };
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', pause);
    }
  }

  async #loop(): Promise<RunResult['reason']> {
    const model = this.#model;
    const { every, everySteps } = this.#options;
    const watch = this.#watch;
    let reason = this.#reason();
    if (model.steps === 0 || this.#recorder?.isEmpty) await this.#record();
    while (!reason) {
      this.#requireGoingOn();
      await model.injectors.callDue(model, async (change) => this.#recorder?.noteTerrain(change));
      this.#requireGoingOn();
      const recordTime = nextRecord(model.time, every, this.#until);
      const recordStep = everySteps ? (Math.floor(model.steps / everySteps) + 1) * everySteps : Infinity;
      await model.advance(
        Math.min(recordTime, watch?.due ?? Infinity, model.injectors.nextTime),
        Math.min(recordStep, this.#lastStep, model.injectors.nextStep),
      );
      if (watch?.due === model.time) watch.look();
      reason = this.#reason();
      if (reason || model.time === recordTime || model.steps === recordStep) await this.#record();
      if (!reason) await this.#recorder?.checkpointIfDue();
    }
    return reason;
  }

  #reason(): RunResult['reason'] | undefined {
    if (this.#watch?.isSteady) return 'steady';
    if (this.#model.time === this.#until) return 'time';
    return this.#model.steps >= this.#lastStep ? 'steps' : undefined;
  }

  async #record(): Promise<void> {
    const model = this.#model;
    if (model.steps === 0) model.audit();
    model.read();
    await this.#recorder?.record(this.#reason() !== undefined);
    await this.#options.onRecord?.({ time: model.time, steps: model.steps });
  }

  #fraction(): number {
    const { time, steps } = this.#model;
    if (this.#until === Infinity && this.#lastStep === Infinity) return Number.NaN;
    return Math.max(
      (time - this.#firstTime) / (this.#until - this.#firstTime) || 0,
      (steps - this.#firstStep) / (this.#lastStep - this.#firstStep) || 0,
    );
  }

  #report(fraction: number): void {
    try {
      this.#options.onProgress?.({ time: this.#model.time, steps: this.#model.steps, fraction });
    } catch (error) {
      this.#failures.push(error);
      this.#model.stop();
    }
  }

  #requireAhead(): void {
    const { time } = this.#model;
    if (this.#until < time) throw invalidArgument('until', `a time from ${time} s on`, this.#until);
  }

  #requireGoingOn(): void {
    const { signal } = this.#options;
    if (this.#failures.length > 0) throw this.#failures[0];
    if (!signal?.aborted) return;
    throw new FreshetError('ABORTED', `the run was stopped at t = ${this.#model.time} s`, {
      cause: signal.reason,
    });
  }
}

export function runModel(model: Model, options: RunOptions): Promise<RunResult> {
  return new Run(model, parseOptions(runSchema, options, 'options')).complete();
}
