// Prints how many bytes a cell of the wet workload adds to this process's peak memory, its inputs included.

import { Flood } from 'freshet';
import { wet } from './flood-workloads.mjs';

const SIDE = 3000;
await new Flood(wet(100).options).run({ steps: 5 });
const before = process.memoryUsage.rss();
await new Flood(wet(SIDE).options).run({ steps: 5 });
console.log((1024 * process.resourceUsage().maxRSS - before) / SIDE ** 2);
