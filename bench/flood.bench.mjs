import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Flood } from 'freshet';
import { dry, moving, wet } from './flood-workloads.mjs';
import { bestOf } from './timing.mjs';
import { findYardstick } from './yardstick.mjs';

const ROUNDS = 5;

async function secondsOf({ options, until }, threads) {
  const flood = new Flood({ ...options, threads });
  const started = performance.now();
  await flood.run({ until });
  return (performance.now() - started) / 1000;
}

export default async function* measure() {
  const yardstick = findYardstick();
  const workloads = { wet: wet(), dry: dry() };
  const stirred = moving();
  const best = await bestOf(ROUNDS, {
    ...(yardstick && { yardstick }),
    wet1: () => secondsOf(workloads.wet, 1),
    wet2: () => secondsOf(workloads.wet, 2),
    moving: () => secondsOf(stirred, 1),
    dry1: () => secondsOf(workloads.dry, 1),
    dry2: () => secondsOf(workloads.dry, 2),
  });
  yield { quantity: 'instruction set', value: new Flood(wet(16).options).simd };
  yield {
    quantity: 'yardstick, order 2, wet',
    value: best.yardstick ?? 'not found; set FRESHET_YARDSTICK',
    unit: 's',
  };
  for (const name of Object.keys(workloads)) {
    const [one, two] = [best[`${name}1`], best[`${name}2`]];
    yield { quantity: `${name}, one thread`, value: one, unit: 's' };
    if (yardstick) yield { quantity: `${name} / yardstick`, value: one / best.yardstick, target: '≤ 1.4' };
    yield { quantity: `${name}, one thread / two threads`, value: one / two, target: '≥ 1.7' };
  }
  yield { quantity: 'wet with all water moving, one thread', value: best.moving, unit: 's' };
  if (yardstick)
    yield { quantity: 'wet with all water moving / yardstick', value: best.moving / best.yardstick };
  const script = fileURLToPath(new URL('flood-memory.mjs', import.meta.url));
  const bytes = Number(execFileSync(process.execPath, [script], { encoding: 'utf8' }));
  yield {
    quantity: 'memory a cell, with two input rasters',
    value: bytes,
    unit: 'bytes',
    target: '≤ 40',
  };
}
