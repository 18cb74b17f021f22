import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { replaceFile } from '../core/index.js';

function* gathered(pieces: Iterable<string>): Generator<string> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < 2 ** 16) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** Streams text into a file as UTF-8, gzipped if its name says so. */
export function writeText(path: string, pieces: Iterable<string>): Promise<void> {
  return replaceFile(path, async (temporary) => {
    if (!/\.gz$/i.test(path)) return pipeline(gathered(pieces), createWriteStream(temporary));
    const { createGzip } = await import('node:zlib');
    return pipeline(gathered(pieces), createGzip(), createWriteStream(temporary));
  });
}
