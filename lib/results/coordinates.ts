// The CF description of a grid, which the store and its NetCDF export share.
import { crsToWkt } from '../formats/index.js';
import { centreX, centreY, type Grid } from '../raster/index.js';

export const CONVENTIONS = 'CF-1.10';

export function axesOf(
  grid: Grid,
): { name: 'x' | 'y'; values: Float64Array; attributes: Record<string, string> }[] {
  return (['x', 'y'] as const).map((name) => ({
    name,
    values:
      name === 'x'
        ? Float64Array.from({ length: grid.nx }, (_, i) => centreX(grid, i))
        : Float64Array.from({ length: grid.ny }, (_, j) => centreY(grid, j)),
    attributes: { standard_name: `projection_${name}_coordinate`, units: 'm', axis: name.toUpperCase() },
  }));
}

/** The attributes of the grid mapping variable, if the grid has a CRS. */
export function gridMappingOf({ crs }: Grid): Record<string, string> | undefined {
  const wkt = crs === undefined || crs === 'local' ? undefined : crsToWkt(crs);
  return wkt === undefined ? undefined : { crs_wkt: wkt, spatial_ref: wkt };
}
