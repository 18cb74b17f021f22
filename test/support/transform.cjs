// Strips the types for jest. tsc checks them, once.

const { createHash } = require('node:crypto');
const { transformSync, version } = require('esbuild');

const OPTIONS = { loader: 'ts', target: 'es2022', sourcemap: 'external', sourcesContent: false };

module.exports = {
  getCacheKey: (source, path) =>
    createHash('sha1')
      .update(JSON.stringify([version, OPTIONS, path, source]))
      .digest('hex'),
  process: (source, sourcefile) => transformSync(source, { ...OPTIONS, sourcefile }),
};
