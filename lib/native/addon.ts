import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { emitWarning, FreshetError, messageOf } from '../core/index.js';
import type { DrainageExports } from './drainage.js';
import type { DriftExports } from './drift.js';
import type { FloodExports } from './flood.js';
import type { MeshExports } from './mesh.js';
import type { PlanesExports } from './planes.js';
import type { RiverExports } from './river.js';
import type { SpatialExports } from './spatial.js';
import type { StoreExports } from './store.js';
import type { SubgridExports } from './subgrid.js';

/** An instruction set that the kernels are compiled for. `baseline` is SSE2 or NEON. */
export type InstructionSet = 'avx512' | 'avx2' | 'baseline' | 'scalar';

/** What native/binding exports. */
export interface Addon
  extends DrainageExports,
    DriftExports,
    FloodExports,
    MeshExports,
    PlanesExports,
    RiverExports,
    SpatialExports,
    StoreExports,
    SubgridExports {
  useErrorClass(errorClass: typeof FreshetError): void;
  /** Those that this processor has, fastest first. */
  instructionSets(): InstructionSet[];
}

const SLOW =
  'freshet was compiled without vector instructions, so its solvers are several times slower. ' +
  'On Windows, install the release tarball, whose prebuild has them. See docs/platforms.md.';

function load(): Addon {
  let root = 'the package folder';
  try {
    // By its name, which also finds the installed package from inside an application's bundle.
    const manifest = createRequire(import.meta.url).resolve('freshet/package.json');
    root = dirname(manifest);
    const find: (folder: string) => Addon = createRequire(manifest)('node-gyp-build');
    const found = find(root);
    found.useErrorClass(FreshetError);
    if (found.instructionSets()[0] === 'scalar') emitWarning(SLOW);
    return found;
  } catch (cause) {
    const lines = [
      `freshet could not load its native addon for ${process.platform}-${process.arch} from ${root}.`,
      'Possible fixes:',
      '- Compile it: `npm rebuild freshet`, with install scripts allowed, Python and a C++20 compiler.',
      '- In a clone of the repository: `npm run build`.',
      '- With a bundler: mark freshet as external, so that it stays in node_modules.',
      '- In a packaged Electron app: add "**/*.node" to asarUnpack.',
      `The loader said: ${messageOf(cause).trim()}`,
    ];
    throw new FreshetError('ADDON_MISSING', lines.join('\n'), { cause });
  }
}

let loaded: Addon | undefined;

/** The addon, loaded on first use. */
export function addon(): Addon {
  loaded ??= load();
  return loaded;
}
