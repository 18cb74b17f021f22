import * as z from 'zod';
import { FreshetError, fromFile, valueThat } from '../../../core/index.js';
import { refuseBareDegrees } from '../../../formats/index.js';
import type { Bounds, Numbers } from '../../../geometry/index.js';
import type { Mesh } from '../../../mesh/index.js';
import { MOST_SIDES } from '../../../native/index.js';
import { Split } from '../../../ranks/index.js';
import { checkGrid, describePoint, type Grid, Raster } from '../../../raster/index.js';
import { cellRow } from '../../../results/index.js';
import { warningsOfCrs } from '../crs-warnings.js';
import { applyEdits, chooseDatum, type TerrainOptions } from '../edits.js';
import { keepDomain } from '../extent.js';
import { levelsOf, refineGround } from './face-levels.js';
import { MeshSite } from './mesh-site.js';
import { orderFaces } from './polygons.js';

export const meshShape = {
  mesh: fromFile(
    valueThat<Mesh>('a Mesh', (value) => 'faceOffsets' in Object(value) && 'clone' in Object(value)),
    { kind: 'mesh' },
  )
    .optional()
    .describe("Its faces are the cells, in place of the terrain's"),
  subgrid: z
    .boolean()
    .default(false)
    .describe('Whether each face of the mesh knows all pixels of the terrain in it, rather than their mean'),
  mapCellSize: z
    .number()
    .positive()
    .optional()
    .describe("Of the rasters that a mesh's results are given on; by default the terrain's (m)"),
};

type Options = Omit<TerrainOptions, 'terrain'> & { terrain: Raster | Numbers; mapCellSize?: number };

const MOST_DEFAULT_MAP_CELLS = 4e6;

function boxOf({ x, y }: Mesh): Bounds {
  const [xMin, yMin] = [x, y].map((values) => values.reduce((a, b) => Math.min(a, b)));
  const [xMax, yMax] = [x, y].map((values) => values.reduce((a, b) => Math.max(a, b)));
  return { xMin, yMin, xMax, yMax };
}

/** With no raster to go by, cells as small as the smaller faces. */
function mapGridOf(mesh: Mesh, { xMin, yMin, xMax, yMax }: Bounds, { terrain, mapCellSize }: Options): Grid {
  if (terrain instanceof Raster && !mapCellSize) return terrain.grid;
  const [width, height] = [xMax - xMin, yMax - yMin];
  const small = mesh.faceAreas.toSorted()[Math.floor(mesh.faceCount / 10)];
  const size =
    mapCellSize ??
    Number(Math.sqrt(Math.max(small, (width * height) / MOST_DEFAULT_MAP_CELLS)).toPrecision(2));
  return {
    nx: Math.ceil(width / size - 1e-9),
    ny: Math.ceil(height / size - 1e-9),
    dx: size,
    dy: size,
    x0: xMin,
    y0: yMin,
  };
}

export function requireUsable(mesh: Mesh): void {
  const refusal = (cause: string): FreshetError => new FreshetError('UNSUPPORTED', `mesh: ${cause}`);
  if (mesh.faceCount === 0) throw refusal('it has no faces');
  if (mesh.projection !== 'cartesian') throw refusal('it is on the sphere. Reproject it to a CRS in metres.');
  const { faceOffsets, faceAreas, faceCentres } = mesh;
  const bad = faceAreas.findIndex(
    (area, face) => !(area > 0) || faceOffsets[face + 1] - faceOffsets[face] > MOST_SIDES,
  );
  if (bad >= 0)
    throw refusal(
      `face ${bad} at ${describePoint(faceCentres.x[bad], faceCentres.y[bad])} has no area, or more than ${MOST_SIDES} sides`,
    );
}

/** Copies a mesh into a new site, with a level for each face and the edits of the terrain. */
export function layMesh(given: Mesh, options: Options): MeshSite {
  const { terrain, edits, domain, magneticGrid, precision } = options;
  requireUsable(given);
  const mesh = given.clone();
  const box = boxOf(mesh);
  const levels = cellRow(levelsOf(mesh, terrain));
  const ground = terrain instanceof Raster ? terrain : levels;
  const mapGrid = checkGrid({
    ...mapGridOf(mesh, box, options),
    crs: options.crs ?? mesh.crs ?? ground.grid.crs,
  });
  refuseBareDegrees(mapGrid);
  const warnings = warningsOfCrs(mapGrid.crs);
  const bare = levels.data.filter(Number.isNaN).length;
  if (bare === mesh.faceCount)
    throw new FreshetError('INVALID_ARGUMENT', 'terrain: it has no level under any face of the mesh');
  if (bare > 0)
    warnings.push(`terrain: it has no level under ${bare} faces of the mesh, which act as walls.`);
  const datum = chooseDatum(levels, new Split(levels.grid), (face) => `face ${face}`);
  const faces = orderFaces(mesh, box);
  const site = new MeshSite(mesh, faces, box, { mapGrid, precision, datum });
  site.warnings.push(...warnings);
  site.bed.fill(Number.NaN).set(Float64Array.from(faces, (face) => levels.data[face] - datum));
  if (terrain instanceof Raster) refineGround(site, terrain);
  applyEdits(site, edits);
  if (domain) keepDomain(site, domain, magneticGrid);
  return site;
}
