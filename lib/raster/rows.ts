import type { RasterData } from './element-types.js';
import type { Raster } from './raster.js';

/** A raster that need not be in memory at once. */
export interface RasterRows extends Pick<Raster, 'grid' | 'type' | 'nodata' | 'unit'> {
  /** The cells of the rows from one up to another. */
  read(from: number, to: number): Promise<RasterData>;
  /** Whether a row costs no more by itself than among others. */
  readsRowsAlone?: boolean;
}

/** It copies nothing. */
export const inRows = ({ grid, type, nodata, unit, data }: Raster): RasterRows => ({
  ...{ grid, type, nodata, unit },
  read: async (from, to) => data.subarray(from * grid.nx, to * grid.nx),
});
