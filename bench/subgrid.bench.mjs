// Subgrid terrain against the run on the pixels, on one thread. It goes by the pixels whose greatest depth passes 0.1 m in
// either run: the fit is the share that do so in both, and the error their mean difference.

import { Flood } from 'freshet';
import { merewetherOptions } from '../test/cases/flood-observed.mjs';
import { malpasset, polder, town } from './flood-workloads.mjs';
import { secondsByTurns } from './timing.mjs';

const merewether = async () => ({ options: await merewetherOptions(), until: 1000 });

export const CASES = [
  ['Merewether', merewether, 4, ['≥ 0.95', '≤ 0.045', '≥ 10']],
  ['Malpasset', malpasset, 60, ['≥ 0.98', '≤ 0.20', '≥ 12']],
  ['polder', polder, 4, ['≥ 0.91', '≤ 0.02', '≥ 80']],
  ['town', town, 8, ['≥ 0.90', '≤ 0.08', '≥ 2'], 2],
];

export function agreementOf(fine, coarse) {
  let [either, both, gaps] = [0, 0, 0];
  fine.forEach((depth, at) => {
    if (!(Math.max(depth, coarse[at]) > 0.1)) return;
    either++;
    both += Math.min(depth, coarse[at]) > 0.1 ? 1 : 0;
    gaps += Math.abs(depth - coarse[at]);
  });
  return [both / either, gaps / either];
}

export default async function* measure() {
  for (const [name, workload, cellSize, targets, finestCellSize] of CASES) {
    const { options, until } = await workload();
    const floods = [{}, { cellSize, finestCellSize }].map(
      (cells) => new Flood({ ...options, ...cells, threads: 1 }),
    );
    const { 0: fine, 1: coarse } = await secondsByTurns(floods, until);
    const values = [...agreementOf(...floods.map(({ maxDepth }) => maxDepth.data)), fine / coarse];
    for (const [k, quantity] of ['fit', 'error (m)', 'faster by'].entries())
      yield {
        quantity: `${name} at ${cellSize} m: ${quantity}`,
        value: values[k].toPrecision(3),
        target: targets[k],
      };
  }
}
