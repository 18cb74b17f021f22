import type { RasterFormat } from '../raster-format.js';

// Loaded on first use, to keep `import 'freshet'` quick.
export const esriAscii: RasterFormat = {
  extensions: ['.asc', '.asc.gz', '.grd', '.grd.gz', '.dem', '.dem.gz', '.txt', '.txt.gz'],
  open: async (path) => (await import('./read.js')).openEsriAscii(path),
  write: async (path, raster) => (await import('./write.js')).writeEsriAscii(path, raster),
};
