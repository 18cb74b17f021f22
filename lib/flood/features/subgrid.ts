// Subgrid terrain: what it cannot go with, and when it warns.

import { FreshetError } from '../../core/index.js';
import type { BlockOptions } from '../cells/blocks/blocks.js';
import { type GroundOptions, groundShape } from '../cells/ground.js';
import type { Declaration, Feature, Laid, WetLayout } from './feature.js';
import { hiddenWarnings, meshWarnings, portWarnings, spillWarnings } from './subgrid-warnings.js';
import { refuseTogether } from './support.js';

type Given = GroundOptions & Pick<BlockOptions, 'blocks'> & { localSteps?: boolean };

/** They hold only where the cells have many pixels each. */
export const subgridLimits = {
  options: { finestCellSize: groundShape.finestCellSize, cellSize: groundShape.cellSize },
  worksIn: ['subgrid', 'blocks', 'mesh', 'partners'],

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

export const subgrid = {
  options: {},
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],

  lay(given: GroundOptions, { site, arrays, laid }: WetLayout): Laid {
    const { subgrid: own } = site;
    if (!own) return {};
    site.warnings.push(
      ...meshWarnings(site),
      ...portWarnings(
        own,
        laid.flatMap(({ ports }) => ports?.() ?? []),
        given,
      ),
    );
    return {
      inspect: () => [
        ...hiddenWarnings(site, own.hidden, arrays.maxDepth, given),
        ...spillWarnings(site, own, arrays.maxDepth, given),
      ],
    };
  },
} satisfies Feature<GroundOptions>;
