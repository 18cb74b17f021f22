import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { invalidFile, writeWhole } from '../core/index.js';
import { auxiliaryPath, auxiliaryText, type BandNotes } from './band-notes.js';
import { crsFromArcInfo, crsFromWkt, crsToWkt, type DeclaredCrs, sameCrs } from './crs/index.js';
import { unsupportedFile } from './refusals.js';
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

/** Lets `write` write a file, then puts its coordinate system in a `.prj` and its notes in an `.aux.xml`. */
export async function withSidecars(
  path: string,
  crs: string | undefined,
  notes: BandNotes,
  write: () => Promise<void>,
): Promise<void> {
  const [wkt, auxiliary] = [crs && crsToWkt(crs), auxiliaryText(notes)];
  const [replaces, prj] = [existsSync(path), findSidecar(path, 'prj')];
  // Files that differ only in their extension share one .prj.
  if (prj && !replaces && crs && !sameCrs(crs, (await readPrj(path)).crs)) {
    throw unsupportedFile(path, `${prj} gives another file another coordinate system; choose another name`);
  }
  await write();
  // The companions of a file that was replaced must not describe the new one.
  if (prj && replaces) await rm(prj);
  if (wkt && (replaces || !prj)) await writeWhole(sidecarPath(path, 'prj'), wkt);
  if (auxiliary) await writeWhole(auxiliaryPath(path), auxiliary);
  else await rm(auxiliaryPath(path), { force: true });
}
