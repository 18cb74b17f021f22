import { existsSync } from 'node:fs';
import { invalidFile } from '../core/index.js';
import { crsFromArcInfo, crsFromWkt, type DeclaredCrs } from './crs/index.js';
import { readText } from './text.js';

/** The path of a file's companion: `dem.asc.gz` and 'prj' give `dem.prj`. */
export const sidecarPath = (path: string, extension: string): string =>
  `${path.replace(/\.[^./\\]+(\.gz)?$/i, '')}.${extension}`;

/** The first companion that exists, with its extension in either letter case. */
export function findSidecar(path: string, ...extensions: string[]): string | undefined {
  return extensions
    .flatMap((extension) => [extension, extension.toUpperCase()])
    .map((extension) => sidecarPath(path, extension))
    .find(existsSync);
}

/** What the `.prj` beside a file declares, in WKT or in ArcInfo's keywords. */
export async function readPrj(path: string): Promise<DeclaredCrs> {
  const prj = findSidecar(path, 'prj');
  if (!prj) return {};
  const text = (await readText(prj)).trim();
  // ArcGIS writes this identifier for "unknown".
  if (text === '' || text.startsWith('{B286C06B')) return {};
  if (/^EPSG:\d+$/i.test(text)) return { crs: text.toUpperCase() };
  const declared = /^projection\s/im.test(text) ? crsFromArcInfo(prj, text) : crsFromWkt(text);
  if (!declared) throw invalidFile(prj, 'expected a coordinate system in WKT or in ArcInfo keywords');
  return declared;
}
