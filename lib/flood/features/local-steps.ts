import * as z from 'zod';
import type { Feature, Laid, Layout, OptionsOf } from './feature.js';
import { refuseTogether } from './support.js';

export const localStepsShape = {
  localSteps: z
    .boolean()
    .optional()
    .describe(
      'On a mesh or with a finestCellSize, whether small or fast faces take several steps within one of the rest; true by default',
    ),
};

type Given = OptionsOf<typeof localStepsShape> & { step?: number; turbulence?: unknown; sediment?: unknown };

const LOCKING = ['step', 'turbulence', 'sediment'] as const;

export const localSteps = {
  options: localStepsShape,
  worksIn: ['subgrid', 'mesh', 'partners'],

  check(given: Given): void {
    const other = given.localSteps && LOCKING.find((key) => given[key]);
    if (other) refuseTogether('localSteps', other, 'all faces then take the same steps');
  },

  lay(given: Given, { setup }: Layout): Laid {
    const isOn = given.localSteps !== false && !LOCKING.some((key) => given[key]);
    if (!setup.mesh) return {};
    const part = 'local steps';
    return {
      setup: { localSteps: isOn },
      identity: () => ({ [part]: given.localSteps === false ? false : undefined }),
      revisions: () =>
        isOn ? [{ edition: 2, part, change: 'the faces of a mesh take steps of their own lengths' }] : [],
    };
  },
} satisfies Feature<Given>;
