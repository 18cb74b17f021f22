import { copyWindow, ValueRange } from '../cartography/index.js';
import { invalidArgument } from '../core/errors.js';
import { check, checkOptions, NUMBER, POSITIVE } from './checks.js';
import { checkValues, type Field, type RasterValues } from './field.js';
import { checkSameGrid, type Flow } from './flow.js';

/** The water at one time. A `Flood` is one, and so is a record of `Results`. */
export interface FlowRecord {
  readonly time: number;
  readonly depth: RasterValues;
  readonly qx: RasterValues;
  readonly qy: RasterValues;
}

type Part = 'depth' | 'qx' | 'qy';

/** A flow that grows in memory while a model runs. When it is full it drops every other record. */
export class Recording implements Flow {
  readonly terrain: RasterValues;
  readonly depth: Field;
  readonly qx: Field;
  readonly qy: Field;
  readonly #capacity: number;
  readonly #depths = new ValueRange();
  #records: ({ time: number; number: number } & Record<Part, Float32Array>)[] = [];
  #times: readonly number[] = [];
  #added = 0;
  #every = 1;

  /** `maxBytes` is 512 MiB by default; three records are kept whatever their size. */
  constructor(terrain: RasterValues, options: { maxBytes?: number } = {}) {
    checkValues(terrain, 'terrain');
    const { maxBytes = 2 ** 29 } = checkOptions(options, { maxBytes: POSITIVE });
    this.terrain = terrain;
    this.#capacity = Math.max(3, Math.floor(maxBytes / (12 * terrain.data.length)));
    [this.depth, this.qx, this.qy] = [this.#field('depth'), this.#field('qx'), this.#field('qy')];
  }

  #field(part: Part): Field {
    const { grid } = this.terrain;
    const recording = this;
    return {
      grid,
      get times() {
        return recording.#times;
      },
      get range() {
        return part === 'depth' ? ([recording.#depths.low, recording.#depths.high] as const) : undefined;
      },
      read: async (window, record) =>
        copyWindow({ i: 0, j: 0, nx: grid.nx, ny: grid.ny, data: this.#records[record][part] }, window),
      history: async (i, j) => this.#records.map((record) => record[part][i + j * grid.nx]),
    };
  }

  /** Copies a record. Call the viewer's `update` afterwards. */
  add(record: FlowRecord): void {
    const time = check(record?.time, NUMBER, 'record.time');
    const last = this.#times.at(-1) ?? -Infinity;
    if (time <= last) throw invalidArgument('record.time', `a time after ${last} s`, time);
    const [depth, qx, qy] = (['depth', 'qx', 'qy'] as const).map((part) => {
      checkValues(record[part], `record.${part}`);
      checkSameGrid(record[part], this.terrain, `record.${part}`);
      return new Float32Array(record[part].data);
    });
    this.#depths.addAll(depth);
    const kept = () => this.#records.filter(({ number }) => number % this.#every === 0);
    if (kept().length >= this.#capacity) this.#every *= 2;
    this.#records = [...kept(), { time, number: this.#added++, depth, qx, qy }];
    this.#times = this.#records.map((entry) => entry.time);
  }
}
