// Whether threads hold each other up when other programs want every core.

import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { Flood } from 'freshet';
import { moving } from './flood-workloads.mjs';
import { bestOf } from './timing.mjs';

const SPIN = 'const parent = process.ppid; while (process.ppid === parent);';

export default async function* measure() {
  const { options } = moving(150);
  const run = (threads) => () => new Flood({ ...options, threads }).run({ steps: 3000 });
  const others = Array.from({ length: availableParallelism() }, () => spawn(process.execPath, ['-e', SPIN]));
  try {
    const { one, two } = await bestOf(5, { one: run(1), two: run(2) });
    yield { quantity: 'two threads / one thread, with every core busy', value: two / one, target: 'about 1' };
  } finally {
    for (const other of others) other.kill();
  }
}
