import { join } from 'node:path';
import type { Source } from './source.js';
import { ROOT } from './store/manifest.js';
import { openStore } from './store/source.js';
import { folderFiles } from './zarr/files.js';
import { openFiles } from './zarr/open-files.js';

/** What a run's output folder calls its store. */
export const STORE_NAME = 'results.zarr';

/** Opens a store, or the one in a run's output folder. */
export async function openSource(path: string): Promise<Source> {
  const files = await openFiles(path, [ROOT]);
  const isOutput = !files.has(ROOT) && files.has(`${STORE_NAME}/${ROOT}`);
  return openStore(isOutput ? folderFiles(join(path, STORE_NAME)) : files);
}
