// WOLF's parameters as options. Each is either taken, or listed if it is not what WOLF starts with.
import type { FloodOptions } from '../../../flood/index.js';
import type { CpuModel, Parameters } from './cpu-files.js';

/** What some parameters are about, and WOLF's default for each of them, by its number. */
type Topic = readonly [subject: string, defaults: Record<number, number>];

const zeros = (...numbers: number[]): Record<number, number> =>
  Object.fromEntries(numbers.map((k) => [k, 0]));

const GLOBAL: Record<keyof Parameters, Topic[]> = {
  general: [
    ['the format of results', { 5: 3 }],
    ['where the initial water is read from; the fine arrays are used', { 6: 2 }],
    ["WOLF's time scheme", { 17: 0.3, 18: 0.25, 19: 100, 21: 0 }],
    ["WOLF's limiter", { 22: 2, 23: 1 }],
    ["WOLF's thresholds and smoothing", { 24: 1e-4, 25: 0, 26: 0, 27: 14, 28: 2, 29: 0, 33: 0, 34: 0 }],
    ["WOLF's mesher", zeros(31, 32)],
    ['boundary conditions that change in time; their first values are held', zeros(35)],
  ],
  debug: [
    ['which cells WOLF computes', { 2: 0, 3: 1, 4: 0 }],
    ['the removal of unconnected cells: see the option puddles', zeros(5)],
    ['a floor that does not erode: see the option sediment', zeros(7)],
    ['buildings that collapse: see the option structures', zeros(8, 9, 10)],
    ['local time steps', zeros(60)],
  ],
};

const BLOCK: Record<keyof Parameters, Topic[]> = {
  general: [
    ["WOLF's reconstruction and fluxes", { 2: 2, 3: 0, 4: 5, 5: 0, 6: 1, 7: 1, 12: 0, 13: 1, 15: 1 }],
    ['further unknowns and equations', { 8: 4, 9: 3 }],
    ['an uneven profile of velocity', zeros(11)],
    ['inflows with momentum, or that depend on the levels: see the option structures', zeros(16, 17)],
    ['inclined axes: see the option steepBed', zeros(18)],
    ["the tolerance of a steady state; freshet's own is used", zeros(22)],
    ['a bed that moves', zeros(23)],
  ],
  debug: [
    [
      "turbulence; freshet's coefficients are used",
      { ...zeros(1, 2, 3, 16, 17, 32), 46: 0.8, 47: 1e-4, 48: 10 },
    ],
    ['forcing: see the options bodyForce and movingPatches', zeros(5, 27)],
    [
      'inflows that depend on the levels: see the option structures',
      zeros(6, 7, 8, 23, 24, 25, 26, 28, 40, 41, 42, 43, 44, 45),
    ],
    ['sediment: see that option', zeros(9, 10, 11, 12, 13, 14, 15, 33, 34, 35, 36, 37, 38, 39, 50, 51, 52)],
    ['friction', zeros(18, 19)],
    ['the least depth of the danger map, on which the blocks differ: see the option wetDepth', zeros(21)],
    ['bridges: see the option structures', zeros(22)],
    ['a contour that moves: see the option movingOutlines', zeros(29)],
    ['terrain that changes: see the option structures', zeros(31)],
    ['buildings that collapse: see the option structures', zeros(49)],
    ['mud and debris: see the option fluid', zeros(53, 54, 55, 56)],
  ],
};

const LAWS: Record<number, FloodOptions['friction']> = {
  '-1': 'chezy',
  '-2': 'bathurst',
  '-3': 'colebrook',
  '-34': 'colebrook',
  '-4': 'barr',
  '-44': 'barr',
  '-5': 'bathurst-colebrook',
};
const TURBULENCE: Record<number, 'smagorinsky' | 'fischer' | 'k-epsilon'> = {
  1: 'smagorinsky',
  2: 'fischer',
  3: 'k-epsilon',
  6: 'k-epsilon',
};
const TERRAIN: Record<number, 'mean' | 'max' | 'min'> = { 1: 'mean', 2: 'max', 3: 'min' };
/** A scenario needs a duration even when steps are what end it. */
export const TEN_YEARS = 3.15e8;

/** One set of parameters, which remembers those that were carried over. */
export class Settings {
  readonly #values: Parameters;
  readonly #taken = new Set<string>();

  constructor(values: Parameters) {
    this.#values = values;
  }

  peek(list: keyof Parameters, number: number): number {
    return this.#values[list][number];
  }

  take(list: keyof Parameters, ...numbers: number[]): number {
    for (const number of numbers) this.#taken.add(`${list} ${number}`);
    return this.peek(list, numbers[0]);
  }

  /** A line for each subject that has values which were neither taken nor left at their defaults. */
  leftOver(owner: string): string[] {
    const topics = owner === 'model' ? GLOBAL : BLOCK;
    return (['general', 'debug'] as const).flatMap((list) => {
      const known = new Set(topics[list].flatMap(([, defaults]) => Object.keys(defaults).map(Number)));
      const others = this.#values[list].flatMap((_, number) =>
        number > 0 && !known.has(number) ? number : [],
      );
      return [...topics[list], ['something unknown', zeros(...others)] as const].flatMap(
        ([subject, defaults]) => {
          const changed = Object.entries(defaults)
            .map(([number, usual]) => ({ number, usual, value: this.peek(list, Number(number)) }))
            .filter(
              ({ number, usual, value }) =>
                !this.#taken.has(`${list} ${number}`) && Math.abs(value - usual) > 1e-6 * usual,
            );
          const quoted = changed.map(({ number, value }) => `${number} = ${value}`).join(', ');
          return changed.length > 0 ? `${owner}, ${list} parameter ${quoted}: ${subject}` : [];
        },
      );
    });
  }
}

/** What may differ from block to block. */
export function blockOptionsOf(block: Settings): {
  order: 1 | 2;
  froudeCap?: number;
  friction: FloodOptions['friction'];
  terrain: 'mean' | 'max' | 'min';
} {
  const surface = block.peek('debug', 19);
  if (surface === 0 || (surface in LAWS && surface > -10)) block.take('debug', 19);
  return {
    order: block.take('general', 1) === 0 ? 1 : 2,
    froudeCap: block.take('general', 10) || undefined,
    friction: LAWS[surface] ?? 'manning',
    terrain: TERRAIN[block.peek('general', 14)] ? TERRAIN[block.take('general', 14)] : 'mean',
  };
}

/** A value that a flood has only once can be taken if all blocks agree on it. */
export function agreed(blocks: readonly Settings[], list: keyof Parameters, number: number): number {
  const [first] = blocks;
  if (blocks.some((block) => block.peek(list, number) !== first.peek(list, number))) return 0;
  return first.peek(list, number);
}

export function takeFromAll(blocks: readonly Settings[], list: keyof Parameters, ...numbers: number[]): void {
  for (const block of blocks) block.take(list, ...numbers);
}

/** The flux types 2 to 4 are VAM5: plain, with vertical velocities, and with solid transport too. */
function secondaryFlowOf(blocks: readonly Settings[], notes: string[]): FloodOptions['secondaryFlow'] {
  const flux = agreed(blocks, 'general', 7);
  if (![2, 3, 4].includes(flux)) return undefined;
  takeFromAll(blocks, 'general', 7);
  if (flux > 2)
    notes.push(
      `VAM5's vertical velocities${flux === 4 ? ' and solid transport' : ''}: see the options nonHydrostatic and sediment`,
    );
  const viscosity = agreed(blocks, 'debug', 17) <= 1 ? agreed(blocks, 'debug', 16) : 0;
  if (!(viscosity > 0)) return true;
  takeFromAll(blocks, 'debug', 16, ...(agreed(blocks, 'debug', 17) === 1 ? [17] : []));
  return { viscosity };
}

export function physicsOf(
  global: Settings,
  blocks: readonly Settings[],
  notes: string[],
): Partial<FloodOptions> {
  const options: Partial<FloodOptions> = {};
  const latitude = global.take('general', 30);
  if (latitude !== 0) options.coriolis = { latitude };
  const surface = agreed(blocks, 'debug', 19);
  if (surface >= 1 && surface <= 7) {
    takeFromAll(blocks, 'debug', 19);
    if (surface !== 1 && surface !== 4) options.slopeCorrection = true;
    if (surface !== 2 && surface !== 6) options.wallRoughness = agreed(blocks, 'debug', 18) || undefined;
    if (options.wallRoughness) takeFromAll(blocks, 'debug', 18);
  }
  const type = TURBULENCE[agreed(blocks, 'debug', 1)];
  if (type) {
    const maxViscosity = agreed(blocks, 'debug', 32) || undefined;
    options.turbulence = { type, maxViscosity };
    takeFromAll(blocks, 'debug', 1, ...(maxViscosity ? [32] : []));
  }
  options.secondaryFlow = secondaryFlowOf(blocks, notes);
  // The fourth kind has its slope in the axes alone.
  if ([1, 2, 3].includes(agreed(blocks, 'general', 18))) {
    takeFromAll(blocks, 'general', 18);
    Object.assign(options, { steepBed: true, slopeCorrection: undefined });
    notes.push(
      'the angles of the inclined axes: steepBed takes slope and curvature from the terrain, which must hold true levels',
    );
  }
  return options;
}

/** The least depth of the danger map, where the blocks that compute one agree on it. Scenarios track all maps anyway. */
export function wetDepthOf(blocks: readonly Settings[], notes: string[]): number | undefined {
  const mapped = blocks.filter((block) => block.take('debug', 20) !== 0);
  takeFromAll(
    blocks.filter((block) => !mapped.includes(block)),
    'debug',
    21,
  );
  const depths = new Set(mapped.map((block) => block.peek('debug', 21)));
  if (depths.size !== 1) return undefined;
  takeFromAll(mapped, 'debug', 21);
  const [depth] = depths;
  if (depth > 0) return depth;
  notes.push(`the danger map's least depth of ${depth} m: the maps go by the default of the option wetDepth`);
  return undefined;
}

/** How long it runs, and what it records. */
export function scheduleOf(
  model: CpuModel,
  global: Settings,
  blocks: readonly Settings[],
  notes: string[],
): Record<string, unknown> {
  const [, steps, step, interval, inTime, , , lastOnly] = model.global.general;
  global.take('general', 1, 2, 3, 4, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 20, 36);
  const output = {
    ...(inTime ? { every: interval } : { everySteps: Math.max(1, Math.round(interval)) }),
    lastOnly: lastOnly ? true : undefined,
  };
  const steady = agreed(blocks, 'general', 21) ? true : undefined;
  if (steady) takeFromAll(blocks, 'general', 21);
  if (global.peek('general', 20) === 0) return { step, duration: steps * step, steady, output };
  notes.push(
    `the time at which it ends: it stops after ${steps} steps, which are longer than WOLF's. Give a duration in their place`,
  );
  return { steps, duration: TEN_YEARS, steady, output };
}
