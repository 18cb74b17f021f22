import { dirname } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { BasinOptions } from '../retention/index.js';
import { readDocument, within } from '../scenario/index.js';

interface Flags {
  json?: boolean;
  html?: string;
  sweep?: { parameter: string; values: (number | string)[] };
}

function parseSweep(text: string): Flags['sweep'] {
  const [, parameter, list] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  const words = list?.split(',').map((word) => word.trim());
  if (!words?.every(Boolean))
    throw new InvalidArgumentError('Expected an option and its values, as in infiltration.area=50,100,200.');
  return {
    parameter: parameter.trim(),
    values: words.map((word) => (Number.isNaN(Number(word)) ? word : Number(word))),
  };
}

async function basin(file: string, flags: Flags): Promise<void> {
  const { readRainSource } = await import('../rainfall/index.js');
  const { basinReport, sizeRetentionBasin, sweepRetentionBasin } = await import('../retention/index.js');
  const document = await readDocument(file);
  const { content } = document;
  // What --json printed can be read again.
  const given = 'volume' in content && 'options' in content ? Object(content.options) : content;
  const { options, result } = await within(document, async () => {
    const { source, warnings } = await readRainSource(given.rainfall, dirname(file), 'rainfall');
    const options: BasinOptions = { ...given, rainfall: source };
    const result = sizeRetentionBasin(options);
    result.warnings.push(...warnings);
    return { options, result };
  });
  const sweep = flags.sweep && sweepRetentionBasin(options, flags.sweep.parameter, flags.sweep.values);
  if (flags.html) await (await import('../plot/index.js')).writeBasinReport(flags.html, result, sweep);
  if (!flags.json) return console.log(basinReport(result, sweep).trimEnd());
  for (const warning of result.warnings) console.error(`warning: ${warning}`);
  console.log(JSON.stringify({ ...result, sweep }, null, 2));
}

export function addBasin(program: Command): void {
  program
    .command('basin')
    .description('size a stormwater retention basin by the Walloon method')
    .argument('<file>', 'site, rain and outlets, as YAML or JSON')
    .option('--json', 'print the result as JSON, in m³ and seconds')
    .option('--html <file>', 'write a report with figures')
    .option(
      '--sweep <option=values>',
      'also size it for other values, as in infiltration.area=50,100,200',
      parseSweep,
    )
    .action(basin);
}
