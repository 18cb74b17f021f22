import * as z from 'zod';
import { FreshetError, messageOf, optionsObject, parseOptions, valueThat } from '../../core/index.js';
import { shapesSchema } from '../../geometry/index.js';
import type { FloodSetup } from '../../native/index.js';
import { namesOf } from '../../stepping/index.js';
import type { Site } from '../cells/site.js';
import { Zone } from '../cells/zone.js';
import type { Feature, Laid, OptionsOf, WetLayout } from '../features/feature.js';
import { type Injection, openInjection, type Steerable, type TerrainChange } from './injection.js';

const nextSchema = optionsObject({
  at: z.number().optional(),
  after: z.number().positive().optional(),
  afterSteps: z.int().min(1).optional(),
});

/** When to call an injector again: at a time, or after some seconds or steps, whichever comes first. */
export type NextCall = z.input<typeof nextSchema>;

// biome-ignore lint/suspicious/noConfusingVoidType: a function that returns nothing must fit
type Inject = (injection: Injection) => NextCall | void | Promise<NextCall | void>;

const injectorSchema = optionsObject({
  name: z.string().min(1).optional(),
  zone: shapesSchema('polygons').optional().describe('The cells that it sees and may change; all by default'),
  at: z.number().min(0).optional().describe('The time of its first call; 0 by default'),
  atStep: z.int().min(0).optional().describe('Or the step count of its first call'),
  settings: z.json().optional().describe('Whatever else shapes it. A run resumes only if this is the same'),
  inject: valueThat<Inject>('a function', (value) => typeof value === 'function'),
});

/** Your code, called between steps. It is called again only if it returns a {@link NextCall}. */
export type Injector = z.input<typeof injectorSchema>;

interface Scheduled {
  name: string;
  zone: Zone;
  inject: Inject;
  /** The time and the step count of the next call, and the number of calls so far. */
  due: Float64Array;
  memory: Record<string, unknown>;
}

/** Adds what only injectors change to a model's state. */
function keepSteerable({ state }: Site, { inflows = [], boundaries = [] }: Partial<FloodSetup>): void {
  inflows.forEach((inflow, k) => {
    state.keepAs(`inflow-${k}-cells`, {
      save: () => inflow.cells,
      restore: (saved) => Object.assign(inflow, { cells: Uint32Array.from(saved) }),
    });
  });
  [...inflows.map(({ discharge }) => discharge), ...boundaries.map(({ value }) => value)].forEach(
    (series, k) => {
      for (const key of ['times', 'values'] as const) {
        state.keepAs(`series-${k}-${key}`, {
          save: () => series[key],
          restore: (saved) => Object.assign(series, { [key]: Float64Array.from(saved) }),
        });
      }
    },
  );
}

/** Calls a model's injectors when they are due. */
export class Injectors {
  /** What a resumed run must have the same. */
  readonly identity: unknown;
  readonly #scheduled: Scheduled[];

  constructor(site: Site, injectors: readonly z.output<typeof injectorSchema>[]) {
    const names = namesOf(injectors, 'injectors', (k) => `injectors[${k}]`);
    this.#scheduled = injectors.map(({ zone, at, atStep, inject }, k) => {
      const due = Float64Array.of(at ?? (atStep === undefined ? 0 : Infinity), atStep ?? Infinity, 0);
      const cells = new Zone(site, zone && site.cover(zone, `injectors[${k}].zone`), `injectors[${k}].zone`);
      const scheduled = {
        name: names[k],
        zone: cells,
        inject,
        due: site.state.keep(`injector-${k}`, due),
        memory: {},
      };
      site.state.keepAs(`injector-${k}-memory`, {
        save: () => new TextEncoder().encode(JSON.stringify(scheduled.memory)),
        restore: (saved) => {
          scheduled.memory = JSON.parse(new TextDecoder().decode(Uint8Array.from(saved)));
        },
      });
      return scheduled;
    });
    this.identity = injectors.map(({ inject, ...rest }) => ({ ...rest, inject: String(inject) }));
  }

  get nextTime(): number {
    return Math.min(...this.#scheduled.map(({ due }) => due[0]));
  }

  get nextStep(): number {
    return Math.min(...this.#scheduled.map(({ due }) => due[1]));
  }

  get allHaveActed(): boolean {
    return this.#scheduled.every(({ due }) => due[2] > 0);
  }

  /** An injector that throws changes nothing, and is still due. */
  async callDue(model: Steerable, onTerrain: (change: TerrainChange) => Promise<void>): Promise<void> {
    const { time, steps } = model;
    for (const scheduled of this.#scheduled) {
      const { name, zone, inject, due } = scheduled;
      if (time < due[0] && steps < due[1]) continue;
      const memory = JSON.parse(JSON.stringify(scheduled.memory));
      let change: TerrainChange | undefined;
      try {
        const { injection, commit } = openInjection(model, zone, memory);
        const {
          at = Infinity,
          after = Infinity,
          afterSteps = Infinity,
        } = parseOptions(nextSchema, (await inject(injection)) ?? {}, 'its result');
        const next = Math.min(at, time + after);
        if (!(next > time)) throw new Error(`it asked to be called at ${next} s, which is not later`);
        const kept = JSON.parse(JSON.stringify(memory));
        change = commit();
        scheduled.memory = kept;
        due.set([next, steps + afterSteps, due[2] + 1]);
      } catch (cause) {
        throw new FreshetError(
          'RUN_FAILED',
          `injector "${name}" failed at t = ${time} s: ${messageOf(cause)}`,
          { cause },
        );
      }
      if (change) await onTerrain({ ...change, injector: name });
    }
  }
}

const options = {
  injectors: z.array(injectorSchema).default([]).describe('Your code, called between steps'),
};

type Given = OptionsOf<typeof options>;

export const injectors = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'partners'],
  movesGround: (given: Given) => (given.injectors.length > 0 ? 'caller' : undefined),

  lay(given: Given, { site, setup }: WetLayout): Laid & { calls: Injectors } {
    const calls = new Injectors(site.pixels, given.injectors);
    if (given.injectors.length > 0) keepSteerable(site, setup);
    return { calls, identity: () => ({ injectors: calls.identity }) };
  },
} satisfies Feature<Given>;
