// Subgrid terrain: what it cannot go with, and its warning.

import { FreshetError, rounded } from '../../core/index.js';
import type { Reals } from '../../native/index.js';
import { describePoint } from '../../raster/index.js';
import type { BlockOptions } from '../cells/blocks/blocks.js';
import type { GroundOptions } from '../cells/ground.js';
import type { Site } from '../cells/site.js';
import type { Subgrid } from '../cells/subgrid/subgrid.js';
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

/** The option to name, and what to do about cells that are too large. */
const cureFor = ({ mesh, finestCellSize }: GroundOptions): [key: string, cure: string] =>
  mesh ? ['subgrid', 'Refine the mesh there'] : finestCellSize ? ['finestCellSize', 'Make it smaller'] : ['cellSize', 'Give a finestCellSize'];

/** The water of the cell itself may show in such a basin, and that of a neighbour may be kept out of it. */
function hiddenWarnings(site: Site, hidden: Reals, maxDepth: Reals, given: GroundOptions): string[] {
  const levelOf = (cell: number): number => (maxDepth[cell] > 0 ? site.bed[cell] + maxDepth[cell] : -Infinity);
  let [divided, deepest, worst] = [0, LEAST_HIDDEN, 0];
  for (let cell = 0; cell < site.cells; cell++) {
    if (!(hidden[cell] < Infinity)) continue;
    const flooded = [cell, ...site.neighboursOf(cell)].filter((one) => maxDepth[one] > LEAST_HIDDEN);
    const behind = Math.max(...flooded.map(levelOf)) - hidden[cell];
    if (behind > LEAST_HIDDEN) divided++;
    if (behind > deepest) [deepest, worst] = [behind, cell];
  }
  if (divided === 0) return [];
  const [key, cure] = cureFor(given);
  return [
    `${key}: ${divided} cells in the flood hold separate basins, such as a street and a closed yard, and give them one level. ` +
      `Water may show behind a ridge that it never crossed, or stop in a ditch between banks, up to ${rounded(deepest)} m deep at ${describePoint(...site.centreOf(worst))}. ${cure}, if that matters.`,
  ];
}

/** Of an inflow or the like, most of whose pixels lie behind a ridge from the water of their cells. */
function portWarnings(subgrid: Subgrid, ports: readonly Iterable<number>[], given: GroundOptions): string[] {
  const { bed } = subgrid.pixels;
  const parted = ports.flatMap((port) => {
    const places = Uint32Array.from(port);
    const owners = subgrid.ownersOf(places);
    const suspects = places.filter((_, k) => subgrid.hidden[owners[k]] < Infinity);
    if (2 * suspects.length <= places.length) return [];
    const reaches = subgrid.reachesOf(suspects);
    const hidden = suspects.filter((place, k) => reaches[k] - bed[place] > LEAST_HIDDEN);
    return 2 * hidden.length > places.length ? [describePoint(...subgrid.pixels.centreOf(hidden[0]))] : [];
  });
  if (parted.length === 0) return [];
  const [key, cure] = cureFor(given);
  return [
    `${key}: the inflow, outlet or end at ${parted[0]}${parted.length > 1 ? `, like ${parted.length - 1} others,` : ''} lies in a basin that its cell does not stand for, so it meets the water beyond a ridge. ${cure}.`,
  ];
}

export const subgrid = {
  options: {},
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],

  lay(given: GroundOptions, { site, arrays, laid }: WetLayout): Laid {
    const { subgrid: own } = site;
    if (!own) return {};
    site.warnings.push(...portWarnings(own, laid.flatMap(({ ports }) => ports?.() ?? []), given));
    return { inspect: () => hiddenWarnings(site, own.hidden, arrays.maxDepth, given) };
  },
} satisfies Feature<GroundOptions>;
