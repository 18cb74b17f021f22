// `npm run build`: from a fresh clone to a working package, doing only what is not done yet.
// With --no-types it leaves out the declarations, which running the package does not need.

import { buildAddon } from './addon.mjs';
import { installDependencies } from './dependencies.mjs';
import { buildTypeScript } from './typescript.mjs';

await installDependencies();
await Promise.all([buildAddon(), buildTypeScript({ types: !process.argv.includes('--no-types') })]);
