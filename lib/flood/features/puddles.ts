import * as z from 'zod';
import { optionsObject } from '../../core/index.js';
import type { PuddleSetup } from '../../native/index.js';
import type { GroundOptions } from '../cells/ground.js';
import type { Feature, Laid, OptionsOf, WetLayout } from './feature.js';
import { facesBytes } from './memory.js';

const options = {
  puddles: optionsObject({
    every: z.number().positive().describe('Seconds between two removals'),
    depth: z
      .number()
      .min(1e-6)
      .default(0.001)
      .describe('Water no deeper joins nothing, and is left alone (m)'),
    maxVolume: z
      .number()
      .positive()
      .optional()
      .describe('Larger bodies of water stay (m³); by default only the largest'),
  })
    .optional()
    .describe('Removes water that is cut off, and counts it as outflow'),
};

type Given = OptionsOf<typeof options> & GroundOptions;

export const puddles = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  memory: (given: Given, { cells }) => (given.puddles ? facesBytes(given, cells) + 4 * cells : 0),

  lay(given: Given, { ledger, laid }: WetLayout): Laid {
    if (!given.puddles) return {};
    const { every, depth, maxVolume = Infinity } = given.puddles;
    const setup: PuddleSetup = {
      every,
      depth,
      maxVolume,
      // Water at a boundary, an inflow, a link or a river is not cut off. An injector may move an inflow.
      get anchors() {
        return Uint32Array.from(laid.flatMap((one) => one.ports?.() ?? []).flatMap((cells) => [...cells]));
      },
      account: ledger.open({ name: 'puddles', type: 'puddles', size: () => 0 }),
    };
    return { setup: { puddles: setup }, identity: () => ({ puddles: setup }) };
  },
} satisfies Feature<Given>;
