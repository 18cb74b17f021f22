import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { describeValue, invalidFile, readBytes } from '../../core/index.js';
import { unsupportedFile } from '../refusals.js';
import { findSidecar } from '../sidecars.js';
import { readText } from '../text.js';
import { propertyNames, type SingleFeature, type Warn } from '../vector-format.js';

type Properties = Record<string, string | number | boolean | null>;

const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;
const LONGEST_TEXT = 254;
const LONGEST_NAME = 10;

/** The code pages behind dBASE's commonest language drivers. */
const DRIVERS: Record<number, string> = {
  ...{ 1: 'cp437', 2: 'cp850', 19: 'cp932', 77: 'cp936', 78: 'cp949', 79: 'cp950', 100: 'cp852' },
  ...{ 101: 'cp866', 200: 'cp1250', 201: 'cp1251', 202: 'cp1254', 203: 'cp1253' },
};

async function declaredEncoding(path: string, driver: number): Promise<string | undefined> {
  const cpg = findSidecar(path, 'cpg');
  const text = cpg && (await readText(cpg)).trim();
  if (!cpg || !text) return DRIVERS[driver];
  const encoding = text
    .replace(/^(ANSI|OEM) /i, '')
    .replace(/^8859/, 'iso8859')
    .replace(/^65001$/, 'utf8');
  if (iconv.encodingExists(encoding)) return encoding;
  throw unsupportedFile(cpg, `the encoding ${describeValue(text)} is not known`);
}

function valueOfField(type: string, text: string): Properties[string] {
  if (type === 'L') return /^[ty]/i.test(text) ? true : /^[fn]/i.test(text) ? false : null;
  if (type === 'D') return /^0*$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)/, '$1-$2-');
  if (type !== 'N' && type !== 'F') return text || null;
  if (/^\**$/.test(text)) return null;
  const value = Number(text.replace(',', '.'));
  // An identifier of more digits than a double holds stays text.
  return Number.isFinite(value) && !(/^\d+$/.test(text) && !Number.isSafeInteger(value)) ? value : text;
}

/** The records of a dBASE table; undefined for one that is marked as deleted. */
export async function readDbf(path: string): Promise<(Properties | undefined)[]> {
  const bytes = await readBytes(path);
  if (bytes.length < 32) throw invalidFile(path, 'the file is cut short');
  const [count, start, length] = [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)];
  if (length === 0 || start + count * length > bytes.length) {
    throw invalidFile(
      path,
      `the file is cut short or its header is wrong: it is too small for ${count} records`,
    );
  }
  const encoding = await declaredEncoding(path, bytes[29]);
  const textAt = (from: number, size: number): string => {
    const part = bytes.subarray(from, from + size);
    const text = encoding || !isUtf8(part) ? iconv.decode(part, encoding ?? 'cp1252') : part.toString();
    return text.split('\0')[0].trim();
  };
  const fields: { name: string; type: string; offset: number; size: number }[] = [];
  for (let at = 32, offset = 1; at + 32 <= start && bytes[at] !== END_OF_FIELDS; at += 32) {
    fields.push({
      name: textAt(at, 11),
      type: String.fromCharCode(bytes[at + 11]),
      offset,
      size: bytes[at + 16],
    });
    offset += bytes[at + 16];
    if (offset > length)
      throw invalidFile(path, 'the header is damaged: its fields are longer than a record');
  }
  return Array.from({ length: count }, (_, record) => {
    const at = start + record * length;
    if (bytes[at] === DELETED) return undefined;
    return Object.fromEntries(
      fields.map(({ name, type, offset, size }) => [name, valueOfField(type, textAt(at + offset, size))]),
    );
  });
}

/** A name that fits a field and that no earlier field has, in any letter case. */
function fieldName(key: string, taken: Set<string>): string {
  for (let attempt = 0; ; attempt++) {
    const [letters, suffix] = [[...(key || 'field')], attempt ? `_${attempt}` : ''];
    while (Buffer.byteLength(letters.join('') + suffix) > LONGEST_NAME) letters.pop();
    const name = letters.join('') + suffix;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}

function columnOf(path: string, key: string, values: unknown[]) {
  const given = values.filter((value) => value !== null && value !== undefined && !Number.isNaN(value));
  const all = (test: (value: unknown) => boolean): boolean => given.length > 0 && given.every(test);
  const type = all(Number.isFinite) ? 'N' : all((value) => typeof value === 'boolean') ? 'L' : 'C';
  const cells = values.map((value) => {
    if (value === null || value === undefined || Number.isNaN(value)) return Buffer.alloc(0);
    if (type === 'L') return Buffer.from(value ? 'T' : 'F');
    return Buffer.from(typeof value === 'object' ? JSON.stringify(value) : String(value));
  });
  // Other programs round a number to its field's decimals.
  const decimals = type === 'N' && !all(Number.isSafeInteger) ? 15 : 0;
  const size = cells.reduce((most, { length }) => Math.max(most, length), decimals ? 24 : 1);
  if (size > LONGEST_TEXT)
    throw unsupportedFile(
      path,
      `a value of ${describeValue(key)} passes the ${LONGEST_TEXT} bytes that a shapefile holds`,
    );
  return { type, cells, size, decimals };
}

/** The properties of some features as a dBASE table in UTF-8. */
export function encodeDbf(path: string, features: readonly SingleFeature[], warn: Warn): Buffer {
  const taken = new Set<string>();
  const columns = propertyNames(features).map((key) => {
    const name = fieldName(key, taken);
    if (name !== key)
      warn(`${path}: ${describeValue(key)} is written as "${name}", as field names are unique and short`);
    return {
      name,
      ...columnOf(
        path,
        key,
        features.map(({ properties }) => properties?.[key]),
      ),
    };
  });
  // A table needs a field.
  if (columns.length === 0) columns.push({ name: 'FID', ...columnOf(path, 'FID', [...features.keys()]) });
  if (columns.length > 255)
    throw unsupportedFile(path, `a shapefile holds 255 properties, not ${columns.length}`);
  const [start, length] = [33 + 32 * columns.length, columns.reduce((sum, { size }) => sum + size, 1)];
  const bytes = Buffer.alloc(start + features.length * length + 1).fill(' ', start);
  // dBASE III, dated 2000-01-01 so that the same features give the same bytes.
  bytes.set([3, 100, 1, 1]);
  bytes.writeUInt32LE(features.length, 4);
  bytes.writeUInt16LE(start, 8);
  bytes.writeUInt16LE(length, 10);
  let offset = 1;
  for (const [column, { name, type, cells, size, decimals }] of columns.entries()) {
    bytes.write(name, 32 + 32 * column);
    bytes.set([type.charCodeAt(0), 0, 0, 0, 0, size, decimals], 43 + 32 * column);
    for (const [record, cell] of cells.entries()) {
      cell.copy(bytes, start + record * length + offset + (type === 'N' ? size - cell.length : 0));
    }
    offset += size;
  }
  bytes[start - 1] = END_OF_FIELDS;
  bytes[bytes.length - 1] = 0x1a;
  return bytes;
}
