import { FreshetError, rounded } from '../core/index.js';
import { CLOCK, ENDINGS, type Outcome, type Solver } from '../native/index.js';
import { Ledger } from './ledger.js';
import { sharedReals } from './shared.js';
import type { State } from './state.js';

/** A native solver with its clock and its ledger. It refuses to go on from a solution that cannot be trusted. */
export abstract class Kernel<Native extends Solver = Solver> {
  readonly ledger: Ledger;
  /** Whether the last advance left such a solution. */
  hasFailed = false;
  /** A `CLOCK`. */
  protected readonly clock: Float64Array;
  readonly #seconds: Float64Array;
  readonly #openLedger: number;
  #made: Native | undefined;
  #isAdvancing = false;
  #isInUse = false;

  /** A ledger that is open by more than `openLedger` of all water fails the run. */
  constructor(state: State, openLedger: number) {
    this.ledger = new Ledger(state);
    this.clock = state.keep('clock', sharedReals('float64', CLOCK.length));
    this.#seconds = state.keep('seconds', new Float64Array(1));
    this.#openLedger = openLedger;
  }

  protected abstract newSolver(): Native;
  /** A cell and its water, for messages. */
  protected abstract describeCell(cell: number): string;
  /** Follows every advance, also one that failed. */
  protected settled(): void {}
  protected keep(_readings: Float64Array): void {}

  protected get isAdvancing(): boolean {
    return this.#isAdvancing;
  }

  protected get solver(): Native {
    this.#made ??= this.newSolver();
    return this.#made;
  }

  get time(): number {
    return CLOCK.read(this.clock, 'time');
  }

  get steps(): number {
    return CLOCK.read(this.clock, 'steps');
  }

  get lastStep(): number {
    return CLOCK.read(this.clock, 'lastStep');
  }

  get solverSeconds(): number {
    return this.#seconds[0];
  }

  /** Opens the ledger with the water that is there now. */
  start(): void {
    const stored = this.solver.storedVolume();
    if (Number.isNaN(stored))
      throw new FreshetError('INVALID_ARGUMENT', 'initial: too large to compute with');
    this.ledger.start(stored);
  }

  /** The solver holds no state of its own, so a new one takes up any change to the set-up. */
  rebuild(): void {
    this.#made = this.newSolver();
  }

  /** Brings the ledger up to date with whatever the user wrote, unless the kernel is at work. */
  audit(): void {
    if (this.#isAdvancing) return;
    const stored = this.solver.storedVolume();
    if (Number.isNaN(stored)) return;
    this.ledger.noteWrites(stored);
    this.ledger.draw(stored);
  }

  /** Draws the ledger after another solver has stepped its water. */
  settle(): void {
    this.ledger.draw(this.solver.storedVolume());
  }

  /** Lets one run at a time use the model. */
  async exclusively<Result>(run: () => Promise<Result>): Promise<Result> {
    if (this.#isInUse) throw new FreshetError('BUSY', 'the model is running; wait for that run to end');
    this.#isInUse = true;
    try {
      return await run();
    } finally {
      this.#isInUse = false;
    }
  }

  /** Steps to a time or to a count of steps, or until `stop` is called. */
  async advance(until: number, lastStep: number): Promise<void> {
    const started = performance.now();
    const advancing = this.solver.advance(until, lastStep);
    this.#isAdvancing = this.hasFailed = true;
    const outcome = await advancing.finally(() => {
      this.#isAdvancing = false;
      this.#seconds[0] += (performance.now() - started) / 1000;
      this.settled();
    });
    this.keep(outcome.readings);
    if (ENDINGS[outcome.ending] !== 'unsound-start') {
      this.ledger.noteWrites(outcome.storedBefore);
      this.ledger.draw(outcome.storedAfter);
    }
    const failure = this.#failureIn(outcome);
    this.hasFailed = failure !== undefined;
    if (failure) throw new FreshetError('RUN_FAILED', failure);
  }

  stop(): void {
    this.solver.stop();
  }

  #failureIn({ ending, cell, dt }: Outcome): string | undefined {
    const when = `at t = ${rounded(this.time)} s (step ${this.steps})`;
    switch (ENDINGS[ending]) {
      case 'unsound-start':
        return `the water is negative or not finite ${when} in ${this.describeCell(cell)}`;
      case 'non-finite':
        return `the solution went non-finite ${when} in ${this.describeCell(cell)}`;
      case 'too-long':
        return `the fixed step is too long ${when}: the flow allows ${rounded(dt)} s in ${this.describeCell(cell)}`;
      case 'collapsed':
        return `the time step collapsed to ${rounded(dt)} s ${when} in ${this.describeCell(cell)}. Check the ground and inflows there.`;
    }
    const { error } = this.ledger.balance;
    if (Math.abs(error) <= this.#openLedger) return undefined;
    return `the volume ledger is open by ${rounded(error)} of all water ${when}`;
  }
}
