// The geometry of every shape that a conduit may have.
import { FreshetError, invalidArgument, parseOptions } from '../core/index.js';
import type { SectionShape, Wetted } from '../hydraulics/index.js';
import { SewerSection, type SewerShape } from '../sewer/index.js';
import { originOf } from './origins.js';
import { type Channel, type DrainageLink, isChannel, shapeSchema } from './parts.js';

type Point = readonly [number, number];

/** One barrel of a conduit. */
export interface Profile extends SectionShape {
  barrels: number;
}

function sewerProfile(shape: SewerShape): Profile {
  const section = new SewerSection(shape);
  const { height, barrels } = section;
  const levels = shape.type === 'circle' ? [] : section.outline().map(([, level]) => level);
  return {
    height,
    barrels,
    closed: true,
    breaks: levels.filter((level, k) => level === levels[k + 1]),
    at(depth) {
      const { topWidth, area, wettedPerimeter } = section.at(depth);
      return { width: topWidth / barrels, area: area / barrels, perimeter: wettedPerimeter / barrels };
    },
  };
}

/**
 * Ground from left to right, with the lowest point at 0. Stretches that dry ground or a change of roughness
 * part convey each for itself. `factors` are each stretch's n over the conduit's.
 */
function wettedGround(
  points: readonly Point[],
  factors: readonly number[] | undefined,
  depth: number,
): Wetted {
  let [width, area, conveyance, partArea, partPerimeter] = [0, 0, 0, 0, 0];
  for (let k = 1; k < points.length; k++) {
    const [run, z1, z2] = [points[k][0] - points[k - 1][0], points[k - 1][1], points[k][1]];
    const [low, high] = [Math.min(z1, z2), Math.max(z1, z2)];
    if (low >= depth) continue;
    const wet = high <= depth ? 1 : (depth - low) / (high - low);
    width += wet * run;
    partArea += wet * run * (depth - low - (wet * (high - low)) / 2);
    partPerimeter += wet * Math.sqrt(run * run + (high - low) ** 2);
    const factor = factors?.[k - 1] ?? 1;
    if (k + 1 < points.length && z2 < depth && factor === (factors?.[k] ?? 1)) continue;
    if (partArea > 0) conveyance += (partArea * Math.cbrt((partArea / partPerimeter) ** 2)) / factor;
    area += partArea;
    partArea = partPerimeter = 0;
  }
  return { width, area, perimeter: area > 0 ? area / (conveyance / area) ** 1.5 : 0 };
}

function groundProfile(points: readonly Point[], factors?: readonly number[]): Profile {
  const breaks = points.map(([, level]) => level);
  return {
    height: breaks.reduce((a, b) => Math.max(a, b)),
    closed: false,
    barrels: 1,
    breaks,
    at: (depth) => wettedGround(points, factors, depth),
  };
}

function transectProfile(shape: Extract<Channel, { type: 'transect' }>, roughness: number): Profile {
  const {
    points,
    banks: [left, right] = [-Infinity, Infinity],
    bankRoughness = [roughness, roughness],
  } = shape;
  if (left > right) throw invalidArgument('banks', 'the left one first', shape.banks);
  if (shape.bankRoughness && !shape.banks) throw invalidArgument('banks', 'two stations', undefined);
  const levels = points.map(([, level]) => level);
  const [bed, top] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b)));
  const cut = points.flatMap(([x, z], k): Point[] => {
    const [x0, z0] = points[k - 1] ?? [x, z];
    const banks = [left, right].filter((bank) => bank > x0 && bank < x);
    return [
      ...banks.map((bank): Point => [bank, z0 + ((z - z0) * (bank - x0)) / (x - x0) - bed]),
      [x, z - bed],
    ];
  });
  const ground: Point[] = [[cut[0][0], top - bed], ...cut, [cut[cut.length - 1][0], top - bed]];
  const factors = ground.slice(1).map(([x, z], k) => {
    // An upright wall belongs to the water at its foot.
    const middle = x === ground[k][0] ? x + (z > ground[k][1] ? -1e-9 : 1e-9) : (x + ground[k][0]) / 2;
    return middle < left ? bankRoughness[0] / roughness : middle > right ? bankRoughness[1] / roughness : 1;
  });
  return groundProfile(ground, factors);
}

function widthsProfile(rows: readonly Point[], closed: boolean): Profile {
  if (rows[0][0] !== 0) throw invalidArgument('rows', 'a first row at a depth of 0', rows[0]);
  const wall = (side: number): Point[] => rows.map(([depth, width]) => [(side * width) / 2, depth]);
  const open = groundProfile([...wall(-1).reverse(), ...wall(1)]);
  const at = (depth: number): Wetted => {
    const wetted = open.at(depth);
    const roof = closed && depth >= open.height ? rows[rows.length - 1][1] : 0;
    return { ...wetted, perimeter: wetted.perimeter + roof };
  };
  return { ...open, closed, at };
}

export function profileOf(shape: Channel | SewerShape, roughness: number): Profile {
  if (!isChannel(shape)) return sewerProfile(shape);
  switch (shape.type) {
    case 'rectangle': {
      const { width, height, closed, walls } = shape;
      const roof = (depth: number): number => (closed && depth >= height ? width : 0);
      const at = (depth: number) => ({
        width,
        area: width * depth,
        perimeter: width + walls * depth + roof(depth),
      });
      return { height, closed, barrels: 1, breaks: [], at };
    }
    case 'trapezoid': {
      const { width, height, sideSlope } = shape;
      const [left, right] = typeof sideSlope === 'number' ? [sideSlope, sideSlope] : sideSlope;
      return groundProfile([
        [-left * height, height],
        [0, 0],
        [width, 0],
        [width + right * height, height],
      ]);
    }
    case 'widths':
      return widthsProfile(shape.rows, shape.closed);
    case 'transect':
      return transectProfile(shape, roughness);
  }
}

/** The same for a conduit whose options have not been checked yet. */
export function profileOfConduit(conduit: Extract<DrainageLink, { type: 'conduit' }>): Profile {
  try {
    return profileOf(parseOptions(shapeSchema, conduit.shape, 'shape'), conduit.roughness ?? 1);
  } catch (error) {
    const origin = originOf(conduit);
    if (!(error instanceof FreshetError && origin)) throw error;
    throw new FreshetError('INVALID_FILE', `${origin}: conduit "${conduit.name}": ${error.message}`);
  }
}
