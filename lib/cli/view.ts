import { once } from 'node:events';
import type { Command } from 'commander';
import { wholeNumber } from './arguments.js';
import { interruption } from './exit.js';

async function view(first: string, second: string | undefined, { port }: { port?: number }): Promise<void> {
  const { serveRuns } = await import('../report/index.js');
  const server = await serveRuns(second === undefined ? [first] : [first, second], port);
  const stopped = once(interruption(), 'abort');
  console.log(`Open ${server.url} in a browser. Ctrl-C stops the server.`);
  await stopped;
  await server.close();
}

export function addView(program: Command): void {
  program
    .command('view')
    .description('show a run in the browser, even while it runs, or two behind a curtain')
    .argument('<dir>', "a run's output folder, or a results store")
    .argument('[dir2]', 'another, to compare it with')
    .option('--port <n>', 'port on 127.0.0.1 (default: any free one)', wholeNumber(0, 65535))
    .action(view);
}
