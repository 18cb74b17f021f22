const PALETTES = {
  blues: ['#c4e4f5', '#7fbfe6', '#4292d0', '#1f62b0', '#123c84', '#0a1c4d'],
  greens: ['#f2f0a1', '#a5d68a', '#4fb392', '#23869a', '#2c5590', '#35246b'],
  heat: ['#fdf0a8', '#fbc55c', '#f28b3b', '#d94b3d', '#9c1f55', '#4b1160'],
  diverging: ['#1f4e9c', '#6aa5d6', '#f2efe6', '#ec9060', '#a81c2b'],
  earth: ['#5f8f62', '#a9bf83', '#e3d9a5', '#c4a072', '#8f6f58', '#f2eee9'],
  greys: ['#f2f2f2', '#1a1a1a'],
} as const;

/** The colour ramps, each from its low end to its high. */
export type PaletteName = 'blues' | 'greens' | 'heat' | 'diverging' | 'earth' | 'greys';

export const PALETTE_NAMES = Object.keys(PALETTES) as PaletteName[];

/** Evenly spaced colours, between which a ramp is linear in sRGB. */
export const paletteStops = (name: PaletteName): readonly string[] => PALETTES[name];

/** A ramp as 256 entries of red, green, blue and alpha. */
export function colourTable(name: PaletteName): Uint8Array {
  const stops = PALETTES[name].map((hex) =>
    [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16)),
  );
  const table = new Uint8Array(256 * 4).fill(255);
  for (let entry = 0; entry < 256; entry++) {
    const position = (entry / 255) * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    for (let channel = 0; channel < 3; channel++) {
      const [from, to] = [stops[below][channel], stops[below + 1][channel]];
      table[4 * entry + channel] = Math.round(from + (to - from) * (position - below));
    }
  }
  return table;
}

/** For the lines of a chart, in order. */
export const SERIES_COLOURS = [
  '#1f62b0',
  '#d9622b',
  '#2a9160',
  '#a23b8f',
  '#c29a12',
  '#38a6c4',
  '#c22e3c',
  '#6b5bc7',
  '#7d5a3c',
  '#5c6670',
] as const;
