import { type BandNotes, escapeXml, unescapeXml } from '../band-notes.js';
import { type Directory, TAG, textTag } from './directory.js';
import { type GeoKeys, KEY } from './geokeys.js';

/** GDAL's metadata tag for a band that has a unit. GDAL escapes the text of an item twice. */
export const unitMetadata = (unit: string): string =>
  `<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">${escapeXml(escapeXml(unit))}</Item></GDALMetadata>`;

/** What GDAL's two tags say of a band. */
export function gdalNotes(directory: Directory, band: number): BandNotes {
  const items = [...(textTag(directory, TAG.gdalMetadata) ?? '').matchAll(/<Item\s([^<>]*)>([^<]*)</g)];
  const [scale, offset, unit] = ['scale', 'offset', 'unittype'].map((role) => {
    const item = items.find(([, tag]) => tag.includes(`sample="${band}"`) && tag.includes(`role="${role}"`));
    return item && unescapeXml(unescapeXml(item[2])).trim();
  });
  return { nodata: textTag(directory, TAG.gdalNodata)?.trim(), scale, offset, unit };
}

/** The standard's own scaling of heights. As in GDAL, it counts only beside a vertical system. */
export function standardNotes({ numbers }: Directory, keys: GeoKeys): BandNotes {
  const scale = numbers.get(TAG.pixelScale)?.[2];
  if (!scale || !keys.has(KEY.verticalCrs)) return {};
  const [, , stored = 0, , , height = 0] = numbers.get(TAG.tiepoints) ?? [];
  return { scale: String(scale), offset: String(height - stored * scale) };
}
