// `npm run test:native [-- SANITIZERS]`: builds native/test and runs it through ctest.

import { availableParallelism } from 'node:os';
import { buildCMake, CMAKE_FOLDER, configureCMake } from './addon.mjs';
import { installDependencies } from './dependencies.mjs';
import { run } from './run.mjs';

const sanitizers = process.argv[2];
const folder = sanitizers ? `build-${sanitizers.replaceAll(',', '-')}` : CMAKE_FOLDER;

if (sanitizers) {
  const definitions = ['-DFRESHET_TESTS=ON', `-DFRESHET_SANITIZE=${sanitizers}`];
  await run('Configuring CMake', ['cmake', '-S', '.', '-B', folder, ...definitions]);
} else {
  // Beside the addon, so that the tests get the very objects that it is made of.
  await installDependencies();
  await configureCMake({ FRESHET_TESTS: 'ON' });
}
await buildCMake('Compiling the native tests', folder, 'native-tests');

const flags = ['--output-on-failure', '--no-tests=error', '--timeout', '600'];
await run('Testing', ['ctest', '--test-dir', folder, '--parallel', `${availableParallelism()}`, ...flags], {
  loud: true,
});
