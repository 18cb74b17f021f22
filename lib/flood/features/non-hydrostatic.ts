import * as z from 'zod';
import { rounded } from '../../core/index.js';
import { type NonHydrostaticSetup, WAVE_RECORD } from '../../native/index.js';
import { sharedReals } from '../../stepping/index.js';
import type { Feature, Laid, OptionsOf, WetLayout } from './feature.js';
import { refuseTogether } from './support.js';

const options = {
  nonHydrostatic: z
    .boolean()
    .default(false)
    .describe('One pressure beyond the hydrostatic, for short waves, undular bores and run-up'),
};

export type NonHydrostaticOptions = OptionsOf<typeof options>;

type Given = NonHydrostaticOptions & { order: number; fluid?: object };

/** Shorter waves run 5 % too slowly, and more. */
const MOST_KH = 1.9;
/** With fewer cells to its length, a wave loses more than 5 % of its height in a period. */
const LEAST_CELLS = 15;
/** The solver's own: a depth, two vertical velocities, four coefficients and two guesses. */
const SCRATCH_FIELDS = 9;

const PARTS = ['pressure', 'earlier', 'pushX', 'pushY', 'owedX', 'owedY', 'broken'] as const;
const isUsed = (given: Given): boolean => given.nonHydrostatic;

/** The waves are judged by their pressure, over all cells and steps so far. So the short ones count most. */
function waveWarnings(record: Float64Array): string[] {
  const [steps, squares, byDepth, byCell, mostRounds] = WAVE_RECORD.fields.map((name) =>
    WAVE_RECORD.read(record, name),
  );
  if (steps === 0) return [];
  const kh = Math.sqrt(byDepth / squares);
  const cells = (2 * Math.PI) / Math.sqrt(byCell / squares);
  return [
    squares === 0 &&
      'it has had no effect so far. It acts where water moves, and is deeper than a twentieth of a cell.',
    kh > MOST_KH &&
      `the waves are too short for their depth, with kh near ${rounded(kh, 2)}. Beyond ${MOST_KH} they run too slowly, so their phases and heights may be wrong.`,
    cells < LEAST_CELLS &&
      `the cells are too coarse for the shorter waves, which span about ${Math.round(cells)} of them. They are damped, and crests may be too low. Give a wavelength 30 cells or more.`,
    mostRounds > 0 &&
      `the pressure has not converged: it needed ${mostRounds} rounds in a step, as the cells are far finer than the depth. Use cells of a fiftieth of the depth or more.`,
  ].flatMap((warning) => (warning ? `nonHydrostatic: ${warning}` : []));
}

export const nonHydrostatic = {
  options,
  worksIn: ['raster', 'partners'],
  fields: Object.fromEntries(PARTS.map((part) => [`waves-${part}`, { isUsed }])),
  memory: (given: Given, { cells, real }) => (isUsed(given) ? SCRATCH_FIELDS * cells * real : 0),

  check(given: Given): void {
    if (!isUsed(given)) return;
    if (given.fluid) refuseTogether('nonHydrostatic', 'fluid', 'its waves are those of water');
    if (given.order === 1)
      refuseTogether('nonHydrostatic', 'order: 1', 'the first order damps the waves that it is for');
  },

  lay(given: Given, { site, fields }: WetLayout): Laid {
    if (!isUsed(given)) return {};
    const record = site.state.keep('waves-record', sharedReals('float64', WAVE_RECORD.length));
    const arrays = Object.fromEntries(PARTS.map((part) => [part, fields[`waves-${part}`]]));
    return {
      setup: { nonHydrostatic: { ...arrays, record } as NonHydrostaticSetup },
      identity: () => ({ nonHydrostatic: true }),
      warnings: () => waveWarnings(record),
    };
  },
} satisfies Feature<Given>;
