import { allocate, type RasterArrays, type RasterData, type RasterType } from './element-types.js';
import type { Raster } from './raster.js';

/** A raster that need not be in memory at once. */
export interface RasterRows extends Pick<Raster, 'grid' | 'type' | 'nodata' | 'unit'> {
  /** The cells of the rows from one up to another. They may last only until the next are read. */
  read(from: number, to: number): Promise<RasterData>;
  /** Whether a row costs no more by itself than among others. */
  readsRowsAlone?: boolean;
}

/** It copies nothing. */
export const inRows = ({ grid, type, nodata, unit, data }: Raster): RasterRows => ({
  ...{ grid, type, nodata, unit },
  read: async (from, to) => data.subarray(from * grid.nx, to * grid.nx),
});

/** Gives arrays that all lie in the same memory, which spares the collector. */
export function reusedRoom<Type extends RasterType>(type: Type): (length: number) => RasterArrays[Type] {
  let room = allocate(type, 0);
  return (length) => {
    if (room.length < length) room = allocate(type, length);
    return room.subarray(0, length) as RasterArrays[Type];
  };
}
