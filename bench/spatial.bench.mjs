// Bilinear sampling and the k-d tree beside SciPy: the same random points, one thread, processor time.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PointCloud, Raster } from 'freshet';

const ROUNDS = 3;
/** A raster that fits the processor's cache, and one that does not. */
const SIDES = [1000, 4000];

const randomList = (length) => new Float64Array(length).map(Math.random);

function workload() {
  const [xs, ys] = [0, 1].map(() => randomList(10_000_000));
  const [x, y, qx, qy] = [0, 1, 2, 3].map(() => randomList(1_000_000));
  const rasters = SIDES.map((n) =>
    Raster.fromFunction({ nx: n, ny: n, dx: 1 / n, dy: 1 / n, x0: 0, y0: 0 }, Math.random),
  );
  return { lists: { xs, ys, x, y, qx, qy }, rasters };
}

function runFreshet({ lists: { xs, ys, x, y, qx, qy }, rasters }) {
  const seconds = {};
  const timed = (name, work) => {
    const started = process.cpuUsage();
    const result = work();
    const { user, system } = process.cpuUsage(started);
    seconds[name] = (user + system) / 1e6;
    return result;
  };
  const answers = {};
  for (const raster of rasters) {
    const { nx } = raster.grid;
    answers[`values${nx}`] = timed(`sample${nx}`, () => raster.sample(xs, ys, { threads: 1 }));
  }
  // The first search builds the tree.
  const cloud = timed('build', () => {
    const built = new PointCloud({ x, y });
    built.nearest([0], [0]);
    return built;
  });
  answers.nearest = timed('query', () => cloud.nearest(qx, qy, { threads: 1 })).indices;
  return { seconds, answers };
}

function runScipy(folder) {
  const script = fileURLToPath(new URL('spatial-scipy.py', import.meta.url));
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  return JSON.parse(
    execFileSync('python3', [script, folder, ...SIDES.map(String)], { encoding: 'utf8', env }),
  );
}

function requireSameAnswers(folder, answers) {
  for (const [name, ours] of Object.entries(answers)) {
    const theirs = new Float64Array(new Uint8Array(readFileSync(join(folder, name))).buffer);
    const odd = ours.findIndex((value, k) => !(Math.abs(value - theirs[k]) < 1e-9));
    if (odd >= 0) throw new Error(`${name}[${odd}] is ${ours[odd]}, and ${theirs[odd]} in SciPy`);
  }
}

function* compare(quantity, names, ours, theirs, target) {
  const best = (rounds) =>
    Math.min(...rounds.map((round) => names.reduce((sum, name) => sum + round[name], 0)));
  yield { quantity, value: best(ours), unit: 's' };
  if (theirs.length > 0) yield { quantity: 'SciPy / freshet', value: best(theirs) / best(ours), target };
}

export default function* measure() {
  const hasScipy = spawnSync('python3', ['-c', 'import scipy']).status === 0;
  const work = workload();
  const [ours, theirs] = [[], []];
  const folder = mkdtempSync(join(tmpdir(), 'freshet-bench-'));
  try {
    for (const [name, list] of Object.entries(work.lists)) writeFileSync(join(folder, name), list);
    for (const { grid, data } of work.rasters) writeFileSync(join(folder, `cells${grid.nx}`), data);
    for (let round = 0; round < ROUNDS; round++) {
      const { seconds, answers } = runFreshet(work);
      ours.push(seconds);
      if (hasScipy) theirs.push(runScipy(folder));
      if (hasScipy && round === 0) requireSameAnswers(folder, answers);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  yield { quantity: 'SciPy', value: theirs[0]?.version ?? 'not found by python3' };
  for (const n of SIDES)
    yield* compare(`10 M bilinear samples of ${n} × ${n}`, [`sample${n}`], ours, theirs, '≥ 5');
  yield* compare('k-d tree of 1 M points, build', ['build'], ours, theirs);
  yield* compare('k-d tree, 1 M nearest points', ['query'], ours, theirs);
  yield* compare('k-d tree, both', ['build', 'query'], ours, theirs, '≥ 1');
}
