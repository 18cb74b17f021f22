// What makes a GeoTIFF cloud-optimised (OGC 21-026): coarser copies, and all directories ahead of the tiles.
import { allocate, type RasterData, type RasterRows } from '../../raster/index.js';

export const TILE_SIDE = 256;

const LAYOUT = [
  'LAYOUT=IFDS_BEFORE_DATA',
  'BLOCK_ORDER=ROW_MAJOR',
  'BLOCK_LEADER=SIZE_AS_UINT4',
  'BLOCK_TRAILER=LAST_4_BYTES_REPEATED',
  'KNOWN_INCOMPATIBLE_EDITION=NO',
  ' ',
].join('\n');

/** Follows the header, and tells GDAL of the layout. */
export const LAYOUT_NOTE = `GDAL_STRUCTURAL_METADATA_SIZE=${String(LAYOUT.length).padStart(6, '0')} bytes\n${LAYOUT}`;

/** A tile as that note promises it: after its length, and with its last four bytes once more. */
export function framed(tile: Uint8Array): Buffer {
  const leader = Buffer.alloc(4);
  leader.writeUInt32LE(tile.length);
  return Buffer.concat([leader, tile, tile.subarray(-4)]);
}

/** Each coarse cell takes the one under its centre, which makes up no depth at the water's edge and no class between two. */
function coarsened(whole: RasterRows, factor: number): RasterRows {
  const { grid, type } = whole;
  const [nx, ny] = [grid.nx, grid.ny].map((cells) => Math.ceil(cells / factor));
  const columns = Int32Array.from({ length: nx }, (_, i) => Math.floor(((i + 0.5) * grid.nx) / nx));
  const rowOf = (j: number): number => grid.ny - 1 - Math.floor(((ny - j - 0.5) * grid.ny) / ny);
  const atOnce = whole.readsRowsAlone ? 1 : Math.ceil(TILE_SIDE / factor);
  async function read(from: number, to: number): Promise<RasterData> {
    const data = allocate(type, nx * (to - from));
    for (let first = from; first < to; first += atOnce) {
      const end = Math.min(first + atOnce, to);
      const band = await whole.read(rowOf(first), rowOf(end - 1) + 1);
      for (let j = first; j < end; j++) {
        const [source, target] = [(rowOf(j) - rowOf(first)) * grid.nx, (j - from) * nx];
        for (let i = 0; i < nx; i++) data[target + i] = band[source + columns[i]];
      }
    }
    return data;
  }
  return { ...whole, grid: { ...grid, nx, ny }, read };
}

/** Halved again and again, until one tile holds it. The first half is left out, as it would add a quarter to the file. */
export function overviewsOf(raster: RasterRows): RasterRows[] {
  const halvings = Math.ceil(Math.log2(Math.max(raster.grid.nx, raster.grid.ny) / TILE_SIDE));
  const levels = halvings > 0 ? Math.max(halvings - 1, 1) : 0;
  return Array.from({ length: levels }, (_, level) => coarsened(raster, 2 ** (level + 2)));
}
