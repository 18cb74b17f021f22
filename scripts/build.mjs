// `npm run build`: from a fresh clone to a working package, doing only what is not done yet.

import { buildAddon } from './addon.mjs';
import { installDependencies } from './dependencies.mjs';
import { run } from './run.mjs';

await installDependencies();
await buildAddon();
await run('Compiling the TypeScript', ['npm', 'run', '--silent', 'prepare']);
