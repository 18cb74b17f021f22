export type Vector = [number, number, number];

/** Takes a point from one system of coordinates to another. */
export type Frame = (point: Vector) => Vector;

export const RADIANS = Math.PI / 180;

export const cross = ([a, b, c]: Vector, [x, y, z]: Vector): Vector => [
  b * z - c * y,
  c * x - a * z,
  a * y - b * x,
];

/** The sum of some vectors, each times its weight. */
export const combined = (vectors: readonly Vector[], weights: readonly number[]): Vector =>
  [0, 1, 2].map((axis) => vectors.reduce((sum, vector, at) => sum + vector[axis] * weights[at], 0)) as Vector;

export const unitVector = (vector: Vector): Vector => combined([vector], [1 / Math.hypot(...vector)]);

/** From the plane of an entity to its drawing, by the DXF reference's "arbitrary axis algorithm". */
export function planeFrame(normal: Vector): Frame {
  if (normal[0] === 0 && normal[1] === 0 && normal[2] >= 0) return (point) => point;
  const z = unitVector(normal);
  const x = unitVector(cross(Math.max(Math.abs(z[0]), Math.abs(z[1])) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], z));
  const axes = [x, cross(z, x), z];
  return (point) => combined(axes, point);
}

/** How many chords follow an arc to within 4° and a hundredth of the drawing's unit. */
function chordsFor(radius: number, sweep: number): number {
  const step = Math.min(4 * RADIANS, Math.max(Math.sqrt(0.08 / radius), 0.05 * RADIANS));
  return Math.max(Math.ceil(Math.abs(sweep) / step), 1);
}

/** Points of centre + major · cos t + minor · sin t, from t = `start` through `sweep`. */
export function arcPoints(
  centre: Vector,
  major: Vector,
  minor: Vector,
  start: number,
  sweep: number,
): Vector[] {
  const chords = chordsFor(Math.hypot(...major), sweep);
  const isWhole = Math.abs(sweep) > 2 * Math.PI - 1e-9;
  return Array.from({ length: chords + 1 }, (_, at) => {
    const angle = start + (sweep * (isWhole ? at % chords : at)) / chords;
    return combined([centre, major, minor], [1, Math.cos(angle), Math.sin(angle)]);
  });
}

/** The points between the ends of a polyline's arc. Its bulge is the tangent of a quarter of its angle. */
export function bulgePoints(from: Vector, to: Vector, bulge: number): Vector[] {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  if (Math.abs(bulge) < 1e-9 || (dx === 0 && dy === 0)) return [];
  const away = (1 / bulge - bulge) / 4;
  const centre: Vector = [from[0] + dx / 2 - dy * away, from[1] + dy / 2 + dx * away, from[2]];
  const [x, y] = [from[0] - centre[0], from[1] - centre[1]];
  return arcPoints(centre, [x, y, 0], [-y, x, 0], 0, 4 * Math.atan(bulge)).slice(1, -1);
}

const CHORDS_PER_SPAN = 16;

/** Points of a rational B-spline, by de Boor's algorithm. */
export function splinePoints(
  degree: number,
  knots: number[],
  controls: Vector[],
  weights: number[],
): Vector[] {
  const points: Vector[] = [];
  for (let span = degree; span < controls.length; span++) {
    if (knots[span + 1] <= knots[span]) continue;
    for (let step = points.length ? 1 : 0; step <= CHORDS_PER_SPAN; step++) {
      const t = knots[span] + ((knots[span + 1] - knots[span]) * step) / CHORDS_PER_SPAN;
      const net = controls.slice(span - degree, span + 1).map((control, at) => {
        const weight = weights[span - degree + at] ?? 1;
        return [...control.map((value) => value * weight), weight];
      });
      for (let level = 1; level <= degree; level++) {
        for (let at = degree; at >= level; at--) {
          const [low, high] = [knots[span - degree + at], knots[span + 1 + at - level]];
          const share = (t - low) / (high - low);
          net[at] = net[at].map((value, axis) => share * value + (1 - share) * net[at - 1][axis]);
        }
      }
      const [x, y, z, weight] = net[degree];
      points.push([x / weight, y / weight, z / weight]);
    }
  }
  return points;
}
