// Writes a report of each entry point's public interface to api/, and the reference to docs/api.md and
// docs/options.md. With --check, fails if one would change. Either way it fails if a released type has been broken.

import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { optionsPage, typeSections } from '../api/options.mjs';
import { breaksOf, releases } from '../api/released.mjs';
import { optionLists } from '../dist/cli/file-schemas.js';
import { reference } from './reference.mjs';
import { manifestOf } from './run.mjs';
import { root } from './toolchain.mjs';

const checking = process.argv.includes('--check');
const folder = join(root, 'api');
const manifest = manifestOf(root);

/** `name` is freshet for the package itself, and freshet-mesh for freshet/mesh. */
const entries = Object.entries(manifest.exports)
  .filter(([subpath]) => !subpath.endsWith('.json'))
  .map(([subpath, { types }]) => {
    if (!types) throw new Error(`package.json: the export "${subpath}" has no "types"`);
    const specifier = posix.join(manifest.name, subpath);
    return { name: specifier.replaceAll('/', '-'), specifier, types, path: join(root, types) };
  });

function extract({ name, types }) {
  const configObjectFullPath = join(folder, 'api-extractor.json');
  const configObject = ExtractorConfig.loadFile(configObjectFullPath);
  configObject.mainEntryPointFilePath = join(root, types);
  configObject.apiReport.reportFileName = name;
  if (name === 'freshet-viewer')
    configObject.compiler.tsconfigFilePath = join(root, 'lib/viewer/tsconfig.json');
  const packageJsonFullPath = join(root, 'package.json');
  const config = ExtractorConfig.prepare({ configObject, configObjectFullPath, packageJsonFullPath });
  return Extractor.invoke(config, {
    localBuild: !checking,
    printApiReportDiff: checking,
    messageCallback: (message) => {
      message.handled = ['console-preamble', 'console-compiler-version-notice'].includes(message.messageId);
    },
  }).succeeded;
}

const failed = entries.filter((entry) => !extract(entry)).map(({ name }) => `${name}.api.md`);
for (const file of readdirSync(folder)) {
  if (!file.endsWith('.api.md') || entries.some(({ name }) => file === `${name}.api.md`)) continue;
  if (checking) failed.push(file);
  else rmSync(join(folder, file));
}

const types = (await typeSections(entries)).filter(Boolean);
const pages = {
  'docs/api.md': reference(entries).replace(/(?<=^### Types\n\n)(- .*\n)+/gm, () => types.shift()),
  'docs/options.md': optionsPage(await optionLists()),
};
for (const [page, text] of Object.entries(pages)) {
  if (!checking) writeFileSync(join(root, page), text);
  else if (readFileSync(join(root, page), 'utf8') !== text) failed.push(page);
}

for (const [version, reports] of releases()) {
  for (const broken of breaksOf(reports, entries)) {
    console.error(`Broken since release ${version}: ${broken}`);
    process.exitCode = 1;
  }
}

if (failed.length > 0) {
  console.error(`Not up to date: ${failed.join(', ')}`);
  if (checking) console.error('If the change is meant, run `npm run api` and commit the reports.');
  process.exitCode = 1;
}
