import type { RasterFormat } from '../raster-format.js';

// Loaded on first use, to keep `import 'freshet'` quick.
export const geoTiff: RasterFormat = {
  extensions: ['.tif', '.tiff'],
  open: async (path) => (await import('./read.js')).openGeoTiff(path),
  write: async (path, raster) => (await import('./write.js')).writeGeoTiff(path, raster),
};
