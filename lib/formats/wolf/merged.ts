import type { BandNotes } from '../band-notes.js';
import type { RasterSource } from '../raster-format.js';
import { unsupportedFile } from '../refusals.js';
import { openWolfBlocks } from './array.js';

export async function openWolfArray(path: string, given: BandNotes): Promise<RasterSource> {
  const blocks = await openWolfBlocks(path, given);
  if (blocks.length === 1) return blocks[0];
  throw unsupportedFile(path, `it holds ${blocks.length} blocks; read it with readMultiBlockRaster`);
}
