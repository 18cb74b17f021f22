// `npm run build`: from a fresh clone to a working package, doing only what is not done yet.

import { buildAddon } from './addon.mjs';
import { installDependencies } from './dependencies.mjs';
import { buildTypeScript } from './typescript.mjs';

await installDependencies();
await buildAddon();
await buildTypeScript();
