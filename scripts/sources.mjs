// The one list of C++ sources that every build compiles: each .cpp file of native/ but its tests, the MPI addon and
// what only the cross-compiled addon for Windows needs.
// Run as a program, it prints them one to a line.

import { readdirSync, realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const nativeSources = () =>
  readdirSync(new URL('../native', import.meta.url), { recursive: true })
    .map((file) => `native/${file.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith('.cpp') && !/^native\/(test|mpi|windows)\//.test(file))
    .sort();

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) console.log(nativeSources().join('\n'));
