// The terrain and the mesh of a scenario are read first, as they decide the system of all its other files.
import * as z from 'zod';
import { FreshetError, parseOptions, type Warn } from '../../core/index.js';
import { reprojection, sameCrs } from '../../crs/index.js';
import { crsOfFlood, floodOptionsSchema, type Whole } from '../../flood/index.js';
import { conversionOf, Frame } from '../../formats/index.js';
import { type Bounds, boundsOf } from '../../geometry/index.js';
import type { Ranks } from '../../native/index.js';
import type { Split } from '../../ranks/index.js';
import {
  boundsOfGrids,
  boundsOfRows,
  movedBounds,
  Raster,
  rasterSchema,
  sameCells,
} from '../../raster/index.js';
import { underKey } from '../../stepping/index.js';
import { type FileContext, geometryFile, locate, readNamedFiles, referenceIn } from '../files.js';
import { splitTerrain } from './bands.js';

type Context = Pick<FileContext, 'folder'> & { onWarning: Warn };

/** What this process has of a flood. */
export interface Share {
  split?: Split;
  whole?: Whole;
  /** Whether the terrain was read from files, for this flood alone. */
  ownsTerrain?: boolean;
}

const placeSchema = floodOptionsSchema.pick({ crs: true, cellSize: true });

/** The levels that a mesh's file has for its nodes or faces, as `freshet mesh` and D-Flow FM write them. */
async function bedInMesh(reference: unknown, { folder, onWarning }: Context): Promise<Float64Array> {
  const { file: name, layer, unit } = parseOptions(geometryFile, reference, 'mesh');
  const path = locate(folder, name);
  const file = await (await import('../../mesh/index.js')).readMeshFile(path, { layer, onWarning });
  const bed = file.variables.find(
    ({ name, inTime, location }) =>
      !inTime && /^(nodes|faces)$/.test(location) && /(^|_)(z|bed|bl)$/i.test(name),
  );
  if (!bed)
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `none is given, and ${path} has no levels named node_z, z or bed`,
    );
  const factor = conversionOf(
    { unit: unit ?? bed.unit, crs: file.mesh?.crs },
    'height',
    `${bed.name} of ${path}`,
    onWarning,
  );
  return (await file.read(bed.name)).map((level) => level * factor);
}

export async function readGround(given: Record<string, unknown>, context: Context, ranks?: Ranks) {
  const place = parseOptions(placeSchema, { crs: given.crs, cellSize: given.cellSize }, 'scenario');
  const share: Share = { ownsTerrain: !(given.terrain instanceof Raster) };
  // A rank reads only its rows of the terrain, and of whatever lies on the same grid.
  const readPart: FileContext['readPart'] =
    ranks &&
    (async (grid, read) => {
      if (share.split)
        return sameCells(grid, share.split.whole) ? read(boundsOfRows(grid, share.split.held)) : read();
      const notes: string[] = [];
      const frame = new Frame(grid, place, (note) => notes.push(note));
      const changed = frame.isChanged && frame.ground(await read());
      const rows = changed ? async (crop: Bounds): Promise<Raster> => changed.crop(crop) : read;
      share.whole = { grid, notes };
      share.split = await splitTerrain(changed ? frame.grid : grid, ranks, rows);
      return rows(boundsOfRows(share.split.whole, share.split.held));
    });
  const named = { terrain: given.terrain, ...(given.mesh !== undefined && { mesh: given.mesh }) };
  const ground = await readNamedFiles(floodOptionsSchema, named, {
    ...context,
    method: 'bilinear',
    readPart,
  });
  const meshFile = referenceIn(given.mesh);
  if (meshFile?.unit && ground.terrain)
    throw new FreshetError(
      'INVALID_ARGUMENT',
      'mesh.unit: the levels are those of the terrain, so give its unit there',
    );
  if (meshFile) ground.terrain ??= await underKey('terrain', () => bedInMesh(meshFile, context));
  const { terrain, mesh } =
    floodOptionsSchema.pick({ terrain: true, mesh: true }).safeParse(ground).data ?? {};
  const crs = share.whole
    ? new Frame(share.whole.grid, place, context.onWarning).grid.crs
    : crsOfFlood({ ...place, terrain, mesh });
  /** The box around the model, in its system. */
  const bounds = (): Bounds => {
    if (!mesh) {
      const grid =
        share.whole?.grid ??
        parseOptions(z.object({ terrain: rasterSchema }), ground, 'scenario').terrain.grid;
      return boundsOfGrids([new Frame(grid, place, () => undefined).grid]);
    }
    const own = boundsOf(Array.from(mesh.x, (x, node) => [x, mesh.y[node]]));
    const from = mesh.crs ?? (mesh.projection === 'cartesian' ? crs : 'EPSG:4326');
    return from && crs && !sameCrs(from, crs) ? movedBounds(own, reprojection('mesh', from, crs).place) : own;
  };
  return { ...ground, crs, readPart, share, bounds };
}
