import { execFileSync } from 'node:child_process';

/** Runs Python in a folder, and parses what it prints as JSON. */
export const python = (source, cwd) =>
  JSON.parse(execFileSync('python3', ['-c', source], { cwd, encoding: 'utf8', stdio: 'pipe' }) || 'null');
