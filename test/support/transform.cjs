// Strips the types for jest. tsc checks them, once.

const { createHash } = require('node:crypto');
const { transformSync, version } = require('esbuild');

const OPTIONS = { loader: 'ts', target: 'es2022', sourcemap: 'external', sourcesContent: false };

/** Under Wine the esbuild in node_modules is that for Linux. */
function transpile(source, fileName) {
  const { outputText } = require('typescript').transpileModule(source, {
    fileName,
    compilerOptions: { target: 'es2022', module: 'es2022', inlineSourceMap: true },
  });
  return { code: outputText };
}

const isUnderWine = process.platform === 'win32' && 'WINEPREFIX' in process.env;

module.exports = {
  getCacheKey: (source, path) =>
    createHash('sha1')
      .update(JSON.stringify([version, OPTIONS, path, source]))
      .digest('hex'),
  process: (source, sourcefile) =>
    isUnderWine ? transpile(source, sourcefile) : transformSync(source, { ...OPTIONS, sourcefile }),
};
