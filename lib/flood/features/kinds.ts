// The options that choose the cells, and where each of them works.

import * as z from 'zod';
import { blocksSchema } from '../cells/blocks/blocks.js';
import { checkGround, type GroundOptions, groundShape } from '../cells/ground.js';
import { meshShape } from '../cells/mesh/ground.js';
import type { Declaration, OptionsOf } from './feature.js';

const blocksShape = {
  blocks: blocksSchema.default([]).describe('Areas with coarser cells, or other settings; a later one wins'),
};

type Given = GroundOptions & OptionsOf<typeof blocksShape>;

export const ground = {
  options: {
    ...groundShape,
    threads: z
      .int()
      .min(1)
      .max(1024)
      .optional()
      .describe('All cores by default. The results do not depend on it'),
  },
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],
  check: checkGround,
} satisfies Declaration<Given>;

export const mesh = {
  options: meshShape,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'partners'],
  memory: (given: Given, { cells, real }) =>
    given.mesh && !given.subgrid
      ? given.mesh.faceNodes.length * (18 * real + 80) + cells * (18 * real + 140)
      : 0,
} satisfies Declaration<Given>;

export const blocks = {
  options: blocksShape,
  worksIn: ['subgrid', 'blocks', 'partners'],
  // The finest block's own water, and what tells the blocks apart.
  memory: (given: Given, { cells, real }) =>
    given.blocks.length === 0
      ? 0
      : cells * (6 * real + 10 + (given.blocks.some(({ roughness }) => roughness !== undefined) ? real : 0)),
} satisfies Declaration<Given>;
