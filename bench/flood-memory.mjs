// Prints how many bytes a cell of the wet workload adds to this process's resident memory, its inputs included.

import { Flood } from 'freshet';
import { wet } from './flood-workloads.mjs';

const SIDE = 3000;
await new Flood(wet(100).options).run({ steps: 5 });
const before = process.memoryUsage.rss();
const { options } = wet(SIDE);
const flood = new Flood(options);
await flood.run({ steps: 5 });
console.log((process.memoryUsage.rss() - before) / (options.terrain.grid.nx * flood.grid.ny));
