import { invalidArgument } from '../core/index.js';
import { type Piece, polyline, type Vertex } from './pieces.js';

/** The names of SWMM's closed standard shapes. */
export type SwmmShape =
  | 'arch'
  | 'baskethandle'
  | 'catenary'
  | 'circular'
  | 'egg'
  | 'gothic'
  | 'horiz_ellipse'
  | 'horseshoe'
  | 'semicircular'
  | 'semielliptical'
  | 'vert_ellipse';

/**
 * From the US EPA's SWMM. `ratio` is the greatest width over the height, where the shape fixes it. `widths` are
 * in ten-thousandths of the greatest, at equal steps between invert and crown; a shape without them is an ellipse.
 */
export const SWMM_SHAPES: Record<SwmmShape, { ratio?: number; widths?: number[] }> = {
  arch: {
    widths: [
      6272, 8521, 9243, 9645, 9846, 9964, 9988, 9917, 9811, 9680, 9515, 9314, 9101, 8864, 8592, 8284, 7917,
      7527, 7065, 6544, 5953, 5231, 4355, 3195,
    ],
  },
  egg: {
    ratio: 2 / 3,
    widths: [
      2980, 4330, 5080, 5820, 6420, 6960, 7460, 7910, 8360, 8660, 8960, 9260, 9560, 9700, 9850, 10000, 9850,
      9700, 9400, 8960, 8360, 7640, 6420, 3100,
    ],
  },
  horseshoe: {
    ratio: 1,
    widths: [
      5878, 8772, 8900, 9028, 9156, 9284, 9412, 9540, 9668, 9798, 9928, 9992, 9992, 9928, 9798, 9600, 9330,
      8980, 8542, 8000, 7332, 6499, 5426, 3919,
    ],
  },
  gothic: {
    ratio: 0.84,
    widths: [
      2860, 6430, 7620, 8330, 9050, 9520, 9760, 9760, 10000, 10000, 9760, 9760, 9520, 9050, 8330, 7620, 6670,
      5240, 3570,
    ],
  },
  catenary: {
    ratio: 0.9,
    widths: [
      6667, 8222, 9111, 9778, 10000, 10000, 9889, 9778, 9556, 9333, 8889, 8444, 8000, 7556, 7000, 6333, 5556,
      4444, 3333,
    ],
  },
  semielliptical: {
    ratio: 1,
    widths: [
      7000, 9800, 10000, 10000, 10000, 9900, 9800, 9600, 9400, 9100, 8800, 8400, 8000, 7500, 7000, 6400, 5600,
      4600, 3400,
    ],
  },
  baskethandle: {
    ratio: 0.944,
    widths: [
      4900, 6670, 8200, 9300, 10000, 10000, 10000, 9970, 9940, 9880, 9820, 9670, 9480, 9280, 9040, 8740, 8420,
      7980, 7500, 6970, 6370, 5670, 4670, 3420,
    ],
  },
  semicircular: {
    ratio: 1.64,
    widths: [
      5488, 8537, 10000, 10000, 9939, 9878, 9756, 9634, 9451, 9207, 8902, 8537, 8171, 7683, 7073, 6463, 5732,
      4756, 3354,
    ],
  },
  circular: { ratio: 1 },
  horiz_ellipse: {},
  vert_ellipse: {},
};

/** Chords this many leave the area of an ellipse short by a millionth. */
const ELLIPSE_CHORDS = 1440;

export function swmmShape(shape: SwmmShape, height: number, width?: number): Piece[] {
  const { ratio, widths } = SWMM_SHAPES[shape];
  if (ratio !== undefined && width !== undefined)
    throw invalidArgument('width', `nothing, as the height of "${shape}" fixes it`, width);
  const half = (width ?? (ratio ?? NaN) * height) / 2;
  if (Number.isNaN(half)) throw invalidArgument('width', `a width for "${shape}"`, width);
  const between = widths
    ? widths.map((share, k): Vertex => [(height * (k + 1)) / (widths.length + 1), (half * share) / 1e4])
    : Array.from({ length: ELLIPSE_CHORDS - 1 }, (_, k): Vertex => {
        const angle = (Math.PI * (k + 1)) / ELLIPSE_CHORDS;
        return [(height * (1 - Math.cos(angle))) / 2, half * Math.sin(angle)];
      });
  return polyline([[0, 0], ...between, [height, 0]]);
}
