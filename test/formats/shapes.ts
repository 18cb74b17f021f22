/** Every position of a geometry, or of nested lists of them. */
export const verticesOf = (value) =>
  value.coordinates
    ? verticesOf(value.coordinates)
    : typeof value[0] === 'number'
      ? [value]
      : value.flatMap(verticesOf);

export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});

export const collection = (...features) => ({ type: 'FeatureCollection', features });

/** A square on one sloping plane; clockwise, as a shapefile winds an outer ring. */
export const square = (x, y, side) =>
  [
    [0, 0],
    [0, 1],
    [1, 1],
    [1, 0],
    [0, 0],
  ].map(([i, j]) => [x + i * side, y + j * side, (x + i * side + 2 * (y + j * side)) / 8192]);

const [X, Y] = [236_000.123456789, 147_000.987654321];

/** One collection of each kind, in Belgian Lambert 72. */
export const SAMPLES = {
  points: collection(
    feature('Point', [X, Y, 61.5], { name: 'Liège', flow: 0.1 + 0.2, count: 3 }),
    feature('Point', [X + 5, Y - 7, -0.25], { name: 'Visé; "quai"', flow: -1.5e-7, count: -40 }),
  ),
  lines: collection(
    feature('LineString', square(X, Y, 30).slice(0, 3), { name: 'levee' }),
    feature('LineString', square(X + 50, Y, 30).slice(1, 4), { name: 'wall' }),
  ),
  polygons: collection(
    feature('Polygon', [square(X, Y, 30), square(X + 5, Y + 5, 10).reverse()], { name: 'court' }),
    feature(
      'MultiPolygon',
      [[square(X + 50, Y, 5)], [square(X + 60, Y, 20), square(X + 62, Y + 2, 3).reverse()]],
      { name: 'pair' },
    ),
  ),
};
