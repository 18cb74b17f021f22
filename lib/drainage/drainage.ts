import type * as z from 'zod';
import { FreshetError, optionsObject, parseOptions } from '../core/index.js';
import type { FloodOptions, Partner } from '../flood/index.js';
import {
  type Balance,
  type Exchange,
  forcingWarnings,
  Recorder,
  type RunResult,
  runShape,
  runToEnd,
} from '../stepping/index.js';
import { Model } from './model.js';
import type { DrainageOptions } from './options.js';
import {
  type CatchmentReading,
  catchmentReadings,
  type LinkReading,
  linkReading,
  type NodeReading,
  nodeReading,
} from './readings.js';
import { recordingOf } from './recording.js';
import { streetShape } from './street-options.js';
import { UnderStreets } from './streets.js';

const runSchema = optionsObject(runShape).refine(
  ({ until, steps }) => until !== undefined || steps !== undefined,
  'expected until or steps, to say when to stop',
);

/** When a run of a `Drainage` stops, and who hears of it. */
export type DrainageRunOptions = z.input<typeof runSchema>;

const underFlood = optionsObject({ drainage: optionsObject(streetShape) });

type NamedRivers = ConstructorParameters<typeof UnderStreets>[2];

const asArgument = { error: (cause: string) => new FreshetError('INVALID_ARGUMENT', cause) };

/** A network of pipes and channels with its catchments, by the 1D Saint-Venant equations. */
export class Drainage {
  readonly #model: Model;

  constructor(options: DrainageOptions) {
    this.#model = new Model(options);
  }

  /** Steps the network on a thread of its own. It may be called again with a later time. */
  run(options: DrainageRunOptions): Promise<RunResult> {
    const model = this.#model;
    return model.exclusively(async () => {
      const run = parseOptions(runSchema, options, 'options');
      if (model.isCoupled) throw new FreshetError('BUSY', 'the network is coupled to a flood; run that');
      const { start } = model.options;
      if (start && run.store)
        run.store =
          typeof run.store === 'string'
            ? { path: run.store, start }
            : { ...run.store, start: run.store.start ?? start };
      return runToEnd(model, run, {
        read: () => undefined,
        openRecorder: (check) => Recorder.open(model, recordingOf(model), run, check),
      });
    });
  }

  /** @internal */
  get model(): Model {
    return this.#model;
  }

  /** The network as a partner of a flood. @internal */
  underStreets(streets: unknown, rivers: NamedRivers, rain: FloodOptions['rain']): Partner {
    const checked = parseOptions(underFlood, { drainage: streets }, 'options').drainage;
    return new UnderStreets(this.#model, checked, rivers, rain);
  }

  /** Simulated seconds. */
  get time(): number {
    return this.#model.time;
  }

  get steps(): number {
    return this.#model.steps;
  }

  /** The volume ledger, of the network and its catchments together. Seepage counts as infiltration. */
  get balance(): Balance {
    return this.#model.ledger.balance;
  }

  /** The volumes of each outfall, then of the inflows, of flooding and of evaporation. */
  get exchanges(): Exchange[] {
    return this.#model.ledger.exchanges;
  }

  get nodes(): NodeReading[] {
    return this.#model.options.nodes.map((_, k) => nodeReading(this.#model, k));
  }

  get links(): LinkReading[] {
    return this.#model.options.links.map((_, k) => linkReading(this.#model, k));
  }

  get catchments(): CatchmentReading[] {
    return catchmentReadings(this.#model);
  }

  /** One of `nodes`. */
  node(name: string): NodeReading {
    return nodeReading(this.#model, this.#model.network.nodeNames.require(name, asArgument));
  }

  /** One of `links`. */
  link(name: string): LinkReading {
    return linkReading(this.#model, this.#model.network.linkNames.require(name, asArgument));
  }

  /** Things about the input or the run so far that may not be what was meant. */
  get warnings(): string[] {
    const model = this.#model;
    return [...model.ownWarnings, ...forcingWarnings(model.forcing.allSeries, model.ledger, model.time)];
  }
}
