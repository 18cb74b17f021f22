import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { ROOT } from './cli.js';

/** Unpacks the files that an earlier release wrote. */
export const unpackRelease = (version, folder) => unpackFixture(`release-${version}`, folder);

export async function unpackFixture(name, folder) {
  const zip = await promisify(yauzl.open)(join(ROOT, `test/fixtures/${name}.zip`), {
    autoClose: false,
  });
  const entries = [];
  await new Promise((resolve, reject) =>
    zip
      .on('entry', (entry) => entries.push(entry))
      .on('end', resolve)
      .on('error', reject),
  );
  for (const entry of entries) {
    const path = join(folder, entry.fileName);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, await buffer(await promisify(zip.openReadStream).call(zip, entry)));
  }
  zip.close();
}
