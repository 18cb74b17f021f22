// What Windows does otherwise. `.ci/windows` runs this there; most of it must hold everywhere.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, renameSync, utimesSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import { portablePath, writeWhole } from '../../lib/core/index.js';
import { Raster } from '../../lib/index.js';
import { ResultsWriter } from '../../lib/results/index.js';
import { runScript } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const { folder, path, write } = scratchFolder();
const grid = { nx: 4, ny: 3, dx: 1, dy: 1, x0: 0, y0: 0 };
const terrain = Raster.fromFunction(grid, (x) => x);
const create = (name, more = {}) =>
  ResultsWriter.create(path(name), { grid, precision: 'float32', terrain, ...more });

/** Keeps a file open for the first moments of some work. */
async function whileReading(file, work) {
  const reader = await open(file);
  const [result] = await Promise.all([work(), setTimeout(300).then(() => reader.close())]);
  return result;
}

test('a file is replaced though a reader holds it', async () => {
  await whileReading(write('held.txt', 'old'), () => writeWhole(path('held.txt'), 'new'));
  expect(readFileSync(path('held.txt'), 'utf8')).toBe('new');
});

test('a file does not replace a folder, even an empty one', async () => {
  mkdirSync(path('taken'));
  await expect(writeWhole(path('taken'), '')).rejects.toThrow('it is a folder');
});

test('a store takes the place of an empty folder, and of a store that a reader holds', async () => {
  mkdirSync(path('twice'));
  await (await create('twice')).close();
  const again = () => create('twice', { overwrite: true, attributes: { turn: 'second' } });
  await (await whileReading(path('twice', 'zarr.json'), again)).close();
  expect(readFileSync(path('twice', 'zarr.json'), 'utf8')).toContain('second');
  expect(readdirSync(folder).filter((name) => name.startsWith('.'))).toEqual([]);
});

test("a dead writer's lock lapses though another process has its number", async () => {
  await (await create('locked')).close();
  runScript(`import { ResultsWriter } from './dist/results/index.js';
    await ResultsWriter.resume(${JSON.stringify(path('locked'))}); process.kill(process.pid, 'SIGKILL');`);
  const heir = spawn(process.execPath, ['--eval', 'setTimeout(() => {}, 60_000)'], { stdio: 'ignore' });
  try {
    const run = path('locked', 'run');
    const left = readdirSync(run).find((name) => name.startsWith('lock'));
    const lock = join(run, left.replace(/^(lock-\w+)-\d+/, `$1-${heir.pid}`));
    renameSync(join(run, left), lock);
    const aMinuteAgo = Date.now() / 1000 - 60;
    utimesSync(lock, aMinuteAgo, aMinuteAgo);
    await (await ResultsWriter.resume(path('locked'))).writer.close();
    expect(readdirSync(run).filter((name) => name.startsWith('lock'))).toEqual([]);
  } finally {
    heir.kill();
    await once(heir, 'exit');
  }
});

test('a path that is saved has forward slashes', () => {
  expect(portablePath(path('out'), path('maps', 'town.png'))).toBe('../maps/town.png');
});

(process.platform === 'win32' ? describe : describe.skip)('on Windows', () => {
  test.each([
    ['aux.tif', 'keeps that name for a device'],
    ['NUL/depth.tif', 'keeps that name for a device'],
    ['12:30.tif', 'allows none of'],
    ['run 1./depth.tif', 'no dot or space at its end'],
  ])('%s is refused', async (name, cause) => {
    await expect(writeWhole(path(name), '')).rejects.toThrow(cause);
  });

  test('a map does not take the files of one that differs in letter case', async () => {
    const writer = await create('cased');
    await writer.writeMap('risk', terrain);
    const written = writer.writeMap('Risk', terrain).then(() => writer.flush());
    await expect(written).rejects.toThrow('name nothing else');
    await writer.close().catch(() => undefined);
  });
});
