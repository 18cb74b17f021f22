import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readPoints, readText, writeTable } from '../../lib/formats/index.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const path = scratch.path('out.csv');

test.each([
  ['UTF-8', Buffer.from('é: 5 €\n')],
  ['UTF-8 with a mark', Buffer.from('\ufeffé: 5 €\r\n')],
  ['UTF-16', Buffer.from('\ufeffé: 5 €\r\n', 'utf16le')],
  ['big-endian UTF-16', Buffer.from('\ufeffé: 5 €\r', 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('\xe9: 5 \x80\n', 'latin1')],
])('text in %s is decoded', async (_, bytes) => {
  expect(await readText(scratch.write('text', bytes))).toBe('é: 5 €\n');
});

test.each([
  ['a\n\xc2\xee\xeb\xe3\xe0', 'line 2: the text is neither Unicode nor Windows-1252'],
  ['caf\xc3\xa9\ncaf\xe9', 'line 2: UTF-8 is mixed with another encoding'],
  ['\xef\xbb\xbfa\nb\ncaf\xe9', 'line 3: marked as UTF-8'],
  ['PK\x03\x04\x14\0\0\0', 'a zip archive or a workbook'],
  ['\x1f\x8b\x08', 'the gzip stream is damaged'],
])('bytes %# are refused, not guessed at', async (bytes, message) => {
  await expect(readText(scratch.write('text', Buffer.from(bytes, 'latin1')))).rejects.toThrow(message);
});

test('a table is written with quotes where needed, and gaps empty', async () => {
  await writeTable(path, ['a', 'b, c'], [[-1.5, 'say "no"'], [null, NaN], Float64Array.of(1e-7, 2)]);
  expect(readFileSync(path, 'utf8')).toBe('a,"b, c"\n-1.5,"say ""no"""\n,\n1e-7,2\n');
});

test('text never starts a cell like a formula, and reads back as it was', async () => {
  const names = ['=1+1', '+A1', '-2+3', '@SUM(A1)', '#top'];
  await writeTable(
    path,
    ['name', 'x', 'y', '=B1'],
    names.map((name) => [name, 1, 2, 'a;=1']),
  );
  const lines = ["'=1+1", "'+A1", "'-2+3", "'@SUM(A1)", '"#top"'].map((cell) => `${cell},1,2,"a;'=1"\n`);
  expect(readFileSync(path, 'utf8')).toBe(`name,x,y,'=B1\n${lines.join('')}`);
  expect((await readPoints(path)).map(({ name }) => name)).toEqual(names);
});

test('rows that do not fit the header are refused', async () => {
  await expect(writeTable(path, ['a', 'b'], [[1, 2], [3]])).rejects.toThrow('rows[1]: expected 2 cells');
  await expect(writeTable(path, ['a'], [[{}]])).rejects.toThrow('rows[0][0]: expected text');
  await expect(writeTable(scratch.path('out.ods'), ['a'], [])).rejects.toThrow('must end in one of .csv');
});
