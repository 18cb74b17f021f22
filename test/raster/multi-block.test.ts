import { expect, test } from '@jest/globals';
import { MultiBlockRaster, Raster } from '../../lib/raster/index.js';
import { drawn, ringArea, rowsOf } from '../support/rasters.js';

const _ = NaN;
const coarse = () => drawn([[1, 2, 3]], { dx: 2, dy: 2 });
const fine = () =>
  drawn(
    [
      [7, 8, _],
      [5, 6, 9],
    ],
    { x0: 2 },
  );
const nested = () => new MultiBlockRaster([fine(), coarse()]);
const MERGED = [
  [1, 1, 7, 8, 3, 3],
  [1, 1, 5, 6, 9, 3],
];

test('a block is held by reference unless a copy is asked for', () => {
  const block = coarse();
  const holders = [new MultiBlockRaster([block]), new MultiBlockRaster().addBlock(block, { copy: true })];
  holders.push(new MultiBlockRaster([block], { copy: true }), holders[0].copy());
  block.data[0] = 50;
  expect(holders.map((holder) => holder.valueAt(1, 1))).toEqual([50, 1, 1, 1]);
});

test('the finest block with a value counts, and of equal ones the later', () => {
  const blocks = nested();
  expect([blocks.cellAt(3.5, 1.5), blocks.cellAt(4.5, 1.5), blocks.cellAt(9, 9)]).toEqual([
    { block: 0, i: 1, j: 1 },
    { block: 1, i: 2, j: 0 },
    undefined,
  ]);
  expect([...blocks.sample([3, 0.5, 5, 7], [1, 1, 1.5, 1])]).toEqual([6.5, 1, 3, _]);
  expect(rowsOf(blocks.merge())).toEqual(MERGED);
  expect(blocks.addBlock(drawn([[0]], { x0: 2 })).valueAt(2.5, 0.5)).toBe(0);
});

test('blocks apart merge on the finest cells, with missing ones between', () => {
  const wide = Raster.fromFunction({ nx: 10, ny: 10, dx: 1, dy: 1, x0: -1, y0: -1 }, () => 1, 'int16');
  const small = Raster.fromFunction({ nx: 5, ny: 5, dx: 0.5, dy: 0.5, x0: 15, y0: 15 }, () => 2, 'int16');
  const merged = new MultiBlockRaster([wide, small]).merge();
  expect(merged.grid).toEqual({ nx: 37, ny: 37, dx: 0.5, dy: 0.5, x0: -1, y0: -1 });
  expect([merged.type, merged.statistics().volume]).toEqual(['int16', 112.5]);
});

test('statistics and means count each place once', () => {
  const { area, volume, mean, standardDeviation } = drawn(MERGED).statistics();
  const found = nested().statistics();
  expect(found).toMatchObject({ area, volume, mean, min: 1, max: 9, count: 7 });
  expect(found.standardDeviation).toBeCloseTo(standardDeviation, 12);
  expect(rowsOf(nested().resample(2, { method: 'mean' }))).toEqual([[1, 6.5, 4.5]]);
});

test('operations work block by block', () => {
  const blocks = nested();
  expect(rowsOf(blocks.multiply(3).subtract(blocks).merge())).toEqual(
    MERGED.map((row) => row.map((v) => 2 * v)),
  );
  expect(blocks.crop({ xMin: 0, yMin: 0, xMax: 2, yMax: 2 }).blocks.map(rowsOf)).toEqual([[[1]]]);
  expect(
    blocks
      .fillLines(
        [
          [0, 0.5, 4],
          [6, 0.5, 4],
        ],
        { keep: 'above' },
      )
      .blocks.map(rowsOf),
  ).toEqual([
    [
      [7, 8, _],
      [5, 6, 9],
    ],
    [[4, 4, 4]],
  ]);
  expect([
    ...blocks.profile(
      [
        [0.5, 0.5],
        [2.5, 0.5],
      ],
      { spacing: 2 },
    ).value,
  ]).toEqual([1, 5]);
});

test('a mask does not uncover a hidden cell, nor a fill bury a block', () => {
  expect(nested().mask({ equals: 7 }).valueAt(2.5, 1.5)).toBe(_);
  expect(rowsOf(nested().fill(0, { missing: true }).merge())).toEqual(MERGED);
});

test('components, outlines and contours cross from block to block', () => {
  const blocks = new MultiBlockRaster([drawn([[1, _, 1]], { dx: 2, dy: 2 }), drawn([[3], [3]], { x0: 6 })]);
  expect(blocks.components().areas).toEqual([6, 4]);
  expect(blocks.keepComponents({ largest: 1 }).blocks.map(rowsOf)).toEqual([[[_, _, 1]], [[3], [3]]]);
  expect(blocks.outline().coordinates.flat().map(ringArea)).toEqual([6, 4]);
  expect(blocks.contours([2]).features[0].geometry.coordinates).toEqual([
    [
      [6, 1.5],
      [6, 0.5],
    ],
  ]);
});

test('contours in a coarse block do not follow its cell edges', () => {
  const slope = Raster.fromFunction({ nx: 4, ny: 1, dx: 4, dy: 4, x0: 0, y0: 0 }, (x) => x);
  const [line] = new MultiBlockRaster([slope, drawn([[0]])]).contours([7]).features[0].geometry.coordinates;
  expect(line.map(([x]) => x)).toEqual([7, 7, 7, 7]);
});

test.each([
  [() => new MultiBlockRaster([coarse(), 1]), 'rasters[1]: expected a Raster, got 1'],
  [() => new MultiBlockRaster().merge(), 'has no blocks'],
  [() => nested().add(new MultiBlockRaster([coarse(), fine()])), 'other.blocks[0]: expected 3 × 2 cells'],
  [() => nested().add(coarse()), 'other: expected 2 block(s), got 1'],
  [() => new MultiBlockRaster(['EPSG:2056', 'local'].map((crs) => drawn([[1]], { crs }))), 'differ'],
])('bad input %# is refused with its cause', (make, message) => {
  expect(make).toThrow(message);
});
