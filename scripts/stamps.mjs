// Remembers which sources each cross-compiled prebuild was made from, so that none is packed with other ones.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './toolchain.mjs';

const STAMPS = join(root, 'prebuilds', '.made-from.json');

const readStamps = () => (existsSync(STAMPS) ? JSON.parse(readFileSync(STAMPS, 'utf8')) : {});

export function digestOfSources() {
  const sources = readdirSync(join(root, 'native'), { recursive: true })
    .filter((file) => /\.(cpp|h)$/.test(file) && !/^(test|mpi)\b/.test(file))
    .map((file) => join('native', file));
  const hash = createHash('sha256');
  for (const file of [...sources.sort(), 'scripts/cross.mjs', 'scripts/units.mjs'])
    hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest('hex');
}

/** `file` is a path in prebuilds/. */
export function stamp(file, digest) {
  writeFileSync(STAMPS, JSON.stringify({ ...readStamps(), [file]: digest }, null, 2));
}

/** Deletes those whose sources have changed, and returns the others. */
export function dropStalePrebuilds() {
  const [stamps, digest] = [readStamps(), digestOfSources()];
  for (const [file, madeFrom] of Object.entries(stamps)) {
    const path = join(root, 'prebuilds', file);
    if (madeFrom === digest && existsSync(path)) continue;
    if (existsSync(path)) console.error(`Removed prebuilds/${file}, which was made from other sources.`);
    rmSync(path, { force: true });
    delete stamps[file];
  }
  if (existsSync(STAMPS)) writeFileSync(STAMPS, JSON.stringify(stamps, null, 2));
  return Object.keys(stamps);
}
