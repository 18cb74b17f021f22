import type { State } from './state.js';

/** A table of numbers that grows by rows. The first column is the time. */
export class Readings {
  readonly #width: number;
  #values = new Float64Array(0);
  #length = 0;

  constructor(state: State, name: string, columns: number) {
    this.#width = 1 + columns;
    state.keepAs(name, {
      save: () => this.#values.subarray(0, this.#length),
      restore: (saved) => {
        this.#values = Float64Array.from(saved);
        this.#length = saved.length;
      },
    });
  }

  /** A second reading at the same time is dropped. */
  add(time: number, values: readonly number[]): void {
    if (this.#width === 1 || this.#values[this.#length - this.#width] === time) return;
    if (this.#length + this.#width > this.#values.length) {
      const grown = new Float64Array(2 * (this.#length + this.#width));
      grown.set(this.#values);
      this.#values = grown;
    }
    this.#values[this.#length] = time;
    this.#values.set(values, this.#length + 1);
    this.#length += this.#width;
  }

  get times(): Float64Array {
    return this.column(-1);
  }

  column(k: number): Float64Array {
    return Float64Array.from(
      { length: this.#length / this.#width },
      (_, row) => this.#values[row * this.#width + 1 + k],
    );
  }
}
