// What figures and the viewer share. It runs in browsers too, so it imports nothing from Node.
export { colourTable, PALETTE_NAMES, type PaletteName, paletteStops, SERIES_COLOURS } from './palettes.js';
export { GROUND, hillshade, SUN } from './relief.js';
export { formatNumber, formatTime, niceRange, niceTicks, timeUnitFor, ValueRange } from './scales.js';
export { type Sketch, sketchOf } from './sketch.js';
