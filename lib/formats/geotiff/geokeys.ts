import { invalidFile } from '../../core/index.js';
import { type Directory, TAG } from './directory.js';

/** The keys in use, from GeoTIFF 1.1 (OGC 19-008r4). */
export const KEY = {
  modelType: 1024,
  rasterType: 1025,
  citation: 1026,
  geographicCrs: 2048,
  geographicCitation: 2049,
  datum: 2050,
  angularUnits: 2054,
  ellipsoid: 2056,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  inverseFlattening: 2059,
  primeMeridian: 2061,
  toWgs84: 2062,
  projectedCrs: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnits: 3076,
  linearUnitSize: 3077,
  verticalCrs: 4096,
  verticalUnits: 4099,
} as const;

export const USER_DEFINED = 32767;
export const MODEL = { projected: 1, geographic: 2 } as const;

/** Starts a citation that holds WKT: ArcGIS's way, which GDAL follows, to store what the keys cannot. */
export const WKT_CITATION = 'ESRI PE String = ';

/** A code, a list of real numbers or a text under each key. */
export type GeoKeys = Map<number, number | readonly number[] | string>;

/** The first number under a key. */
export function numberKey(keys: GeoKeys, key: number): number | undefined {
  const value = keys.get(key);
  return typeof value === 'object' ? value[0] : typeof value === 'number' ? value : undefined;
}

/** The EPSG code under a key, unless it is undefined or user-defined. */
export function codeKey(keys: GeoKeys, key: number): number | undefined {
  const code = numberKey(keys, key);
  return code && code !== USER_DEFINED ? code : undefined;
}

export function textKey(keys: GeoKeys, key: number): string | undefined {
  const value = keys.get(key);
  return typeof value === 'string' ? value : undefined;
}

export function readGeoKeys(path: string, { numbers, texts }: Directory): GeoKeys {
  const keys: GeoKeys = new Map();
  const entries = numbers.get(TAG.geoKeys);
  if (!entries) return keys;
  const end = 4 + 4 * entries[3];
  if (!(end <= entries.length)) throw invalidFile(path, 'the list of GeoTIFF keys is cut short');
  for (let at = 4; at < end; at += 4) {
    const [key, tag, count, value] = entries.subarray(at, at + 4);
    if (tag === 0) keys.set(key, value);
    else if (tag === TAG.geoTexts) {
      const text = texts.get(tag)?.toString('utf8', value, value + count) ?? '';
      keys.set(key, text.replaceAll('\0', '').replace(/\|$/, ''));
    } else {
      const values = numbers.get(tag)?.subarray(value, value + count);
      if (values?.length !== count) throw invalidFile(path, `the value of GeoTIFF key ${key} is missing`);
      keys.set(key, [...values]);
    }
  }
  return keys;
}

/** The contents of the three tags that store keys. */
export function packGeoKeys(keys: GeoKeys): { entries: number[]; doubles: number[]; texts: string } {
  const packed = { entries: [1, 1, 0, keys.size], doubles: [] as number[], texts: '' };
  for (const [key, value] of [...keys].sort(([a], [b]) => a - b)) {
    if (typeof value === 'number') packed.entries.push(key, 0, 1, value);
    else if (typeof value === 'string') {
      packed.entries.push(key, TAG.geoTexts, Buffer.byteLength(value) + 1, Buffer.byteLength(packed.texts));
      packed.texts += `${value}|`;
    } else {
      packed.entries.push(key, TAG.geoDoubles, value.length, packed.doubles.length);
      packed.doubles.push(...value);
    }
  }
  return packed;
}
