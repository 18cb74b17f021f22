import { FreshetError } from '../core/index.js';
import { between, newDoubles, type Position, planDistance, type Rings } from '../geometry/index.js';
import { addon } from '../native/index.js';
import { runsInPolygon } from './cover.js';
import { centreX, centreY, describeCell, type Grid } from './grid.js';
import { cellsAlong } from './line-cells.js';
import { scatterSettings } from './scatter.js';

type Method = 'nearest' | 'linear' | 'cubic';

/** Indices of cells, and a height for each. */
export interface Heights {
  cells: ArrayLike<number>;
  heights: ArrayLike<number>;
}

const columnsOf = (positions: readonly Position[]): Float64Array[] =>
  [0, 1, 2].map((axis) => Float64Array.from(positions, (position) => position[axis]));

const keyOf = (position: Position): string => `${position[0]} ${position[1]}`;

/** The vertices of some rings, without the one that closes a ring by repeating its first. */
const verticesOf = (rings: Rings): Position[] =>
  rings.flatMap((ring) => (String(ring[0]) === String(ring.at(-1)) ? ring.slice(0, -1) : ring));

/**
 * The vertices of a polygon, and enough points on its edges for the Delaunay triangles to follow these.
 * Otherwise the far bank of a bend could lend its height across the outside of the polygon.
 */
function conformingVertices(rings: Rings, shortest: number): Position[] {
  const vertices = verticesOf(rings);
  let edges = rings.flatMap((ring) => ring.map((from, k) => [from, ring[(k + 1) % ring.length]]));
  for (;;) {
    const [x, y] = columnsOf(vertices);
    const corners = addon().triangulate(x, y);
    const keys = vertices.map(keyOf);
    const sides = new Set<string>();
    for (let k = 0; k < corners.length; k++) {
      sides.add(`${keys[corners[k]]} ${keys[corners[k % 3 === 2 ? k - 2 : k + 1]]}`);
    }
    const isSide = (a: Position, b: Position): boolean => sides.has(`${keyOf(a)} ${keyOf(b)}`);
    const count = vertices.length;
    edges = edges.flatMap(([a, b]) => {
      if (isSide(a, b) || isSide(b, a) || planDistance(a, b) <= shortest) return [[a, b]];
      const middle = between(a, b, 0.5);
      vertices.push(middle);
      return [
        [a, middle],
        [middle, b],
      ];
    });
    if (vertices.length === count) return vertices;
  }
}

/** Heights at the centres inside a polygon, from the vertices of all its rings. */
export function heightsUnder(grid: Grid, rings: Rings, method: Method): Heights {
  const runs = runsInPolygon(grid, rings);
  const count = runs.reduce((sum, [from, to]) => sum + to - from, 0);
  const [cells, xs, ys, heights] = [0, 1, 2, 3].map(() => newDoubles(count, `filling ${count} cells`));
  if (count === 0) return { cells, heights };
  let n = 0;
  for (const [from, to] of runs) {
    for (let cell = from; cell < to; cell++, n++) {
      cells[n] = cell;
      xs[n] = centreX(grid, cell % grid.nx);
      ys[n] = centreY(grid, Math.floor(cell / grid.nx));
    }
  }
  const shortest = Math.min(grid.dx, grid.dy) / 4;
  const [x, y, z] = columnsOf(method === 'nearest' ? verticesOf(rings) : conformingVertices(rings, shortest));
  addon().interpolateScattered(x, y, z, scatterSettings({ method }), heights, xs, ys);
  const lost = heights.findIndex(Number.isNaN);
  if (lost < 0) return { cells, heights };
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `polygons: no height follows for ${describeCell(grid, cells[lost])}`,
  );
}

/**
 * The slope at each vertex of the cubic that never overshoots them (Fritsch and Butland 1984). The ends, and
 * both sides of a vertical step, take the slope of their own segment.
 */
function monotoneSlope(line: readonly Position[], segment: number, end: 0 | 1): number {
  const measure = (k: number): number[] => {
    const length = line[k] && line[k + 1] ? planDistance(line[k], line[k + 1]) : 0;
    return [length, length && (line[k + 1][2] - line[k][2]) / length];
  };
  const [length, slope] = measure(segment);
  const [otherLength, otherSlope] = measure(segment + 2 * end - 1);
  if (otherLength === 0) return slope;
  if (slope * otherSlope <= 0) return 0;
  const [own, other] = [length + 2 * otherLength, otherLength + 2 * length];
  return (own + other) / (own / slope + other / otherSlope);
}

function heightOn(line: readonly Position[], segment: number, t: number, method: Method): number {
  const [from, to] = [line[segment][2], line[segment + 1][2]];
  if (method === 'nearest') return t <= 0.5 ? from : to;
  const straight = from + t * (to - from);
  if (method === 'linear') return straight;
  const length = planDistance(line[segment], line[segment + 1]);
  const excess = (end: 0 | 1): number => monotoneSlope(line, segment, end) * length - (to - from);
  return straight + t * (1 - t) * ((1 - t) * excess(0) - t * excess(1));
}

/** Heights for the cells along a line: that of the line where it is nearest to each centre. */
export function heightsAlong(grid: Grid, line: readonly Position[], width: number, method: Method): Heights {
  const feet = cellsAlong(grid, line, width / 2);
  const heights = Array.from(feet.values(), ({ segment, share }) => heightOn(line, segment, share, method));
  return { cells: [...feet.keys()], heights };
}
