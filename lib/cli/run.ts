import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { FreshetError } from '../core/index.js';
import type { Ranks } from '../native/index.js';
import { loadScenario, profilesIn, runProfiles, runScenario, type Summary } from '../scenario/index.js';
import { wholeNumber } from './arguments.js';
import { interruption } from './exit.js';
import { formatDuration, ProgressBar } from './progress.js';
import { asRank, coresOf } from './ranks.js';

interface Flags {
  out: string;
  threads?: number;
  overwrite?: boolean;
  resume?: boolean;
  json?: boolean;
  mpi?: boolean;
}

const MOST_GAUGES_SHOWN = 20;

const rounded = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 6 });

function describe(summary: Summary, out: string): string {
  const report = join(out, 'report.html');
  const { error, ...volumes } = summary.balance;
  const parts = Object.entries(volumes).filter(([name, volume]) => volume !== 0 || name === 'stored');
  const gauges = summary.gauges.slice(0, MOST_GAUGES_SHOWN).map(({ name, maxDepth, maxLevel }) => {
    const peak =
      maxLevel === null ? 'stayed dry' : `peak ${maxDepth.toFixed(3)} m deep, level ${maxLevel.toFixed(3)} m`;
    return `Gauge ${name}: ${peak}`;
  });
  const changed = Object.entries(summary.changedOptions).map(([key, value]) =>
    typeof value === 'object' ? key : `${key} ${value}`,
  );
  const isSteady = summary.ended === 'steady';
  const reached =
    isSteady && summary.steps === 0
      ? 'Found the steady flow'
      : `${isSteady ? 'Steady at' : 'Reached'} ${rounded(summary.time)} s in ${rounded(summary.steps)} steps,`;
  return [
    `${reached} on ${rounded(summary.cells)} ${summary.model === 'drainage' ? 'nodes' : 'cells'}, in ${formatDuration(summary.solverSeconds)} (${summary.simd}, threads: ${summary.threads}${summary.ranks ? `, ranks: ${summary.ranks}` : ''})`,
    `Not left to the defaults: ${changed.join(', ')}`,
    `Volumes (m³): ${parts.map(([name, volume]) => `${name} ${rounded(volume)}`).join('; ')}; relative error ${error.toExponential(1)}`,
    ...(summary.nodes
      ? [
          `Nodes that flood: ${summary.nodes.filter(({ flooded }) => flooded > 0).length} of ${summary.nodes.length}`,
        ]
      : []),
    ...gauges,
    ...(summary.hydrographs ?? []).map(
      ({ name, peak, timeOfPeak }) =>
        `Hydrograph ${name}: peak ${rounded(peak)} m³/s at ${rounded(timeOfPeak)} s`,
    ),
    ...(summary.notes ?? []).map((note) => `Note: ${note}`),
    `Results are in ${out}`,
    ...(existsSync(report)
      ? [
          `Open ${report} in a browser to see the ${summary.model === 'drainage' ? 'network' : summary.model}.`,
        ]
      : []),
  ].join('\n');
}

async function runAll(file: string, names: string[], { json, ...flags }: Flags): Promise<void> {
  const summary = await runProfiles(file, names, {}, { ...flags, signal: interruption() });
  for (const warning of summary.warnings) console.error(`warning: ${warning}`);
  const found = summary.profiles.filter(({ ended }) => ended !== 'failed');
  const lines = found.map(
    ({ name, folder }) => `Profile ${name}: open ${join(flags.out, folder, 'report.html')}`,
  );
  console.log(json ? JSON.stringify(summary, null, 2) : [...lines, `Results are in ${flags.out}`].join('\n'));
  const failures = summary.profiles.flatMap(({ name, error }) => (error ? `profile ${name}: ${error}` : []));
  if (failures.length > 0) throw new FreshetError('RUN_FAILED', failures.join('\n'));
}

async function run(
  file: string,
  { out, threads, overwrite, resume, json }: Flags,
  ranks?: Ranks,
): Promise<void> {
  const profiles = ranks ? [] : await profilesIn(file);
  if (profiles.length > 1) return runAll(file, profiles, { out, overwrite, resume, json });
  const used = threads ?? (ranks && coresOf(ranks));
  const scenario = await loadScenario(file, used === undefined ? {} : { threads: used }, ranks);
  if (ranks?.rank) return void (await runScenario(scenario, { out, overwrite, resume, isLead: false }));
  const early = scenario.simulation.warnings(0);
  for (const warning of early) console.error(`warning: ${warning}`);
  const bar = new ProgressBar();
  const summary = await runScenario(scenario, {
    out,
    overwrite,
    resume,
    // mpirun leaves no time to stop in good order. The store is whole at any moment.
    signal: ranks ? undefined : interruption(),
    onProgress: ({ fraction, time }) => bar.update(fraction, `t = ${Number(time.toPrecision(5))} s`),
    onStage: (stage) => bar.stage(stage),
  }).catch((error: unknown) => {
    bar.finish(false);
    throw error;
  });
  bar.finish(summary.ended !== 'failed' && summary.ended !== 'interrupted');
  for (const warning of summary.warnings) if (!early.includes(warning)) console.error(`warning: ${warning}`);
  if (json) console.log(JSON.stringify(summary, null, 2));
  if (summary.ended === 'failed') throw new FreshetError('RUN_FAILED', summary.error ?? 'the run failed');
  if (summary.ended === 'interrupted') {
    throw new FreshetError(
      'ABORTED',
      `interrupted at t = ${rounded(summary.time)} s; the results so far are in ${out}, and --resume goes on`,
    );
  }
  if (!json) console.log(describe(summary, out));
}

export function addRun(program: Command): void {
  program
    .command('run')
    .description('run a scenario, and write its maps, gauges and summary')
    .argument('<file>', 'scenario, as YAML or JSON; a HEC-RAS project or plan; or a SWMM input file')
    .requiredOption('--out <dir>', 'folder for the results')
    .option('--threads <n>', 'threads to use (default: all cores)', wholeNumber(1, 1024))
    .addOption(new Option('--resume', 'go on with the run that the folder holds').conflicts('overwrite'))
    .option('--overwrite', 'replace the results that the folder holds')
    .option('--json', 'print the summary as JSON')
    .option('--mpi', 'split the flood over the ranks that mpirun or srun has started')
    .action((file: string, flags: Flags) =>
      flags.mpi ? asRank((ranks) => run(file, flags, ranks)) : run(file, flags),
    );
}
