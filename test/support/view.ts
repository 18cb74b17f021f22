import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { MAIN } from './cli.js';

/** Starts `freshet view`. `close` presses Ctrl-C, and gives the exit status. */
export async function startView(...folders) {
  const child = spawn(process.execPath, [MAIN, 'view', ...folders], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const [url] = String(await Promise.race([once(child.stdout, 'data'), exited])).match(/http\S+/);
  const close = async () => {
    child.kill('SIGINT');
    return (await exited)[0];
  };
  return { url, close };
}
