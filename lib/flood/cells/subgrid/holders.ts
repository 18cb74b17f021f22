// Which face of a mesh each pixel lies in.

import { FreshetError } from '../../../core/index.js';
import type { ReadonlyMesh } from '../../../mesh/index.js';
import { NO_OWNER } from '../../../native/index.js';
import { describePoint, type Grid, runsInPolygon } from '../../../raster/index.js';
import type { Site } from '../site.js';

/** For each pixel the number, among `faces`, of the one under its centre. */
export function holdersOf(grid: Grid, mesh: ReadonlyMesh, faces: Uint32Array): Uint32Array {
  const { faceOffsets, faceNodes, x, y } = mesh;
  const holders = new Uint32Array(grid.nx * grid.ny).fill(NO_OWNER);
  faces.forEach((face, cell) => {
    const ring = Array.from(faceNodes.subarray(faceOffsets[face], faceOffsets[face + 1]), (node) => [
      x[node],
      y[node],
    ]);
    for (const [from, to] of runsInPolygon(grid, [ring])) holders.fill(cell, from, to);
  });
  return holders;
}

/** Makes walls of the pixels that lie in no face. */
export function keepUnder(pixels: Site, mesh: ReadonlyMesh): void {
  const faces = Uint32Array.from({ length: mesh.faceCount }, (_, face) => face);
  const holders = holdersOf(pixels.mapGrid, mesh, faces);
  const [{ bed }, { x, y }] = [pixels, mesh.faceCentres];
  const counts = new Uint32Array(mesh.faceCount);
  for (let pixel = 0; pixel < bed.length; pixel++) if (holders[pixel] !== NO_OWNER) counts[holders[pixel]]++;
  const tiny = faces.filter((face) => counts[face] === 0 && pixels.isValid(pixels.cellAt(x[face], y[face])));
  if (tiny.length > 0)
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `subgrid: ${tiny.length} faces of the mesh hold the centre of no pixel, such as face ${tiny[0]} at ${describePoint(x[tiny[0]], y[tiny[0]])}. Give it a finer terrain, or larger faces.`,
    );
  for (let pixel = 0; pixel < bed.length; pixel++) if (holders[pixel] === NO_OWNER) bed[pixel] = Number.NaN;
  if (bed.every(Number.isNaN))
    throw new FreshetError('INVALID_ARGUMENT', 'terrain: it has no level under any face of the mesh');
}
