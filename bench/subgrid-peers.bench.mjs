// Subgrid terrain beside SFINCS with its own tables, on the same cells and one thread. Times are those of the time
// loops, with no records. Fit and error are as in subgrid.bench.mjs. Of two ways to bring its levels onto the pixels,
// SFINCS gets the better.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Flood } from 'freshet';
import { runSfincs } from './sfincs.mjs';
import { runSfincsOnSubgrid, THRESHOLD } from './sfincs-subgrid.mjs';
import { agreementOf, CASES } from './subgrid.bench.mjs';
import { bestOf, secondsToRun } from './timing.mjs';

/** A flood that has not run yet, as SFINCS takes it. */
function forSfincs(flood, { roughness, inflows, boundaries, rain }, until) {
  const terrain = flood.copyTerrain();
  const { default: usual = roughness, zones = [] } = roughness;
  const manning = terrain.map(() => usual);
  for (const { polygons, value } of zones) manning.fill(value, { inside: polygons });
  const free = boundaries?.map(({ side }) => side);
  return {
    terrain,
    roughness: manning,
    depth: flood.depth.multiply(1),
    until,
    every: 0,
    inflows,
    free,
    ...rain,
  };
}

function* agreementRows(name, fine, ...drawings) {
  const [[fit, error]] = drawings.map((coarse) => agreementOf(fine, coarse)).sort((a, b) => a[1] - b[1]);
  yield { quantity: `${name}: fit; error`, value: `${fit.toFixed(3)}; ${error.toPrecision(3)} m` };
}

async function* compare(folder, name, { options, until }, cellSize) {
  const fine = new Flood(options);
  const given = forSfincs(fine, options, until);
  const peer = runSfincsOnSubgrid(folder, { ...given, threads: 1 }, Math.round(cellSize / fine.grid.dx));
  if (!peer) {
    yield { quantity: name, value: 'not found; set FRESHET_SFINCS and FRESHET_HYDROMT' };
    return;
  }
  let coarse = fine;
  const own = await bestOf(2, {
    async setUp() {
      coarse = new Flood({ ...options, cellSize, threads: 1 });
    },
    loop: () => secondsToRun(coarse, until),
  });
  yield { quantity: `${name} at ${cellSize} m, freshet`, value: own.loop, unit: 's' };
  for (const { variant, loopSeconds } of peer.runs)
    yield { quantity: `${variant} / freshet`, value: loopSeconds / own.loop, target: '≥ 3' };
  yield { quantity: "freshet's set-up", value: own.setUp, unit: 's' };
  yield { quantity: "HydroMT's tables", value: peer.tableSeconds, unit: 's' };
  await fine.run({ until });
  yield* agreementRows('freshet against freshet on the pixels', fine.maxDepth.data, coarse.maxDepth.data);
  for (const { variant, maxDepths } of peer.runs)
    yield* agreementRows(`${variant} against freshet on the pixels`, fine.maxDepth.data, ...maxDepths);
  const { maxDepth } = runSfincs(folder, given, THRESHOLD);
  for (const { variant, maxDepths } of peer.runs)
    yield* agreementRows(`${variant} against SFINCS on the pixels`, maxDepth.data, ...maxDepths);
  yield* agreementRows('the two on the pixels', fine.maxDepth.data, maxDepth.data);
}

export default async function* measure() {
  for (const [name, workload, cellSize] of CASES.slice(0, 3)) {
    const folder = mkdtempSync(join(tmpdir(), 'freshet-'));
    try {
      yield* compare(folder, name, await workload(), cellSize);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
}
