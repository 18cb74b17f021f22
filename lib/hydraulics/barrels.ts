import * as z from 'zod';
import { invalidArgument, optionsObject } from '../core/index.js';
import { type BarrelDetails, STRUCTURE_LAWS } from '../native/index.js';
import { inletOf } from './inlets.js';
import { type SectionShape, tabulate, type Wetted } from './layers.js';

export const barrelShape = {
  shape: z
    .enum(['circle', 'box', 'ellipse', 'arch', 'pipe-arch', 'conspan'])
    .optional()
    .describe('By default a circle if it has a diameter, and otherwise a box'),
  inlet: optionsObject({ chart: z.int().min(1), scale: z.int().min(1).default(1) })
    .optional()
    .describe("Its number in FHWA's HDS-5; by default an inlet that fits entranceLoss"),
  buried: z.number().min(0).optional().describe('The depth to which its barrel is filled in (m)'),
  bottom: optionsObject({ depth: z.number().positive(), manning: z.number().min(0).max(1) })
    .optional()
    .describe('Another roughness, up to a depth'),
};

const CHORDS = 256;

const round = (from: number): number => Math.sqrt(Math.max(1 - from * from, 0));

/** The share of its span that each shape has, by the share of its rise. */
const WIDTHS = {
  circle: (up) => round(2 * up - 1),
  ellipse: (up) => round(2 * up - 1),
  box: () => 1,
  arch: round,
  // Widest at three tenths of its rise.
  'pipe-arch': (up) => round(up < 0.3 ? 1 - up / 0.3 : (up - 0.3) / 0.7),
  // Upright legs under a flat arch.
  conspan: (up) => (up < 0.25 ? 1 : round((up - 0.25) / 0.75)),
} satisfies Record<string, (up: number) => number>;

export type Barrel = z.output<z.ZodObject<typeof barrelShape>> &
  Partial<Record<'diameter' | 'width' | 'height', number>> & { manning: number };

function sizeOf({ shape, diameter, width, height }: Barrel, path: string) {
  if (
    diameter === undefined
      ? !(width && height) || shape === 'circle'
      : width || height || (shape ?? 'circle') !== 'circle'
  )
    throw invalidArgument(path, 'a diameter, or a width and a height, as its shape needs', {
      shape,
      diameter,
      width,
      height,
    });
  return {
    shape: shape ?? (diameter ? 'circle' : 'box'),
    span: diameter ?? width ?? 0,
    rise: diameter ?? height ?? 0,
  };
}

/** Its outline, from the middle of its invert. */
export function ringOf(barrel: Barrel): number[][] {
  const { shape, span, rise } = sizeOf(barrel, 'culvert');
  const half = Array.from({ length: 25 }, (_, k) => (1 - Math.cos((Math.PI * k) / 24)) / 2).map((up) => [
    (span * WIDTHS[shape](up)) / 2,
    rise * up,
  ]);
  return [...half, ...half.map(([across, up]) => [-across, up]).reverse(), half[0]];
}

/** What is open above whatever fills it, with Horton's n. The solvers know a plain box or pipe by its formulas. */
function openShapeOf(barrel: Barrel, path: string): SectionShape | undefined {
  const { shape, span, rise } = sizeOf(barrel, path);
  const { buried = 0, bottom, manning } = barrel;
  if (buried >= rise) throw invalidArgument(`${path}.buried`, `less than its height, ${rise}`, buried);
  if (buried === 0 && !bottom && (shape === 'circle' || shape === 'box')) return undefined;
  const height = rise - buried;
  const lined = Math.max((bottom?.depth ?? 0) - buried, 0);
  const [ofWall, ofBottom] = [manning ** 1.5, (bottom?.manning ?? manning) ** 1.5];
  const widthAt = (depth: number): number => span * WIDTHS[shape](Math.min((buried + depth) / rise, 1));
  /** The area and the length of wall up to a depth, by chords that are shortest at the two ends. */
  const outlineTo = (depth: number): { area: number; length: number } => {
    let [area, length, foot, below] = [0, widthAt(0), 0, widthAt(0)];
    for (let k = 1; k <= CHORDS; k++) {
      const top = (depth * (1 - Math.cos((Math.PI * k) / CHORDS))) / 2;
      const above = widthAt(top);
      area += ((top - foot) * (below + above)) / 2;
      length += Math.hypot(2 * (top - foot), above - below);
      [foot, below] = [top, above];
    }
    return { area, length: length + (depth < height ? 0 : below) };
  };
  const lining = outlineTo(Math.min(lined, height)).length;
  const at = (depth: number): Wetted => {
    const { area, length } = outlineTo(depth);
    const share = depth <= lined ? 1 : lining / length;
    const weight = share * ofBottom + (1 - share) * ofWall;
    return { width: widthAt(depth), area, perimeter: length, manning: weight ** (2 / 3) };
  };
  return { height, closed: true, breaks: [lined], at };
}

/** Its law, size and details as the solvers take them, and its area. Its sill lies higher than its invert by what is buried. */
export function barrelOf(
  barrel: Barrel,
  path: string,
): { opening: BarrelDetails & Record<'law' | 'width' | 'height', number>; area: number } {
  const { shape, span, rise } = sizeOf(barrel, path);
  const open = openShapeOf(barrel, path);
  const isBox = shape === 'box' || shape === 'conspan';
  return {
    opening: {
      law: STRUCTURE_LAWS.indexOf(isBox ? 'box-culvert' : 'pipe-culvert'),
      width: span,
      height: rise - (barrel.buried ?? 0),
      ...(open && { shape: tabulate(open) }),
      ...(barrel.inlet && { inlet: inletOf(barrel.inlet, `${path}.inlet`) }),
    },
    area: open?.at(open.height).area ?? span * rise * (isBox ? 1 : Math.PI / 4),
  };
}
