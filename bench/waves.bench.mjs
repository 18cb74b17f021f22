// What `nonHydrostatic` costs, on one thread and in processor time.

import { Flood } from 'freshet';
import { field, gridOf } from '../test/cases/flume.mjs';
import { bestOf } from './timing.mjs';

const SHAPES = {
  'All water moves': (x, y) => 0.1 * Math.sin(x / 7) * Math.cos(y / 9),
  'A ring spreads over still water': (x, y, size) =>
    0.2 * Math.exp(-((x - size / 2) ** 2 + (y - size / 2) ** 2) / 50),
};

async function secondsOf(options, until) {
  const flood = new Flood({ ...options, roughness: 0.02, threads: 1 });
  const started = process.cpuUsage();
  await flood.run({ until });
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1e6;
}

export default async function* measure() {
  for (const [shape, size, depth, until] of [
    ['All water moves', 250, 1, 60],
    ['All water moves', 1000, 1, 10],
    ['A ring spreads over still water', 500, 1, 60],
    ['All water moves', 250, 4, 30],
    ['All water moves', 250, 16, 15],
  ]) {
    const grid = gridOf(size, size);
    const options = {
      terrain: field(grid, () => -depth),
      initial: { level: field(grid, (x, y) => SHAPES[shape](x, y, size)) },
    };
    const best = await bestOf(3, {
      plain: () => secondsOf(options, until),
      waves: () => secondsOf({ ...options, nonHydrostatic: true }, until),
    });
    yield {
      quantity: `${shape}, ${size} × ${size} cells of ${depth === 1 ? 'one' : `1/${depth}`} depth: of the hydrostatic time`,
      value: best.waves / best.plain,
      unit: '×',
      target: depth === 1 ? '≤ 6' : '',
    };
  }
}
