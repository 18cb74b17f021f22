import type { BOUNDARY_LAWS } from '../native/index.js';
import { sharedReals } from './site.js';

/** The volumes of a model, in m³. */
export interface Balance {
  initial: number;
  /** Through boundaries and inflows, or written into the live depth. */
  inflow: number;
  outflow: number;
  rain: number;
  infiltration: number;
  stored: number;
  /** What is stored beyond what the others leave, as a share of initial + inflow + rain. */
  error: number;
}

/** The water that one open boundary or inflow has moved, in m³. */
export interface Exchange {
  name: string;
  /** The type of the boundary, or `'inflow'`. */
  type: (typeof BOUNDARY_LAWS)[number] | 'inflow';
  /** The number of a boundary's faces, or of an inflow's cells. */
  size: number;
  inflow: number;
  outflow: number;
  /** What it was to take out, but found no water for. */
  unmet: number;
}

type Label = Pick<Exchange, 'name' | 'type' | 'size'>;

/** Three sums of two parts each, as `Account` in native/flood. */
const newAccount = (): Float64Array => sharedReals('float64', 6);
const added = (account: Float64Array): number => account[0] + account[1];
const taken = (account: Float64Array): number => account[2] + account[3];
const unmet = (account: Float64Array): number => account[4] + account[5];

/** Counts all water. The kernel writes the accounts; the balance is drawn whenever it pauses. */
export class Ledger {
  /** Rain is added, infiltration taken. */
  readonly gain = newAccount();
  readonly #accounts: { label: Label; account: Float64Array }[] = [];
  readonly #written = { inflow: 0, outflow: 0 };
  #balance: Balance = { initial: 0, inflow: 0, outflow: 0, rain: 0, infiltration: 0, stored: 0, error: 0 };

  open(label: Label): Float64Array {
    const account = newAccount();
    this.#accounts.push({ label, account });
    return account;
  }

  start(stored: number): void {
    this.#balance = { ...this.#balance, initial: stored, stored };
  }

  /** Whatever differs from the last balance, while the kernel stood still, was written by the user. */
  noteWrites(stored: number): void {
    const change = stored - this.#balance.stored;
    if (change > 0) this.#written.inflow += change;
    if (change < 0) this.#written.outflow -= change;
  }

  draw(stored: number): void {
    const { initial } = this.#balance;
    const inflow = this.#accounts.reduce((sum, { account }) => sum + added(account), this.#written.inflow);
    const outflow = this.#accounts.reduce((sum, { account }) => sum + taken(account), this.#written.outflow);
    const [rain, infiltration] = [added(this.gain), taken(this.gain)];
    const entered = initial + inflow + rain;
    const excess = stored + outflow + infiltration - entered;
    const error = excess === 0 ? 0 : excess / entered;
    this.#balance = { initial, inflow, outflow, rain, infiltration, stored, error };
  }

  get balance(): Balance {
    return { ...this.#balance };
  }

  get exchanges(): Exchange[] {
    return this.#accounts.map(({ label, account }) => ({
      ...label,
      inflow: added(account),
      outflow: taken(account),
      unmet: unmet(account),
    }));
  }
}
