import { join } from 'node:path';
import type { Source } from './source.js';
import { ROOT } from './store/manifest.js';
import { openStore } from './store/source.js';
import { openWolfgpuStore, WOLFGPU_COUNT } from './wolfgpu/source.js';
import { openFiles } from './zarr/open-files.js';

/** What a run's output folder calls its store. */
export const STORE_NAME = 'results.zarr';

const MARKERS = [ROOT, WOLFGPU_COUNT];
const USUAL_NAMES = [STORE_NAME, 'simul_gpu_results', 'simul_gpu_results.zip'];

/** Opens a store, or the one in the folder of a run. */
export async function openSource(path: string): Promise<Source> {
  let files = await openFiles(path, MARKERS);
  const inner = files.isZip || MARKERS.some(files.has) ? undefined : USUAL_NAMES.find(files.has);
  if (inner) files = await openFiles(join(path, inner), MARKERS);
  return files.has(WOLFGPU_COUNT) ? openWolfgpuStore(files) : openStore(files);
}
