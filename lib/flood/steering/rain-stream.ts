// A long record of rain in rasters. A flood holds about an hour of it, and reads on while its solver pauses.
import { FreshetError, knotsOf, requireMemory, toSeries } from '../../core/index.js';
import type { Reals } from '../../native/index.js';
import { allocate, type Raster } from '../../raster/index.js';
import { fingerprintOf } from '../../stepping/index.js';
import { type Lookup, lookUpAreas, lookUpCentres } from '../cells/overlap.js';
import { copyFrame } from '../features/gain/rain.js';
import type { Model } from '../model.js';

/** `kLongestStep` in native/core. Dry ground takes such steps, and each needs all the frames that it crosses. */
const LONGEST_STEP = 3600;
/** Fewer would make the solver pause for every frame or two. */
const LEAST_HELD = 4;

/** Frames on one grid, in order of time, from time 0 or earlier. Each holds until the next. */
export interface StreamedFrame {
  time: number;
  /** For messages. */
  name: string;
  /** In mm/h. It is called once for each frame in order, and again whenever the run comes to it. */
  read(): Promise<Raster>;
}

/** The most frames that one step can cross. */
function mostInAStep(frames: readonly StreamedFrame[], step: number): number {
  let most = 1;
  for (let first = 0, end = 1; first + 1 < frames.length; first++) {
    while (end < frames.length && frames[end].time < frames[first + 1].time + 1.001 * step) end++;
    most = Math.max(most, end - first);
  }
  return most;
}

const digestOf = (rates: Reals): string => fingerprintOf({ rates }).rates;

/** Frame k takes its turn in slot k modulo their number. */
class RainStream {
  readonly #model: Model;
  readonly #frames: readonly StreamedFrame[];
  readonly #lookup: Lookup;
  readonly #slots: Reals[];
  /** Which frame each slot has. */
  readonly #held: number[] = [];
  readonly #digests: string[] = [];
  /** The earliest frame that the solver has been given. */
  #first = -1;

  constructor(model: Model, frames: readonly StreamedFrame[], sample: Raster) {
    const { site, setup } = model;
    this.#model = model;
    this.#frames = frames;
    this.#lookup = lookUpAreas(site, sample.grid) ?? lookUpCentres(site, sample.grid, frames[0].name);
    const { length } = this.#lookup.used;
    const needed = mostInAStep(frames, Math.max(LONGEST_STEP, setup.fixedStep ?? 0));
    const count = Math.min(Math.max(needed, LEAST_HELD), frames.length);
    // Each size of block has its own means of the frames, in doubles.
    const ofBlocks = 8 * (setup.nesting?.plans.length ?? 0) * Math.min(4 * length, site.cells);
    model.bytes += count * (length * site.bed.BYTES_PER_ELEMENT + ofBlocks);
    requireMemory(model.bytes, `a flood with ${count} frames of rain at a time`);
    this.#slots = Array.from({ length: count }, () => allocate(site.precision, length));
  }

  /** Returns its highest rate on this rank. */
  async #lay(frame: number, rates: Reals): Promise<number> {
    const { name, read } = this.#frames[frame];
    return copyFrame(this.#model.site, this.#model.takeRain(await read()), this.#lookup, name, rates);
  }

  /** Reads every frame once: the length of a step depends on the highest rates ahead, and a store on them all. */
  async survey(): Promise<void> {
    const [model, slots] = [this.#model, this.#slots];
    const { columnOffsets, rowOffsets, used } = this.#lookup;
    const passing = allocate(model.site.precision, used.length);
    const rows: [number, { frame: number; highest: number }][] = [];
    for (const [frame, { time }] of this.#frames.entries()) {
      const rates = slots[frame] ?? passing;
      rows.push([time, { frame, highest: model.site.split.most(await this.#lay(frame, rates)) }]);
      this.#digests.push(digestOf(rates));
    }
    this.#held.push(...slots.keys());
    const knots = knotsOf(rows, 'step');
    const rate = toSeries(knots.map(([time, { highest }]) => [time, highest]));
    const frameOfKnot = Uint32Array.from(knots, ([, { frame }]) => frame % slots.length);
    const rain = { rate, frames: slots, frameOfKnot, columnOffsets, rowOffsets };
    Object.assign(Object(model.setup.gain), { rain, rainUntil: 0 });
    model.layout.laid.push({
      identity: () => ({ rain: { rate, frames: this.#digests, columnOffsets, rowOffsets } }),
      prepare: () => this.#readOn(),
    });
    model.rebuild();
  }

  async #readOn(): Promise<void> {
    const [model, frames, slots] = [this.#model, this.#frames, this.#slots];
    let first = frames[this.#first]?.time <= model.time ? this.#first : 0;
    while (frames[first + 1]?.time <= model.time) first++;
    if (first === this.#first) return;
    const end = Math.min(first + slots.length, frames.length);
    for (let frame = first; frame < end; frame++) {
      const slot = frame % slots.length;
      if (this.#held[slot] === frame) continue;
      this.#held[slot] = -1;
      await this.#lay(frame, slots[slot]);
      if (digestOf(slots[slot]) !== this.#digests[frame])
        throw new FreshetError('INVALID_FILE', `${frames[frame].name} has changed since the run was set up`);
      this.#held[slot] = frame;
    }
    Object.assign(Object(model.setup.gain), { rainUntil: frames[end]?.time ?? Infinity });
    model.change(['gain']);
    this.#first = first;
  }
}

/** Puts frames in the place of a new model's rain, which must be the raster `sample`, on their grid. */
export const streamRain = (model: Model, frames: readonly StreamedFrame[], sample: Raster): Promise<void> =>
  new RainStream(model, frames, model.takeRain(sample)).survey();
