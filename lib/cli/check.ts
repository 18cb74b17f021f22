import type { Command } from 'commander';
import { describeDate, FreshetError } from '../core/index.js';
import { writeRaster } from '../formats/index.js';
import { loadScenario, profilesIn } from '../scenario/index.js';

async function check(file: string, { cells }: { cells?: string }): Promise<void> {
  const profiles = await profilesIn(file);
  const { simulation } = await loadScenario(
    file,
    profiles.length > 1 ? { 'hecRas.profile': profiles[0] } : {},
  );
  if (cells) {
    const map = simulation.cellSizes?.();
    if (!map) throw new FreshetError('INVALID_ARGUMENT', `--cells: ${file} is no 2D flood`);
    await writeRaster(cells, map);
  }
  const { until, every, everySteps } = simulation.plan.schedule;
  const lines = [
    ...(profiles.length > 1 ? [`Profiles: ${profiles.join(', ')}. What follows is of the first.`] : []),
    ...simulation.describe(),
    ...(simulation.start ? [`Start: ${describeDate(simulation.start)}`] : []),
    until === 0
      ? 'Duration: none, as the steady flow is the result'
      : `Duration: ${until} s, with a record every ${every ? `${every} s` : `${everySteps} steps`}`,
    ...(simulation.notes ?? []).map((note) => `note: ${note}`),
    ...simulation.warnings(until).map((warning) => `warning: ${warning}`),
    `${file} is valid.`,
  ];
  console.log(lines.join('\n'));
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('read and validate a scenario without running it')
    .argument('<file>', 'scenario, as YAML or JSON')
    .option('--cells <file>', "write a map of the sizes of a flood's cells, such as cells.tif")
    .action(check);
}
