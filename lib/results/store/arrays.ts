// The Zarr metadata of a store's arrays, which follows from its manifest.

import { startIn } from '../../core/index.js';
import { axesOf, gridMappingOf } from '../coordinates.js';
import { ANCHORS, OWNERS, SUBGRID_ARRAYS } from '../planes.js';
import { describeQuantity, describeTime } from '../quantities.js';
import { type Attributes, groupMetadata, plainMetadata, tiledMetadata } from '../zarr/metadata.js';
import { Tiling } from '../zarr/tiles.js';
import { anchorType, type Layer, listOf, type Manifest, RECORDS_PER_CHUNK, RUN } from './manifest.js';

/** Where the grid lies. It is worked out once for a store. */
export interface Placement {
  gridMapping: Attributes | undefined;
  axes: ReturnType<typeof axesOf>;
}

export const placementOf = ({ grid, cells }: Manifest): Placement => ({
  gridMapping: gridMappingOf(grid),
  axes: cells ? [] : axesOf(grid),
});

function subgridArrays(
  { fields, records }: Manifest,
  subgrid: NonNullable<Manifest['subgrid']>,
  tiling: Tiling,
  placed: Attributes,
): [string, object][] {
  const listed = (name: string, { type, unit }: Layer, length?: number): [string, object] => {
    const attributes = { ...describeQuantity(name), ...(unit && { units: unit }), ...SUBGRID_ARRAYS[name] };
    return [name, tiledMetadata(listOf({ subgrid }) as Tiling, type, attributes, length, true)];
  };
  return [
    [OWNERS, tiledMetadata(tiling, subgrid.owners, { ...SUBGRID_ARRAYS[OWNERS], ...placed })],
    ...Object.values(ANCHORS).map((name) => listed(name, { type: anchorType(name) })),
    ...Object.entries(fields).map(([name, layer]) => listed(name, layer, records)),
  ];
}

/** By their names. */
export function arraysOf(manifest: Manifest, { gridMapping, axes }: Placement): Record<string, object> {
  const { records, terrain, roughness, fields, series, maps, cells, subgrid, attributes } = manifest;
  const tiling = new Tiling(manifest.grid, manifest.tile);
  const own = Object.entries(cells?.arrays ?? {});
  const labels = own.filter(([, sizes]) => String(Object.keys(sizes)) === 'cell').map(([name]) => name);
  const coordinates = [...labels, ...(gridMapping ? ['crs'] : [])].join(' ');
  const placed = { ...(gridMapping && { grid_mapping: 'crs' }), ...(coordinates && { coordinates }) };
  const tiled = (layers: Record<string, Layer>, length?: number): [string, object][] =>
    Object.entries(layers).map(([name, { type, unit }]) => {
      const attributes = { ...describeQuantity(name), ...(unit && { units: unit }), ...placed };
      return [name, tiledMetadata(tiling, type, attributes, length, cells !== undefined)];
    });
  return Object.fromEntries([
    ...axes.map(({ name, values: { length }, attributes }) => [
      name,
      plainMetadata({ [name]: length }, [length], attributes),
    ]),
    ...own.map(([name, sizes]) => [name, plainMetadata(sizes, Object.values(sizes), describeQuantity(name))]),
    ...(gridMapping ? [['crs', plainMetadata({}, [], gridMapping)]] : []),
    ...tiled({ terrain, ...(typeof roughness === 'object' ? { roughness } : {}), ...maps }),
    ...(subgrid ? subgridArrays(manifest, subgrid, tiling, placed) : tiled(fields, records)),
    ...series.map((name) => [
      name,
      plainMetadata(
        { time: records },
        [RECORDS_PER_CHUNK],
        name === 'time' ? describeTime(startIn(attributes)) : describeQuantity(name),
      ),
    ]),
    [RUN, groupMetadata()],
  ]);
}
