import { GRAVITY } from '../core/index.js';
import type { LAYER, RowOf } from '../native/index.js';

/** How the water of a compound section is shared out. */
export interface Shares {
  /** Of the stored area, that which flows. */
  flowing: number;
  /** The same over the root of the energy coefficient: see native/river/compound.h. */
  carrying: number;
  /** The momentum coefficient. */
  momentum: number;
  /** Of the conveyance, that of each floodplain. */
  left: number;
  right: number;
  /** The width of the water, over that by which it stores. */
  surface: number;
  /** The rest follow from those: see critical.ts. */
  response: number;
  sway: number;
  speed: number;
  hull: number;
}

/** Shares that are linear in a layer, as `Spread` in native/river/table.h. */
export interface Spread {
  base: Shares;
  gain: Shares;
  calm: number;
}

/** A layer of a section, from its depth up to the next one's: `Layer` in native/hydraulics/layer.h. */
export type Layer = RowOf<typeof LAYER> & { spread?: Spread };

/** A section by depth above its lowest point. All its layers have a spread, or none has. */
export type Table = readonly Layer[];

export const EVEN: Shares = {
  flowing: 1,
  carrying: 1,
  momentum: 1,
  left: 0,
  right: 0,
  surface: 1,
  response: 0,
  sway: 0,
  speed: 0,
  hull: 0,
};

/** `one` times some and `other` times some. */
export const weigh = (one: Shares, a: number, other: Shares, b: number): Shares => ({
  flowing: a * one.flowing + b * other.flowing,
  carrying: a * one.carrying + b * other.carrying,
  momentum: a * one.momentum + b * other.momentum,
  left: a * one.left + b * other.left,
  right: a * one.right + b * other.right,
  surface: a * one.surface + b * other.surface,
  response: a * one.response + b * other.response,
  sway: a * one.sway + b * other.sway,
  speed: a * one.speed + b * other.speed,
  hull: a * one.hull + b * other.hull,
});

export const EVEN_SPREAD: Spread = { base: EVEN, gain: weigh(EVEN, 0, EVEN, 0), calm: 0 };

export const emptyLayer = (depth: number): Layer => ({
  depth,
  area: 0,
  width: 0,
  widening: 0,
  perimeter: 0,
  lengthening: 0,
  manning: 0,
  roughening: 0,
  fastest: 0,
  spread: undefined,
});

function lastBelow(table: Table, depth: number): Layer {
  let [low, high] = [0, table.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (table[middle].depth <= depth) low = middle;
    else high = middle - 1;
  }
  return table[low];
}

export const areaIn = (layer: Layer, rise: number): number =>
  layer.area + rise * (layer.width + 0.5 * layer.widening * rise);

/** The part of a layer from a depth upwards. */
export function layerFrom(layer: Layer, depth: number): Layer {
  const rise = depth - layer.depth;
  const { spread } = layer;
  return {
    depth,
    area: areaIn(layer, rise),
    width: layer.width + layer.widening * rise,
    widening: layer.widening,
    perimeter: layer.perimeter + layer.lengthening * rise,
    lengthening: layer.lengthening,
    manning: layer.manning + layer.roughening * rise,
    roughening: layer.roughening,
    fastest: layer.fastest,
    spread: spread && { ...spread, base: weigh(spread.base, 1, spread.gain, rise) },
  };
}

export const atDepth = (table: Table, depth: number): Layer => layerFrom(lastBelow(table, depth), depth);

export const sharesIn = ({ spread }: Layer): Shares => spread?.base ?? EVEN;

export const celerityIn = ({ area, width }: Layer): number =>
  area > 0 ? Math.sqrt((GRAVITY * area) / width) : 0;

export const conveyanceIn = ({ area, perimeter, manning }: Layer): number =>
  area > 0 ? (area * (area / perimeter) ** (2 / 3)) / manning : 0;

/** The discharge for which this depth is that of least energy. */
export function criticalIn(layer: Layer): number {
  const { spread, area } = layer;
  return area * (spread ? spread.base.carrying * Math.sqrt(spread.base.speed) : celerityIn(layer));
}

/** A section between two others, depth for depth. `share` is that of the second. */
export function blend(one: Table, other: Table, share: number): Table {
  const depths = [...new Set([...one, ...other].map(({ depth }) => depth))].sort((a, b) => a - b);
  return depths.map((depth) => {
    const [a, b] = [atDepth(one, depth), atDepth(other, depth)];
    const mix = (key: keyof RowOf<typeof LAYER>): number => a[key] + share * (b[key] - a[key]);
    const shares = (key: 'base' | 'gain'): Shares =>
      weigh((a.spread ?? EVEN_SPREAD)[key], 1 - share, (b.spread ?? EVEN_SPREAD)[key], share);
    return {
      depth,
      area: mix('area'),
      width: mix('width'),
      widening: mix('widening'),
      perimeter: mix('perimeter'),
      lengthening: mix('lengthening'),
      manning: mix('manning'),
      roughening: mix('roughening'),
      fastest: Math.max(a.fastest, b.fastest),
      spread: (a.spread ?? b.spread) && { ...EVEN_SPREAD, base: shares('base'), gain: shares('gain') },
    };
  });
}

/** Whether two sections have the same shape and roughness, but for the rounding of their levels. */
export function isAlike(one: Table, other: Table): boolean {
  const near = (a: unknown, b: unknown): boolean =>
    typeof a === 'object' && a && typeof b === 'object' && b
      ? Object.entries(a).every(([key, value]) => near(value, Reflect.get(b, key)))
      : a === b || Math.abs(Number(a) - Number(b)) <= 1e-9 * (1 + Math.abs(Number(a)));
  return one.length === other.length && near(one, other);
}
