// Tables of conduits and of culverts' barrels, in the layers that a river's sections have too.
import { invalidArgument } from '../core/index.js';
import { LAYER } from '../native/index.js';

/** `perimeter` gives the whole its conveyance, at `manning` if that varies with the depth, and else at the conduit's roughness. */
export interface Wetted {
  width: number;
  area: number;
  perimeter: number;
  manning?: number;
}

/** By the depth above its invert. */
export interface SectionShape {
  height: number;
  closed: boolean;
  /** The depths at which its width has a kink or a jump. */
  breaks: readonly number[];
  at(depth: number): Wetted;
}

export type Layer = Partial<Record<(typeof LAYER.fields)[number], number>>;

const LAYERS = 48;
const SLIT = 1e-9;
/** A flat roof is wetted gradually, from this share of the height on. */
const UNDER_ROOF = 0.97;

export const packLayers = (layers: readonly Layer[]): Float64Array =>
  Float64Array.from(layers.flatMap((layer) => LAYER.fields.map((key) => layer[key] ?? 0)));

/** Closest together where the width changes fastest: at the invert, and under a crown. */
function depthsOf({ height, closed, breaks, at }: SectionShape): number[] {
  const count = closed ? LAYERS : LAYERS / 2;
  const spread = Array.from({ length: count }, (_, k) =>
    closed ? (height * (1 - Math.cos((Math.PI * k) / count))) / 2 : height * (k / count) ** 2,
  );
  const isFlat = closed && at(height * (1 - 1e-9)).width > 0.1 * at(height / 2).width;
  const last = isFlat ? UNDER_ROOF * height : height * (1 - 1e-6);
  const depths = [...spread, ...breaks, ...(isFlat ? [last] : [])].filter((depth) => depth <= last);
  depths.sort((a, b) => a - b);
  return [...depths.filter((depth, k) => k === 0 || depth > depths[k - 1] + 1e-7 * height), height];
}

/** Area and conveyance are exact at the top of every layer. */
export function tabulate(shape: SectionShape): Float64Array {
  const depths = depthsOf(shape);
  const layers: Layer[] = [];
  if (!(shape.at(shape.height).area > 0)) throw invalidArgument('shape', 'one with some width', 0);
  // A survey may have a slit in its bed.
  const at = (depth: number): Wetted => {
    const { width, area, perimeter, manning } = shape.at(depth);
    return { width: width + SLIT, area: area + SLIT * depth, perimeter: perimeter || 2 * depth, manning };
  };
  let below = { ...at(1e-9 * depths[1]), area: 0 };
  for (const [k, top] of depths.slice(1).entries()) {
    const [depth, rise] = [depths[k], top - depths[k]];
    const above = at(top);
    const [low, high] = [depth + 1e-6 * rise, top - 1e-6 * rise].map((place) => at(place).width);
    const scale = (2 * (above.area - below.area)) / (rise * (low + high));
    layers.push({
      depth,
      area: below.area,
      width: scale * low,
      widening: (scale * (high - low)) / rise,
      perimeter: below.perimeter,
      lengthening: (above.perimeter - below.perimeter) / rise,
      manning: below.manning,
      roughening: ((above.manning ?? 0) - (below.manning ?? 0)) / rise,
    });
    below = above;
  }
  return packLayers([...layers, { ...below, depth: shape.height, width: shape.closed ? 0 : below.width }]);
}
