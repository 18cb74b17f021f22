import { FreshetError, requireMemory } from '../../core/index.js';
import { addon, SUBGRID_STEPS } from '../../native/index.js';
import type { Split } from '../../ranks/index.js';
import { Raster } from '../../raster/index.js';
import type { BlockOptions } from '../cells/blocks/blocks.js';
import type { GroundOptions } from '../cells/ground.js';
import { FIELDS_OF_POLYGON } from '../cells/subgrid/cells.js';
import { pixelsToASide } from '../cells/subgrid/sizes.js';
import type { Declaration, Traits } from './feature.js';

const MOST_CELLS = 2 ** 32 - 1;
/** The bed, the depth and its remainder, two discharges and the greatest depth. */
const FIELDS_OF_WATER = 6;
/** For each cell of subgrid terrain: its anchor, two planes to draw from, and the six fields of the record before. */
const DRAWING_FIELDS = 21;

type Shaping = Partial<Record<'roughness' | 'landCover' | 'initial' | 'roofs' | 'movesGround', unknown>>;

/**
 * For each pixel of subgrid terrain: its owner, its ground, any roughness of its own, and the copies of ground that moves. To these comes the most that
 * the set-up holds for a while: the level at which water reaches it, its water at the start, or its roofs.
 */
function bytesOfPixel({ roughness, landCover, initial, roofs, movesGround }: Shaping, real: number): number {
  const isRough = landCover !== undefined || typeof roughness === 'object';
  const passing = roofs ? 3 * real + 16 : initial ? 3 * real : real;
  return 1 + real + (isRough ? real : 0) + (landCover ? 2 : 0) + (movesGround ? 3 * real : 0) + passing;
}

/** The bytes that a model will allocate, at most. Refuses one that cannot fit beside its terrain. */
export function requireRoom<Given extends GroundOptions & Pick<BlockOptions, 'blocks'> & Shaping>(
  declarations: readonly Declaration<Given>[],
  options: Given & Traits,
  split?: Split,
): number {
  const { terrain, mesh, precision, blocks } = options;
  const { nx, ny, dx } =
    terrain instanceof Raster && !mesh ? terrain.grid : { nx: mesh?.faceCount ?? 0, ny: 1, dx: 1 };
  const whole = split?.whole ?? { nx, ny };
  const purpose = mesh
    ? `mesh: a flood on ${nx} faces`
    : `terrain: a flood on ${whole.nx} × ${whole.ny} cells`;
  const real = precision === 'float32' ? 4 : 8;
  const factor = terrain instanceof Raster && !mesh ? pixelsToASide(terrain.grid, options.cellSize) : 1;
  const cells = Math.ceil(nx / factor) * Math.ceil(ny / factor);
  const size = { cells, wholeCells: factor > 1 ? cells : whole.nx * whole.ny, real };
  const arePolygons = options.subgrid || options.finestCellSize !== undefined || blocks.length > 0;
  const tables =
    !(terrain instanceof Raster) || (factor === 1 && !options.subgrid)
      ? 0
      : arePolygons
        ? FIELDS_OF_POLYGON * cells
        : addon().subgridTableSize({ pixels: terrain.grid, factor });
  const pixels = terrain instanceof Raster ? terrain.data.length : 0;
  const ofPixels =
    tables &&
    real * (tables + DRAWING_FIELDS * cells) + pixels * (bytesOfPixel(options, real) + (arePolygons ? 8 : 0));
  const perCell = declarations
    .flatMap(({ fields = {} }) => Object.values(fields))
    .reduce(
      (sum, field) =>
        sum +
        (field.isUsed(options)
          ? (field.isFloat64 ? 8 : size.real) * (field.isBySteps && tables ? SUBGRID_STEPS : 1)
          : 0),
      FIELDS_OF_WATER * size.real,
    );
  const plain = declarations.reduce(
    (sum, one) => sum + (one.memory?.(options, size) ?? 0),
    size.cells * perCell + ofPixels,
  );
  // Each size of block may have arrays over all of the terrain.
  const shares = new Set((tables ? [] : blocks).map(({ cellSize }) => Math.min(dx / cellSize, 1) ** 2));
  const bytes = Math.ceil([...shares].reduce((sum, share) => sum + share * plain, plain));
  const isBeside = terrain instanceof Raster && !(options.spendsTerrain && terrain.type === precision);
  requireMemory(bytes + (isBeside ? terrain.data.byteLength : 0), purpose);
  if (whole.nx * whole.ny > MOST_CELLS)
    throw new FreshetError('TOO_LARGE', `${purpose} has more than ${MOST_CELLS} of them`);
  return bytes;
}

/** What the solver needs for each cell to know the faces of all. */
export const facesBytes = ({ mesh }: Pick<GroundOptions, 'mesh'>, cells: number): number =>
  5 * cells + (mesh ? 112 * mesh.faceNodes.length : 0);
