import { describeValue, invalidFile } from '../../core/index.js';
import { isFloatType, type RasterData, type RasterType } from '../../raster/index.js';
import { unitNamed } from '../crs/index.js';
import { type Directory, TAG, textTag } from './directory.js';
import { type GeoKeys, KEY } from './geokeys.js';

/** What the stored numbers of a band mean: value = stored · scale + offset, unless stored is `nodata`. */
export interface Meaning {
  readonly nodata?: number;
  readonly scale: number;
  readonly offset: number;
  readonly unit?: string;
}

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };

// GDAL escapes the text of an item twice.
const unescapeOnce = (text: string): string =>
  text.replace(/&(amp|lt|gt|quot);/g, (_, name: keyof typeof ENTITIES) => ENTITIES[name]);

const escapeOnce = (text: string): string =>
  Object.entries(ENTITIES).reduce((done, [name, sign]) => done.replaceAll(sign, `&${name};`), text);

/** GDAL's metadata tag for a band that has a unit. */
export const unitMetadata = (unit: string): string =>
  `<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">${escapeOnce(escapeOnce(unit))}</Item></GDALMetadata>`;

function metadataItem(directory: Directory, band: number, role: string): string | undefined {
  const items = (textTag(directory, TAG.gdalMetadata) ?? '').matchAll(/<Item\s([^<>]*)>([^<]*)</g);
  const item = [...items].find(
    ([, tag]) => tag.includes(`sample="${band}"`) && tag.includes(`role="${role}"`),
  );
  return item && unescapeOnce(unescapeOnce(item[2])).trim();
}

function declaredNumber(path: string, what: string, text: string | undefined): number | undefined {
  if (!text) return undefined;
  if (what === 'no-data value' && /nan|#ind/i.test(text)) return Number.NaN;
  const value = Number(text.replace(',', '.').replace(/(1\.#)?inf(inity)?$/i, 'Infinity'));
  if (Number.isNaN(value))
    throw invalidFile(path, `expected a number as the ${what}, got ${describeValue(text)}`);
  return value;
}

export function meaningOf(path: string, directory: Directory, keys: GeoKeys, band: number): Meaning {
  // The standard's own scaling of heights counts, as in GDAL, only beside a vertical system.
  const zScale = keys.has(KEY.verticalCrs) ? directory.numbers.get(TAG.pixelScale)?.[2] : undefined;
  const [, , stored = 0, , , z = 0] = directory.numbers.get(TAG.tiepoints) ?? [];
  const item = (role: string): number | undefined =>
    declaredNumber(path, role, metadataItem(directory, band, role));
  const unit = metadataItem(directory, band, 'unittype');
  return {
    nodata: declaredNumber(path, 'no-data value', textTag(directory, TAG.gdalNodata)?.trim()),
    scale: item('scale') ?? (zScale || 1),
    offset: item('offset') ?? (zScale ? z - stored * zScale : 0),
    unit: unit ? (unitNamed(unit)?.symbol ?? unit) : undefined,
  };
}

export const isScaled = ({ scale, offset }: Meaning): boolean => scale !== 1 || offset !== 0;

/** Turns the stored numbers in a float array into values, in place. `stored` is their type in the file. */
export function applyMeaning(data: RasterData, stored: RasterType, meaning: Meaning): void {
  const { nodata = Number.NaN, scale, offset } = meaning;
  const missing = stored === 'float32' ? Math.fround(nodata) : nodata;
  const { length } = data;
  const { NaN: notANumber } = Number;
  if (isFloatType(stored) && Math.abs(nodata) > 3.4e38) {
    // The ends of the float range are written with too few digits to compare equal.
    const sign = Math.sign(nodata);
    for (let at = 0; at < length; at++) if (data[at] * sign > 3.4e38) data[at] = notANumber;
  } else if (!Number.isNaN(missing)) {
    for (let at = 0; at < length; at++) if (data[at] === missing) data[at] = notANumber;
  }
  if (isScaled(meaning)) for (let at = 0; at < length; at++) data[at] = data[at] * scale + offset;
}
