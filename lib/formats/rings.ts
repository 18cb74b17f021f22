import type { Position } from 'geojson';

/** Whether a line ends where it starts. */
export function isClosed(line: readonly Position[]): boolean {
  const [first, last] = [line[0], line[line.length - 1]];
  return line.length > 1 && first[0] === last[0] && first[1] === last[1];
}

/** The ring through some vertices, closed as GeoJSON wants it. Undefined for fewer than three corners. */
export function ringThrough(vertices: Position[]): Position[] | undefined {
  const ring = vertices.length === 0 || isClosed(vertices) ? vertices : [...vertices, [...vertices[0]]];
  return ring.length >= 4 ? ring : undefined;
}
