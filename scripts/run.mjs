// Runs the programs that the other scripts are made of.

import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { showProgress } from './progress.mjs';
import { root } from './toolchain.mjs';

const running = new Set();
process.on('exit', () => {
  for (const child of running) child.kill();
});

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The command line of a program from node_modules. */
export function tool(name, program = name) {
  const folder = join(root, 'node_modules', name);
  const { bin } = manifestOf(folder);
  return [process.execPath, join(folder, typeof bin === 'string' ? bin : bin[program])];
}

/**
 * Runs a command in the package's folder, and ends this process if it fails. Output is shown only if it
 * fails or warns, unless `loud`; `doing` is shown if it takes a while, with what `shareDone` makes of the output so far.
 */
export async function run(doing, [program, ...args], { env, loud = false, shareDone, advice } = {}) {
  // On Windows npm and node-gyp are batch files.
  const shell = process.platform === 'win32' && ['npm', 'node-gyp'].includes(program);
  const child = spawn(program, args, { cwd: root, env, shell, stdio: loud ? 'inherit' : 'pipe' });
  running.add(child);
  let output = '';
  const stopShowing =
    loud || !doing ? undefined : showProgress(doing, shareDone && (() => shareDone(output)));
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text) => {
      output += text;
    });
  }
  const failure = await new Promise((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', (code, signal) => resolve(code === 0 ? undefined : (signal ?? `exit status ${code}`)));
  });
  running.delete(child);
  stopShowing?.();
  if (failure || /\bwarning\b/i.test(output)) console.error(output.trimEnd());
  if (failure) {
    console.error(
      `${doing ?? [program, ...args].join(' ')} failed: ${failure}${advice ? `\n${advice}` : ''}`,
    );
    process.exit(1);
  }
}
