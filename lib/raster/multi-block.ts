import { invalidArgument } from '../core/index.js';
import { Raster } from './raster.js';

/** Rasters of different resolution that describe one surface together. */
export class MultiBlockRaster {
  readonly #blocks: Raster[] = [];

  /** Holds the rasters by reference. */
  constructor(rasters: readonly Raster[] = []) {
    if (!Array.isArray(rasters)) throw invalidArgument('rasters', 'a list of rasters', rasters);
    rasters.forEach((raster, k) => {
      if (!(raster instanceof Raster)) throw invalidArgument(`rasters[${k}]`, 'a Raster', raster);
      this.#blocks.push(raster);
    });
  }

  /** The blocks, in the order in which they were added. */
  get blocks(): readonly Raster[] {
    return [...this.#blocks];
  }
}
