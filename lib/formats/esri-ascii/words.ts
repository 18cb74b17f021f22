import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { invalidFile, messageOf, systemCode } from '../../core/index.js';
import { evidentEncoding, isGzip, readText } from '../text.js';

const CHUNK_BYTES = 2 ** 20;
const SPACE = 32;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The bytes of a text file in pieces that end between words, and the most that there can be in all. */
export async function openWords(
  path: string,
): Promise<{ pieces: AsyncGenerator<Buffer>; mostBytes: number }> {
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(64), 0, 64, 0);
    const start = buffer.subarray(0, bytesRead);
    // Deflate shrinks by at most 1032 to 1.
    return {
      pieces: piecesOf(path, start),
      mostBytes: (await handle.stat()).size * (isGzip(start) ? 1040 : 1),
    };
  } finally {
    await handle.close();
  }
}

async function* piecesOf(path: string, start: Buffer): AsyncGenerator<Buffer> {
  const encoding = isGzip(start) ? undefined : evidentEncoding(start);
  if (encoding && encoding !== 'utf-8') {
    yield Buffer.from(await readText(path));
    return;
  }
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const stream = isGzip(start)
    ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined)
    : file;
  let rest = Buffer.alloc(0);
  try {
    for await (const chunk of stream) {
      rest = Buffer.concat([rest, chunk]);
      if (rest.length < CHUNK_BYTES) continue;
      const end = rest.findLastIndex((byte) => byte <= SPACE);
      if (end < 1) throw invalidFile(path, 'expected numbers separated by spaces');
      yield rest.subarray(0, end);
      rest = rest.subarray(end);
    }
  } catch (error) {
    if (!systemCode(error)?.startsWith('Z_')) throw error;
    throw invalidFile(path, `the gzip stream is damaged or cut short (${messageOf(error)})`);
  }
  yield rest;
}

/** A number in any spelling that grid writers use: decimal commas, Fortran's exponents, NaN. */
export function parseNumber(word: string): number | undefined {
  if (/^[-+]?(nan|null|1\.#(qnan|ind)\d*)$/i.test(word)) return Number.NaN;
  if (!/^[-+]?(\d+([.,]\d*)?|[.,]\d+)([ed][-+]?\d+)?$/i.test(word)) return undefined;
  return Number(word.replace(',', '.').replace(/d/i, 'e'));
}

/**
 * {@link parseNumber} on bytes. Up to 15 digits divided by a power of ten round correctly (Clinger, 1990),
 * so plain decimals need no string.
 */
export function parseNumberAt(bytes: Buffer, start: number, end: number): number | undefined {
  const negative = bytes[start] === 0x2d;
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  let at = negative ? start + 1 : start;
  for (; at < end; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >= 0 && digit <= 9) {
      mantissa = mantissa * 10 + digit;
      digits++;
    } else if (bytes[at] === 0x2e && point < 0) point = at;
    else break;
  }
  if (at < end || digits === 0 || digits > 15) return parseNumber(bytes.toString('latin1', start, end));
  const value = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[end - point - 1];
  return negative ? -value : value;
}
