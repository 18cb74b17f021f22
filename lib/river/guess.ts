// A first guess at a steady flow. It need not be right, only hold about the right volume: filling a long
// backwater from dry would take the solver as long as it takes the river.

import { interpolate } from '../core/index.js';
import { END_LAWS, type EndSetup, type RiverSetup, STRUCTURE_LAWS } from '../native/index.js';
import { GRAVITY } from './friction.js';
import type { Cell } from './network.js';
import { atDepth, celerityIn, conveyanceIn, type Layer } from './table.js';

/** The least depth from `least` on at which something holds that goes on holding above it. */
function depthWhere({ table }: Cell, holds: (water: Layer) => boolean, least = 0): number {
  let [low, high] = [least, least + 0.01];
  while (high < 1e4 && !holds(atDepth(table, high))) [low, high] = [high, 2 * high];
  for (let step = 0; step < 16; step++) {
    const middle = (low + high) / 2;
    if (holds(atDepth(table, middle))) high = middle;
    else low = middle;
  }
  return high;
}

const criticalDepth = (cell: Cell, discharge: number): number =>
  discharge === 0 ? 0 : depthWhere(cell, (water) => water.area * celerityIn(water) >= Math.abs(discharge));

const headOver = (discharge: number, width: number): number =>
  1.5 * Math.cbrt((discharge / width) ** 2 / GRAVITY);

function levelAtOutlet({ law, value, dam }: EndSetup, cell: Cell, discharge: number): number {
  const [imposed] = value.values;
  switch (END_LAWS[law]) {
    case 'level':
      return imposed;
    case 'depth':
      return cell.bed + imposed;
    case 'normal-depth':
      return cell.bed + depthWhere(cell, (water) => conveyanceIn(water) * Math.sqrt(imposed) >= discharge);
    case 'rating':
      return interpolate(value.values, value.times, discharge);
    case 'mobile-dam':
      return imposed + headOver(discharge, dam?.width ?? 1);
    default:
      return cell.bed;
  }
}

/** Writes the guess into a set-up whose series are constants. */
export function guessSteadyFlow(cells: readonly Cell[], setup: RiverSetup): void {
  const { channelEnds, boundaries, junctions, structures, inflows, area, discharge } = setup;
  const firstOf = (channel: number): number => channelEnds[channel - 1] ?? 0;
  const nodes = [
    ...junctions.map((ends) => [...ends]),
    ...structures.map(({ channel }) => [2 * channel + 1, 2 * channel + 2]),
  ];
  const nodeAt = new Map(nodes.flatMap((ends) => ends.map((end) => [end, ends])));
  const boundaryAt = new Map(boundaries.map((boundary) => [boundary.end, boundary]));
  const beside = (end: number, side: number): number[] =>
    (nodeAt.get(end) ?? []).filter((other) => other % 2 === side).map((other) => other >> 1);
  const added = new Float64Array(cells.length);
  for (const inflow of inflows) {
    for (const [k, cell] of inflow.cells.entries())
      added[cell] += inflow.shares[k] * inflow.discharge.values[0];
  }

  // Both recursions remember a channel as they enter it, which cuts any loop in the network.
  const leaving = new Map<number, number>();
  const flowOutOf = (channel: number): number => {
    if (leaving.has(channel)) return leaving.get(channel) ?? 0;
    leaving.set(channel, 0);
    const inlet = boundaryAt.get(2 * channel);
    let flow = inlet && END_LAWS[inlet.law] === 'discharge' ? inlet.value.values[0] : 0;
    for (const above of beside(2 * channel, 1)) flow += flowOutOf(above) / beside(2 * channel, 0).length;
    for (let cell = firstOf(channel); cell < channelEnds[channel]; cell++) {
      flow = Math.max(flow + added[cell], 0);
      discharge[cell] = flow;
    }
    leaving.set(channel, flow);
    return flow;
  };

  const entering = new Map<number, number>();
  const levelAtHeadOf = (channel: number): number => {
    if (entering.has(channel)) return entering.get(channel) ?? 0;
    entering.set(channel, -Infinity);
    const flow = flowOutOf(channel);
    const outlet = boundaryAt.get(2 * channel + 1);
    const structure = structures.find((one) => one.channel === channel);
    let level = Math.max(
      outlet ? levelAtOutlet(outlet, cells[channelEnds[channel] - 1], flow) : -Infinity,
      structure && STRUCTURE_LAWS[structure.law] === 'weir' && flow > 0
        ? structure.sill.values[0] + headOver(flow, structure.width)
        : -Infinity,
      ...beside(2 * channel + 1, 0).map(levelAtHeadOf),
    );
    for (let index = channelEnds[channel] - 1; index >= firstOf(channel); index--) {
      const [cell, q, below] = [cells[index], discharge[index], level];
      const least = Math.max(below - cell.bed, criticalDepth(cell, q));
      const balances = (water: Layer): boolean =>
        cell.bed + water.depth - below >= 2 * cell.ahead * (q / conveyanceIn(water)) ** 2;
      const depth = q > 0 && cell.ahead > 0 ? depthWhere(cell, balances, least) : least;
      area[index] = atDepth(cell.table, depth).area;
      level = depth > 0 ? cell.bed + depth : -Infinity;
    }
    entering.set(channel, level);
    return level;
  };
  for (let channel = channelEnds.length - 1; channel >= 0; channel--) levelAtHeadOf(channel);
}
