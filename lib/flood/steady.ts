import { z } from 'zod';
import { oneOf, optionsObject } from '../core/index.js';
import type { Reals } from '../native/index.js';
import type { Balance } from './ledger.js';
import type { Model } from './model.js';

const limitsSchema = optionsObject({
  window: z.number().positive().default(60).describe('Seconds between two looks'),
  tolerance: z
    .number()
    .positive()
    .default(1e-3)
    .describe('The most that a depth (m) or unit discharge (m²/s) may change within a window'),
});

export const steadySchema = oneOf('true, false or { window, tolerance }', [z.boolean(), limitsSchema]);

/** A large lake fills slowly, so storage must also change by less than this share of what passes through. */
const STORAGE_SHARE = 1e-3;

/** Tells when a model has stopped changing. */
export class SteadyWatch {
  readonly #model: Model;
  readonly #limits: z.output<typeof limitsSchema>;
  readonly #fields: { now: Reals; before: Reals }[];
  /** Nothing is steady while a series has yet to change. */
  readonly #settled: number;
  #balance: Balance;
  /** The time of the next look. */
  due: number;

  constructor(model: Model, limits: true | z.output<typeof limitsSchema>) {
    this.#model = model;
    this.#limits = limits === true ? limitsSchema.parse({}) : limits;
    const { depth, qx, qy } = model.arrays;
    this.#fields = [depth, qx, qy].map((now) => ({ now, before: now.slice() }));
    this.#settled = model.site.allSeries.reduce((latest, { series: { times, values } }) => {
      const last = values.findLastIndex((value, k) => k > 0 && value !== values[k - 1]);
      return Math.max(latest, times[last] ?? 0);
    }, 0);
    this.#balance = model.ledger.balance;
    this.due = model.time + this.#limits.window;
  }

  /** Call this when the model has reached `due`. */
  isSteady(): boolean {
    const { window, tolerance } = this.#limits;
    const [then, now] = [this.#balance, this.#model.ledger.balance];
    const gained = now.inflow + now.rain - then.inflow - then.rain;
    const lost = now.outflow + now.infiltration - then.outflow - then.infiltration;
    const steady =
      this.due - window >= this.#settled &&
      Math.abs(gained - lost) <= STORAGE_SHARE * Math.max(gained, lost) + 1e-6 * now.stored &&
      this.#fields.every(
        ({ now, before }) => !now.some((value, cell) => Math.abs(value - before[cell]) > tolerance),
      );
    for (const { now, before } of this.#fields) before.set(now);
    this.#balance = now;
    this.due += window;
    return steady;
  }
}
