import * as z from 'zod';
import { FreshetError, invalidArgument, oneOf, valueThat, writtenAs } from '../../core/index.js';
import type { Numbers } from '../../geometry/index.js';
import type { Split } from '../../ranks/index.js';
import { Raster, rasterSchema } from '../../raster/index.js';
import { editSchema, type TerrainOptions } from './edits.js';
import { domainSchema, magneticGridSchema } from './extent.js';
import { layMesh, type meshShape, requireUsable } from './mesh/ground.js';
import { layTerrain } from './raster/raster-site.js';
import type { Site } from './site.js';
import { keepUnder } from './subgrid/holders.js';

export const numbersSchema = (what: string): z.ZodType<Numbers, Numbers> =>
  writtenAs(
    valueThat<Numbers>(what, (value) => Array.isArray(value) || ArrayBuffer.isView(value)),
    z.array(z.number()),
  );

export const groundShape = {
  terrain: oneOf('a Raster', [rasterSchema, numbersSchema('levels')]).describe(
    'Ground levels (m). Missing cells are walls. With a mesh, also a level for each node or face',
  ),
  crs: z
    .string()
    .min(1)
    .optional()
    .describe(
      "The model's system. A terrain in degrees or feet is reprojected to it, and so is any other with a cellSize; else it replaces the terrain's. 'local' says plain metres",
    ),
  cellSize: z
    .number()
    .positive()
    .optional()
    .describe(
      "Of the model's cells (m). A whole number of the terrain's pixels gives subgrid terrain; any other size resamples it",
    ),
  finestCellSize: z
    .number()
    .positive()
    .optional()
    .describe(
      'On subgrid terrain, cells are halved down to this size where one level cannot stand for their pixels (m)',
    ),
  edits: z.array(editSchema).default([]).describe('Changes to the terrain, made in this order'),
  domain: domainSchema.optional().describe('Cells outside it are walls'),
  magneticGrid: magneticGridSchema
    .optional()
    .describe('The domain and the blocks snap to it, and coarse cells start from its origin'),
  precision: z.enum(['float32', 'float64']).default('float32').describe("Of every cell's numbers"),
};

export type GroundOptions = z.output<z.ZodObject<typeof groundShape & typeof meshShape>> &
  Pick<TerrainOptions, 'spendsTerrain'>;

export function checkGround({
  mesh,
  mapCellSize,
  subgrid,
  terrain,
  magneticGrid,
  domain,
  blocks,
}: GroundOptions & { blocks: unknown[] }): void {
  if (mapCellSize && !mesh)
    throw new FreshetError('INVALID_ARGUMENT', 'mapCellSize: only a flood on a mesh has one');
  if (subgrid && !(mesh && terrain instanceof Raster))
    throw new FreshetError(
      'INVALID_ARGUMENT',
      'subgrid: it is for a mesh on a raster. Without a mesh, give a cellSize',
    );
  if (magneticGrid && blocks.length === 0 && (!domain || 'data' in domain))
    throw new FreshetError(
      'INVALID_ARGUMENT',
      'magneticGrid: there are no blocks, and no outline of a domain, to snap to it',
    );
}

/** The cells or, on subgrid terrain, the pixels. */
export function layGround({ terrain, mesh, subgrid, ...options }: GroundOptions, split?: Split): Site {
  if (mesh && !subgrid) return layMesh(mesh, { ...options, terrain });
  if (!(terrain instanceof Raster))
    throw invalidArgument('terrain', 'a Raster, as there is no mesh', terrain);
  if (mesh) requireUsable(mesh);
  const site = layTerrain({ ...options, terrain }, split);
  if (mesh) keepUnder(site, mesh);
  return site;
}
