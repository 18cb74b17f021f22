export type { PaletteName } from '../cartography/index.js';
export { type GifOptions, writeGif } from './animation.js';
export { plotChart } from './chart.js';
export type { ChartAxis, ChartOptions, ChartSeries } from './chart-options.js';
export { Figure } from './figure.js';
export { plotMap } from './map.js';
export type { MapOptions } from './map-options.js';
