// Where one level for a cell of subgrid terrain may have given a wrong answer.

import { rounded } from '../../core/index.js';
import type { Reals } from '../../native/index.js';
import { describePoint } from '../../raster/index.js';
import type { GroundOptions } from '../cells/ground.js';
import type { Site } from '../cells/site.js';
import type { Subgrid } from '../cells/subgrid/subgrid.js';

/** Shallower water behind a ridge is not worth a warning (m). */
const LEAST_HIDDEN = 0.15;
/** Nor is a lower head over a lower ridge (m). */
const [LEAST_HEAD, LEAST_DIKE] = [0.05, 0.5];

/** The option to name, and what to do about cells that are too large. */
const cureFor = ({ mesh, finestCellSize }: GroundOptions): [key: string, cure: string] =>
  mesh
    ? ['subgrid', 'Refine the mesh there']
    : finestCellSize
      ? ['finestCellSize', 'Make it smaller']
      : ['cellSize', 'Give a finestCellSize'];

/** Those that may own ground beside a cell's. */
function cellsNear(site: Site, cell: number): number[] {
  const near = new Set([cell]);
  for (let ring = 0; ring < 3; ring++)
    for (const one of [...near].flatMap((inner) => site.neighboursOf(inner))) if (one >= 0) near.add(one);
  return [...near];
}

/** The water of the cell itself may show in such a basin, and that of a neighbour may be kept out of it. */
export function hiddenWarnings(site: Site, hidden: Reals, maxDepth: Reals, given: GroundOptions): string[] {
  const levelOf = (cell: number): number =>
    maxDepth[cell] > 0 ? site.bed[cell] + maxDepth[cell] : -Infinity;
  let [divided, deepest, worst] = [0, LEAST_HIDDEN, 0];
  for (let cell = 0; cell < site.cells; cell++) {
    if (!(hidden[cell] < Infinity)) continue;
    const flooded = cellsNear(site, cell).filter((one) => maxDepth[one] > LEAST_HIDDEN);
    const behind = Math.max(...flooded.map(levelOf)) - hidden[cell];
    if (behind > LEAST_HIDDEN) divided++;
    if (behind > deepest) [deepest, worst] = [behind, cell];
  }
  if (divided === 0) return [];
  const [key, cure] = cureFor(given);
  return [
    `${key}: ${divided} cells in the flood hold separate basins, such as a street and a closed yard, and give them one level. ` +
      `Water may show behind a ridge that it never crossed, or stop in a ditch between banks, up to ${rounded(deepest, 2)} m deep at ${describePoint(...site.centreOf(worst))}. ${cure}, if that matters.`,
  ];
}

/** A crest is a staircase of the faces of pixels, and free flow over it goes by the length of that. */
export function spillWarnings(site: Site, subgrid: Subgrid, maxDepth: Reals, given: GroundOptions): string[] {
  let [count, highest, worst] = [0, 0, 0];
  for (let cell = 0; cell < site.cells; cell++) {
    const ridge = maxDepth[cell] > 0 ? subgrid.ridgeAt(cell) : Infinity;
    const head = site.bed[cell] + maxDepth[cell] - ridge;
    if (!(head > LEAST_HEAD && ridge - site.bed[cell] > LEAST_DIKE)) continue;
    const isBelow = (other: number): boolean =>
      maxDepth[other] > 0 && site.bed[other] + maxDepth[other] < ridge;
    if (!site.neighboursOf(cell).some(isBelow)) continue;
    count++;
    if (head > highest) [highest, worst] = [head, cell];
  }
  if (count < 3) return [];
  return [
    `${cureFor(given)[0]}: water falls over a dike or a wall within ${count} cells, up to ${rounded(highest, 2)} m deep at ${describePoint(...site.centreOf(worst))}. ` +
      'At an angle to the pixels, such a crest passes up to half as much again as a weir does. Draw a levee on it, if that matters.',
  ];
}

export function meshWarnings(site: Site): string[] {
  for (let cell = 0; cell < site.cells && !site.isOfSquares; cell++) {
    if (!site.isValid(cell)) continue;
    const { xMin, yMin, xMax, yMax } = site.boundsOf(cell);
    if ((xMax - xMin) * (yMax - yMin) > 1.001 * site.areaOf(cell))
      return [
        'subgrid: on faces that are no rectangles, a channel narrower than they are may run a quarter too deep, and a thin sheet on a slope comes out uneven. A cellSize in place of the mesh is more accurate there.',
      ];
  }
  return [];
}

/** Of an inflow or the like, most of whose pixels lie behind a ridge from the water of their cells. */
export function portWarnings(
  subgrid: Subgrid<Site>,
  ports: readonly Iterable<number>[],
  given: GroundOptions,
): string[] {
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
