import { expect, test } from '@jest/globals';
import { Raster } from '../../lib/index.js';
import { box, bytesOf, field, flatFlood, gridOf, largest, noise, valid } from '../support/floods.js';

test('edits apply in order, once to overlapping polygons, and leave the input alone', () => {
  const terrain = new Raster(gridOf(6, 1), Float32Array.of(100, 100, 100, 100, Number.NaN, Number.NaN));
  const strip = (from, to) => ({ type: 'Polygon', coordinates: [box(from, 0, to, 1)] });
  const edits = [
    { polygons: [strip(0, 2), strip(1, 3), strip(5, 6)], raise: 3 },
    { polygons: strip(2, 4), burn: 0.5 },
    { polygons: strip(4, 5), set: 90 },
  ];
  expect([...flatFlood({ terrain, edits }).copyTerrain().data]).toEqual([
    103,
    103,
    102.5,
    99.5,
    90,
    Number.NaN,
  ]);
  expect(terrain.data[0]).toBe(100);
});

test('missing cells are walls, also in an integer raster', async () => {
  const { grid, data } = Raster.fromFunction(gridOf(20, 10), (x) => (x > 10 && x < 11 ? -32768 : 5), 'int16');
  const flood = flatFlood({
    terrain: new Raster(grid, data, { nodata: -32768 }),
    initial: { zones: [{ polygons: box(0, 0, 5, 10), level: 6 }] },
  });
  await flood.run({ until: 300 });
  expect(flood.depth.data[9]).toBeCloseTo(0.5, 1);
  expect([flood.depth.data[10], flood.maxDepth.data[10], flood.maxDepth.data[11]]).toEqual([
    Number.NaN,
    Number.NaN,
    0,
  ]);
});

test('a domain keeps the cells inside it, holes left out', () => {
  const flood = flatFlood({ domain: { type: 'Polygon', coordinates: [box(2, 2, 12, 8), box(4, 4, 6, 6)] } });
  expect(valid(flood.depth)).toHaveLength(56);
  expect(flood.warnings).toEqual([]);
});

test('gaps inside the terrain and polygons too thin for the cells get a warning', () => {
  const terrain = field(gridOf(20, 10), (x, y) =>
    x < 2 || (x > 8 && x < 11 && y > 4 && y < 6) ? Number.NaN : 0,
  );
  const polygons = { type: 'MultiPolygon', coordinates: [[box(3, 3, 5, 5)], [box(12.6, 0, 13.4, 10)]] };
  expect(flatFlood({ terrain, edits: [{ polygons, raise: 1 }] }).warnings).toEqual([
    expect.stringContaining('edits[0].polygons: 1 of 2 polygons cover the centre of no cell'),
    expect.stringContaining('6 missing cells lie among valid ones'),
  ]);
});

test('roughness zones equal the same roughness as a raster', async () => {
  const forms = [
    {
      default: 0.05,
      zones: [
        { polygons: box(0, 0, 12, 10), value: 0.1 },
        { polygons: box(0, 0, 6, 10), value: 0.02 },
      ],
    },
    field(gridOf(20, 10), (x) => (x < 6 ? 0.02 : x < 12 ? 0.1 : 0.05)),
    0.05,
  ];
  const floods = forms.map((roughness) =>
    flatFlood({ roughness, inflows: [{ point: [1, 1], discharge: 1 }] }),
  );
  await Promise.all(floods.map((flood) => flood.run({ until: 20 })));
  expect(floods.map((flood) => bytesOf(flood).equals(bytesOf(floods[0])))).toEqual([true, true, false]);
});

test('neither 3000 m of altitude nor a far origin changes the flood', async () => {
  const floods = [
    [0, 0],
    [3000, 6e6],
  ].map(([altitude, far]) => {
    const grid = { ...gridOf(30, 20), x0: far, y0: far };
    const terrain = field(grid, (x, y) => altitude + noise(x - far, y - far) / 4 + (x - far) / 50);
    return flatFlood({
      terrain,
      inflows: [{ circle: { x: far + 25, y: far + 10, radius: 3 }, discharge: 2 }],
    });
  });
  await Promise.all(floods.map((flood) => flood.run({ until: 20 })));
  expect(largest(floods[0].depth.data.map((h, cell) => h - floods[1].depth.data[cell]))).toBeLessThan(1e-5);
});
