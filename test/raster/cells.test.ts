import { expect, test } from '@jest/globals';
import { RASTER_TYPES, Raster } from '../../lib/raster/index.js';
import { box, drawn, rowsOf } from '../support/rasters.js';

const _ = NaN;
const raster = drawn([
  [4, _, 6],
  [1, 2, 3],
]);
const inUnit = (unit) => new Raster(raster.grid, raster.data, { unit });

test('coordinates lead to indices and back', () => {
  const placed = drawn(
    [
      [4, _, 6],
      [1, 2, 3],
    ],
    { x0: 100, y0: 50, dx: 2, dy: 10 },
  );
  expect([placed.cellAt(105, 61), placed.cellAt(99, 55), placed.centreOf(2, 1)]).toEqual([
    [2, 1],
    undefined,
    [105, 65],
  ]);
  expect([placed.valueAt(105, 61), placed.valueAt(103, 61), placed.valueAt(0, 0)]).toEqual([6, _, _]);
  expect(placed.bounds).toEqual({ xMin: 100, yMin: 50, xMax: 106, yMax: 70 });
});

test.each(RASTER_TYPES)('%s keeps its type through crop, mask, fill and mosaic', (type) => {
  const typed = raster.convert(type);
  const east = typed.crop({ xMin: 1.5, yMin: -9, xMax: 9, yMax: 9 });
  const west = typed.crop({ xMin: 0, yMin: 0, xMax: 1, yMax: 1 });
  const results = [
    east,
    typed.mask({ equals: [1, 6] }),
    typed.fill(9, { missing: true }),
    Raster.mosaic([east, west]),
  ];
  expect(results.map((result) => result.type)).toEqual([type, type, type, type]);
  expect(results.map(rowsOf)).toEqual([
    [
      [_, 6],
      [2, 3],
    ],
    [
      [4, _, _],
      [_, 2, 3],
    ],
    [
      [4, 9, 6],
      [1, 2, 3],
    ],
    [
      [_, _, 6],
      [1, 2, 3],
    ],
  ]);
  expect(rowsOf(typed)).toEqual(rowsOf(raster));
});

test('a new nodata is a value that no cell has, and a type is left only to lose nothing', () => {
  const bytes = Raster.fromFunction(
    { nx: 257, ny: 1, dx: 1, dy: 1, x0: 0, y0: 0 },
    (x) => Math.floor(x) % 256,
    'uint8',
  );
  expect(bytes.mask({ equals: 7 }).nodata).toBe(7);
  const full = bytes.mask({ inside: box(0, 0, 1, 1) });
  expect([full.type, full.statistics().count]).toEqual(['float32', 256]);
  const zones = raster.convert('uint8', { nodata: 0 });
  expect(rowsOf(zones.fill(0, { equals: 1 }))).toEqual([
    [4, _, 6],
    [0, 2, 3],
  ]);
  expect(rowsOf(zones.fill(0.5, { equals: 1 }))[1]).toEqual([0.5, 2, 3]);
  expect(rowsOf(zones.fill(300, { equals: 1 }))[1]).toEqual([300, 2, 3]);
});

test('arithmetic never wraps round, and never computes with nodata', () => {
  const bytes = raster.convert('uint8');
  expect(rowsOf(bytes.multiply(100).subtract(bytes))).toEqual([
    [396, _, 594],
    [99, 198, 297],
  ]);
  expect(rowsOf(raster.divide(raster.add(-2)))).toEqual([
    [2, _, 1.5],
    [-1, _, 3],
  ]);
  expect(rowsOf(raster.maximum(2).minimum(4))).toEqual([
    [4, _, 4],
    [2, 2, 3],
  ]);
  expect(rowsOf(raster.map((_value, x, y) => x + 10 * y))).toEqual([
    [15.5, _, 17.5],
    [5.5, 6.5, 7.5],
  ]);
  expect(rowsOf(raster.combine(bytes, (a, b) => (a > 2 ? b : 0)))).toEqual([
    [4, _, 6],
    [0, 0, 3],
  ]);
  expect(Raster.fromFunction(raster.grid, () => 2 ** 31 - 1, 'int32').add(2).data[0]).toBe(2 ** 31 + 1);
});

test('a sum keeps its unit, and a product does not', () => {
  expect([inUnit('ft').add(raster).unit, inUnit('ft').multiply(0.3048).unit]).toEqual(['ft', undefined]);
});

test('the tests of a condition must all pass', () => {
  const other = drawn([
    [9, 1, 0],
    [0, 2, _],
  ]);
  expect(rowsOf(raster.keep({ above: 1, atMost: 4 }))).toEqual([
    [4, _, _],
    [_, 2, 3],
  ]);
  expect(rowsOf(raster.mask({ atLeast: other }))).toEqual([
    [4, _, _],
    [_, _, 3],
  ]);
  expect(rowsOf(raster.mask({ of: other, missing: true }))).toEqual([
    [4, _, 6],
    [1, 2, _],
  ]);
  expect(rowsOf(raster.keep({ of: other, below: 1, outside: box(0, 0, 1, 1) }))).toEqual([
    [_, _, 6],
    [_, _, _],
  ]);
  expect(rowsOf(raster.fill(other, { inside: box(1, 0, 3, 2) }))).toEqual([
    [4, 1, 0],
    [1, 2, 3],
  ]);
});

test('a float32 cell of 0.1 equals 0.1 and is not above it', () => {
  const tenth = drawn([[0.1]]);
  expect([{ equals: 0.1 }, { above: 0.1 }].map((test) => tenth.keep(test).statistics().count)).toEqual([
    1, 0,
  ]);
});

test('a mask honours the holes of a polygon, and trim drops what is left empty', () => {
  const ones = drawn(Array(5).fill([1, 1, 1, 1, 1]));
  const ring = ones
    .keep({ inside: { type: 'Polygon', coordinates: [box(1, 2, 4, 5), box(2, 3, 3, 4)] } })
    .trim();
  expect(rowsOf(ring)).toEqual([
    [1, 1, 1],
    [1, _, 1],
    [1, 1, 1],
  ]);
  expect([ring.grid.x0, ring.grid.y0]).toEqual([1, 2]);
});

test.each([
  ['first', 2],
  ['last', 6],
  ['min', 1],
  ['max', 6],
  ['mean', 3],
])('where tiles overlap, %s gives %d', (overlap, value) => {
  const tiles = [drawn([[7, 2]]), drawn([[1, 9]], { x0: 1 }), drawn([[_, 6]])];
  expect(rowsOf(Raster.mosaic(tiles, { overlap }))).toEqual([[7, value, 9]]);
});

test('statistics leave out missing cells, and keep their digits on high ground', () => {
  const high = drawn(
    [
      [2, 4, 4],
      [4, _, 5],
      [5, 7, 9],
    ],
    { dx: 2, dy: 3 },
  )
    .convert('int32')
    .add(1e9);
  expect(high.statistics()).toEqual({
    count: 8,
    area: 48,
    min: 1e9 + 2,
    max: 1e9 + 9,
    mean: 1e9 + 5,
    standardDeviation: 2,
    sum: 8e9 + 40,
    volume: 48e9 + 240,
  });
  expect(raster.percentiles([0, 50, 87.5, 100])).toEqual([1, 3, 5, 6]);
  expect(drawn([[_]]).statistics()).toMatchObject({ count: 0, min: _, mean: _, volume: 0 });
});

test.each([
  [() => raster.add(drawn([[1]])), 'other: expected 3 × 2 cells of 1 × 1, from (0, 0) to (3, 2); got 1 × 1'],
  [() => raster.add('1'), 'other: expected a finite number or a raster, got "1"'],
  [() => raster.divide(0), 'other: expected a number other than 0'],
  [() => inUnit('m').subtract(inUnit('ft')), 'the units m and ft differ'],
  [() => drawn([[1]], { crs: 'EPSG:31370' }).add(drawn([[1]], { crs: 'EPSG:3812' })), 'differ'],
  [() => raster.map(() => undefined), 'result for cell (0, 0) at (0.5, 0.5): expected a number'],
  [() => raster.mask({}), 'condition: expected at least one of'],
  [() => raster.mask({ of: raster }), 'condition: expected at least one of'],
  [() => raster.mask({ abov: 1 }), 'Did you mean "above"?'],
  [() => raster.mask({ above: NaN }), 'above: expected a finite number or a raster'],
  [
    () => raster.add(0.5).convert('int16'),
    'cell (0, 0) at (0.5, 0.5): expected a whole number that fits int16',
  ],
  [() => raster.convert('int16', { nodata: 2 }), 'nodata: expected a value that cell (1, 0)'],
  [
    () => raster.crop({ xMin: 5, yMin: 0, xMax: 6, yMax: 1 }),
    'holds no cell of the raster, which reaches from (0, 0) to (3, 2)',
  ],
  [() => raster.crop({ xMin: 2, yMin: 0, xMax: 1, yMax: 1 }), 'expected xMin below xMax'],
  [() => drawn([[_]]).trim(), 'no valid cell'],
  [() => Raster.mosaic([raster, drawn([[1]], { x0: 0.5 })]), 'rasters[1]: its 1 × 1 cells'],
  [() => Raster.mosaic([]), 'at least one raster'],
  [() => raster.centreOf(3, 0), 'i: expected a whole number from 0 to 2, got 3'],
  [() => raster.valueAt([1, 1]), 'x: expected a number'],
  [() => raster.percentiles([101]), 'from 0 to 100'],
])('bad input %# is refused with its cause', (make, message) => {
  expect(make).toThrow(message);
});
