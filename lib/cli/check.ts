import type { Command } from 'commander';
import { formatBytes } from '../core/index.js';
import { warningsOf } from '../flood/index.js';
import { describeCrs } from '../formats/index.js';
import { describeGrid } from '../raster/index.js';
import { countCells, loadScenario } from '../scenario/index.js';

async function check(file: string): Promise<void> {
  const { flood, schedule } = await loadScenario(file);
  const { grid } = flood;
  const lines = [
    `Terrain: ${describeGrid(grid)}; ${grid.crs === undefined ? 'no CRS' : describeCrs(grid.crs).name}`,
    `Valid cells: ${countCells(flood)}`,
    `Memory: ${formatBytes(flood.model.bytes)}`,
    `Initial water: ${Number(flood.balance.initial.toPrecision(6))} m³`,
    ...flood.exchanges.map(({ name, type, size }) =>
      type === 'inflow' ? `${name}: inflow on ${size} cells` : `${name}: ${type} on ${size} faces`,
    ),
    `Gauges: ${flood.gauges.length}`,
    `Duration: ${schedule.until} s, with a record every ${schedule.every ? `${schedule.every} s` : `${schedule.everySteps} steps`}`,
    ...warningsOf(flood.model, schedule.until).map((warning) => `warning: ${warning}`),
    `${file} is valid.`,
  ];
  console.log(lines.join('\n'));
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('read and validate a scenario without running it')
    .argument('<file>', 'scenario, as YAML or JSON')
    .action(check);
}
