import type { Grid, Raster } from '../raster/index.js';
import type { Precision, Tiles, Tiling } from './zarr/tiles.js';

/** Something that happened during a run. */
export interface ResultEvent {
  readonly time: number;
  /** `'terrain'` for a change of the ground; models and injectors may name others. */
  readonly type: string;
  /** The index of the first record after it. */
  readonly record: number;
  readonly data?: unknown;
  /** Reads the raster that came with it, if one did: for `'terrain'`, the new ground levels of a window. */
  readonly readRaster?: () => Promise<Raster>;
}

/** An array on the grid. */
export interface Layer {
  readonly type: Precision;
  readonly unit?: string;
}

/** Results in some format, as they stood when they were opened. */
export interface Source {
  readonly path: string;
  /** Differs between two openings unless the later one only adds records and events. */
  readonly generation: string;
  /** The same for the maps. */
  readonly mapGeneration: string;
  readonly grid: Grid;
  /** Of a model whose cells are a list, and lie in the one row of `grid`. */
  readonly cells?: { readonly model: string; readArray(name: string): Promise<Float64Array | undefined> };
  readonly tiling: Tiling;
  /**
   * Of subgrid terrain, whose fields a `Reader` draws. `readTiles` gives the layer `OWNERS`, and in the tiles of this
   * list the anchors and the fields by their names `ofCells`.
   */
  readonly subgrid?: { readonly list: Tiling; readonly owners: Precision };
  readonly attributes: Readonly<Record<string, unknown>>;
  /** One value for each record. There is always `time`. */
  readonly series: ReadonlyMap<string, readonly number[]>;
  readonly fields: ReadonlyMap<string, Layer>;
  readonly maps: ReadonlyMap<string, Layer>;
  readonly terrain: Layer;
  /** Manning's n; NaN if the flood had another friction. */
  readonly roughness: number | Layer;
  readonly events: readonly ResultEvent[];
  /**
   * Some tiles of a field at a record, where a missing tile is all zero; or, without a record, of the terrain,
   * the roughness or a map, where it is all NaN.
   */
  readTiles(name: string, record: number | undefined, wanted: readonly number[]): Promise<Tiles>;
  /** The results as they stand now. */
  reopen(): Promise<Source>;
  /** Deletes all but the first records. */
  truncate(count: number): Promise<void>;
}
