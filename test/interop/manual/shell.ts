import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { MAIN, ROOT } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

/** A scratch folder from which scripts can import freshet. */
export function readersFolder() {
  const scratch = scratchFolder();
  mkdirSync(scratch.path('node_modules'));
  symlinkSync(ROOT, scratch.path('node_modules', 'freshet'));
  return scratch;
}

/** Runs commands as a reader types them, and gives all that they print. */
export function runCommands(command, folder) {
  const { status, stdout, stderr } = spawnSync(
    'bash',
    ['-ec', `freshet() { node "${MAIN}" "$@"; }; ${command}`],
    {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, ROOT, XDG_CONFIG_HOME: folder },
    },
  );
  if (status !== 0) throw new Error(`${command}\n${stderr}`);
  return stdout + stderr;
}
