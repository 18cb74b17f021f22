/** The values of one tag. An 'offset' is 4 bytes in a classic TIFF and 8 in a BigTIFF. */
export type Field = string | { type: 'short' | 'long' | 'offset' | 'double'; values: readonly number[] };

/** Room for either header, so that the choice between them can wait until the size is known. */
export const HEADER_BYTES = 16;

function unsigned(value: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntLE(value, 0, Math.min(size, 6));
  return bytes;
}

function encodeField(field: Field, big: boolean): { code: number; count: number; bytes: Buffer } {
  if (typeof field === 'string') {
    const bytes = Buffer.from(`${field}\0`);
    return { code: 2, count: bytes.length, bytes };
  }
  const { type, values } = field;
  if (type === 'double')
    return { code: 12, count: values.length, bytes: Buffer.from(Float64Array.from(values).buffer) };
  const [code, size] = type === 'short' ? [3, 2] : type === 'offset' && big ? [16, 8] : [4, 4];
  return { code, count: values.length, bytes: Buffer.concat(values.map((value) => unsigned(value, size))) };
}

/** The header of a little-endian TIFF, and its one directory for the even position `at`. */
export function encodeDirectory(
  fields: Map<number, Field>,
  at: number,
  big: boolean,
): { header: Buffer; directory: Buffer } {
  const [countSize, word] = big ? [8, 8] : [2, 4];
  const entries = [unsigned(fields.size, countSize)];
  const values: Buffer[] = [];
  let position = at + countSize + fields.size * (4 + 2 * word) + word;
  for (const [tag, field] of [...fields].sort(([a], [b]) => a - b)) {
    const { code, count, bytes } = encodeField(field, big);
    entries.push(unsigned(tag, 2), unsigned(code, 2), unsigned(count, word));
    if (bytes.length <= word) entries.push(Buffer.concat([bytes], word));
    else {
      const even = bytes.length + (bytes.length % 2);
      entries.push(unsigned(position, word));
      values.push(Buffer.concat([bytes], even));
      position += even;
    }
  }
  const signature = Buffer.from(big ? '49492b0008000000' : '49492a00', 'hex');
  return {
    header: Buffer.concat([signature, unsigned(at, word)], HEADER_BYTES),
    directory: Buffer.concat([...entries, unsigned(0, word), ...values]),
  };
}
