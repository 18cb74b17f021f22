/** A height above the invert, and a distance from the axis. */
export type Vertex = readonly [height: number, halfWidth: number];

/** A circle, and which of its sides is the wall: 1 for the one away from the axis, -1 for the other. */
export interface Circle {
  centre: Vertex;
  radius: number;
  side: 1 | -1;
}

/** Part of half an outline. It never descends. */
export interface Piece {
  from: Vertex;
  to: Vertex;
  /** Straight without one. */
  circle?: Circle;
  /** Of a straight piece that stands for two unlike walls: their mean length. */
  length?: number;
}

/** The angle above the circle's centre at which it reaches a height. */
const angleAt = ({ centre, radius }: Circle, height: number): number =>
  Math.asin(Math.max(-1, Math.min(1, (height - centre[0]) / radius)));

export function halfWidthOn(circle: Circle, height: number): number {
  const [rise, { radius }] = [height - circle.centre[0], circle];
  return circle.centre[1] + circle.side * Math.sqrt(Math.max(0, (radius - rise) * (radius + rise)));
}

/** The half-width where a piece reaches a height, and the half-area and length of its part below that. */
export function measurePiece(
  piece: Piece,
  depth: number,
): { halfWidth: number; area: number; length: number } {
  const { from, to, circle } = piece;
  const top = Math.min(depth, to[0]);
  const rise = top - from[0];
  if (circle) {
    const [low, high] = [angleAt(circle, from[0]), angleAt(circle, top)];
    const sector = (circle.radius ** 2 / 2) * (high - low + (Math.sin(2 * high) - Math.sin(2 * low)) / 2);
    return {
      halfWidth: halfWidthOn(circle, top),
      area: circle.centre[1] * rise + circle.side * sector,
      length: circle.radius * (high - low),
    };
  }
  const share = to[0] > from[0] ? rise / (to[0] - from[0]) : 1;
  const halfWidth = from[1] + share * (to[1] - from[1]);
  const length = piece.length ?? Math.hypot(to[0] - from[0], to[1] - from[1]);
  return { halfWidth, area: (rise * (from[1] + halfWidth)) / 2, length: share * length };
}

export const polyline = (vertices: readonly Vertex[]): Piece[] =>
  vertices.slice(1).map((to, k) => ({ from: vertices[k], to }));

/** Douglas and Peucker's thinning. */
function thinned(vertices: readonly Vertex[], tolerance: number): Vertex[] {
  const kept = new Set([0, vertices.length - 1]);
  for (const spans = [[0, vertices.length - 1]]; spans.length > 0; ) {
    const [first, last] = spans.pop() ?? [];
    const [[h0, y0], [h1, y1]] = [vertices[first], vertices[last]];
    const chord = Math.hypot(h1 - h0, y1 - y0);
    let [farthest, distance] = [-1, tolerance];
    for (let k = first + 1; k < last; k++) {
      const off = Math.abs((h1 - h0) * (vertices[k][1] - y0) - (y1 - y0) * (vertices[k][0] - h0)) / chord;
      if (off > distance) [farthest, distance] = [k, off];
    }
    if (farthest < 0) continue;
    kept.add(farthest);
    spans.push([first, farthest], [farthest, last]);
  }
  return vertices.filter((_, k) => kept.has(k));
}

/** Vertices from invert to crown whose chords stray no further than `tolerance` from the pieces. */
export function verticesOf(pieces: readonly Piece[], tolerance: number): Vertex[] {
  const dense = pieces.flatMap(({ from, to, circle }): Vertex[] => {
    if (!circle) return [to];
    const [low, high] = [angleAt(circle, from[0]), angleAt(circle, to[0])];
    // A chord over the angle φ strays r·φ²/8. This spends a tenth of the tolerance, and thinning the rest.
    const count = Math.ceil((high - low) / Math.sqrt((0.8 * tolerance) / circle.radius));
    return Array.from({ length: count }, (_, k): Vertex => {
      const height = circle.centre[0] + circle.radius * Math.sin(low + ((high - low) * (k + 1)) / count);
      return k === count - 1 ? to : [height, halfWidthOn(circle, height)];
    });
  });
  return thinned([[0, 0], ...dense], 0.9 * tolerance);
}
