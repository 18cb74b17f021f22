// Subgrid terrain: what it cannot go with, and its warning.

import { FreshetError, rounded } from '../../core/index.js';
import type { Reals } from '../../native/index.js';
import { describePoint } from '../../raster/index.js';
import type { BlockOptions } from '../cells/blocks/blocks.js';
import type { GroundOptions } from '../cells/ground.js';
import type { Site } from '../cells/site.js';
import type { Declaration, Feature, Laid, WetLayout } from './feature.js';
import { refuseTogether } from './support.js';

/** Shallower water behind a ridge is not worth a warning (m). */
const LEAST_HIDDEN = 0.15;

type Given = GroundOptions & Pick<BlockOptions, 'blocks'> & { localSteps?: boolean };

/** They hold only where the cells have many pixels each. */
export const subgridLimits = {
  options: {},
  worksIn: ['subgrid'],

  check({ blocks, mesh, mapCellSize, finestCellSize, localSteps }: Given): void {
    if (mapCellSize) refuseTogether('mapCellSize', 'subgrid', "the maps then have the terrain's pixels");
    if (localSteps !== undefined && !mesh && !finestCellSize)
      refuseTogether('localSteps', 'a cellSize alone', 'all cells then have one size');
    for (const [k, block] of blocks.entries()) {
      const { order, froudeCap, friction, roughness, terrain, edge } = block;
      const own = { order, froudeCap, friction, roughness };
      const [key] =
        Object.entries({
          ...own,
          terrain: terrain === 'mean' ? undefined : terrain,
          edge: edge === 'trim' ? undefined : edge,
        }).find(([, value]) => value !== undefined) ?? [];
      if (key)
        throw new FreshetError(
          'UNSUPPORTED',
          `blocks[${k}].${key}: does not work on subgrid terrain, where a block only sets the size of its cells`,
        );
    }
  },
} satisfies Declaration<Given>;

function hiddenWarnings(
  site: Site,
  hidden: Reals,
  maxDepth: Reals,
  { mesh, finestCellSize }: GroundOptions,
): string[] {
  const { bed } = site;
  let [flooded, divided, deepest, worst] = [0, 0, 0, 0];
  for (let cell = 0; cell < site.cells; cell++) {
    if (!(maxDepth[cell] > LEAST_HIDDEN)) continue;
    const behind = bed[cell] + maxDepth[cell] - hidden[cell];
    flooded++;
    if (behind > LEAST_HIDDEN) divided++;
    if (behind > deepest) [deepest, worst] = [behind, cell];
  }
  if (divided === 0) return [];
  const [key, cure] = mesh
    ? ['subgrid', 'Refine the mesh there']
    : finestCellSize
      ? ['finestCellSize', 'Make it smaller']
      : ['cellSize', 'Give a finestCellSize, to have them split,'];
  return [
    `${key}: ${divided} of ${flooded} flooded cells hold separate basins, such as a street and a closed yard, and give them one level. ` +
      `Water may show behind a ridge that it never crossed, up to ${rounded(deepest)} m deep at ${describePoint(...site.centreOf(worst))}. ${cure} if that matters.`,
  ];
}

export const subgrid = {
  options: {},
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],

  lay(given: GroundOptions, { site, arrays }: WetLayout): Laid {
    const hidden = site.subgrid?.hidden;
    return hidden ? { inspect: () => hiddenWarnings(site, hidden, arrays.maxDepth, given) } : {};
  },
} satisfies Feature<GroundOptions>;
