import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { Flood, Raster, Results, readRaster, writeRaster } from '../../lib/index.js';
import { Mesh, readMeshFile, writeMesh } from '../../lib/mesh/index.js';
import { freshet } from '../support/cli.js';
import { box, field, gridOf } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const GRID = gridOf(120, 60);
const rough = (x, y) => 0.4 * Math.sin(x / 3) * Math.cos(y / 2) + 0.3 * Math.sin(1.7 * x + 2.9 * y) - x / 100;

/** Quadrilaterals, triangles and, at its hanging nodes, pentagons. */
function mixed() {
  const mesh = Mesh.rectangular(gridOf(40, 20, 3));
  mesh.refine({ polygon: box(20, 10, 50, 40), levels: 1 });
  return mesh.refine({ polygon: box(70, 15, 100, 45), levels: 1, connectHangingNodes: false });
}
const triangles = () => Mesh.triangulate([box(0, 0, 120, 60), box(60, 25, 70, 35)], { edgeLength: 3 });

const STORMY = {
  terrain: field(GRID, rough),
  roughness: { default: 0.03, zones: [{ polygons: box(0, 0, 40, 30), value: 0.08 }] },
  initial: { zones: [{ polygons: box(0, 0, 15, 60), level: 2 }] },
  boundaries: [
    { side: 'west', type: 'discharge', value: 5 },
    {
      line: [
        [120, 0],
        [120, 30],
      ],
      type: 'free',
    },
  ],
  inflows: [
    { circle: { x: 90, y: 50, radius: 5 }, discharge: 1 },
    { point: [8, 8], discharge: -0.2 },
  ],
  rain: { mmPerHour: Raster.fromFunction(gridOf(2, 1, 60), (x) => x) },
  infiltration: { greenAmpt: { conductivity: 1e-5, suction: 0.1, moistureDeficit: 0.3 } },
  hydrographs: [
    {
      line: [
        [40, -1],
        [50, 61],
      ],
    },
  ],
  gauges: [{ x: 30.2, y: 30.2 }],
  maps: 'all',
};
const stateOf = (flood) =>
  ['depth', 'qx', 'max-speed', 'duration'].map((name) =>
    Buffer.from(flood.onFaces(name).buffer).toString('hex'),
  );

test.each([
  ['float32', 1e-6, mixed],
  ['float64', 1e-12, mixed],
  ['float32', 1e-6, triangles],
])('all sources keep the ledger in %s, on any number of threads', async (precision, tolerance, make) => {
  const [one, three] = [1, 3].map((threads) => new Flood({ ...STORMY, mesh: make(), precision, threads }));
  for (const flood of [one, three]) await flood.run({ until: 60 });
  expect(Math.abs(one.balance.error)).toBeLessThan(tolerance);
  expect(one.exchanges[0].inflow).toBeCloseTo(300, 3);
  expect(Math.min(...one.onFaces('depth'))).toBeGreaterThanOrEqual(0);
  expect(stateOf(three)).toEqual(stateOf(one));
});

test('rain falls on the true area, and a hydrograph counts what has crossed', async () => {
  const mesh = triangles();
  const wet = new Flood({ mesh, terrain: STORMY.terrain, roughness: 0.03, rain: STORMY.rain });
  await wet.run({ until: 36 });
  expect(wet.balance.rain).toBeCloseTo(1e-5 * (30 * 3600 + 90 * 3500), 1);
  const { terrain, initial } = STORMY;
  const flood = new Flood({
    mesh,
    terrain,
    roughness: 0.03,
    initial,
    hydrographs: [
      {
        line: [
          [40, -1],
          [40, 61],
        ],
      },
    ],
  });
  await flood.run({ until: 30 });
  const beyond = flood
    .onFaces('depth')
    .reduce((sum, h, face) => sum + (mesh.faceCentres.x[face] > 40 ? h * mesh.faceAreas[face] : 0), 0);
  expect(beyond).toBeGreaterThan(100);
  expect(flood.hydrographs[0].volume.at(-1)).toBeCloseTo(beyond, 2);
});

test.each([mixed, triangles])('ponds that were stirred come to rest without friction', async (make) => {
  const initial = { level: 0, zones: [{ polygons: box(20, 20, 30, 30), level: 0.001 }] };
  const flood = new Flood({ mesh: make(), terrain: STORMY.terrain, roughness: 0, initial });
  await flood.run({ until: 1500 });
  expect(Math.max(...flood.onFaces('qx').map(Math.abs))).toBeLessThan(1e-3);
});

test('uniform flow leaves at its normal depth, and the maps lie on the terrain', async () => {
  const flood = new Flood({
    mesh: Mesh.triangulate(box(0, 10, 120, 30), { edgeLength: 4 }),
    terrain: field(GRID, (x) => -x / 200),
    roughness: 0.03,
    boundaries: [
      { name: 'in', side: 'west', type: 'discharge', value: 20 },
      { side: 'east', type: 'normal-depth' },
    ],
  });
  await flood.run({ until: 900 });
  const { min, max, count } = flood.depth.statistics();
  const normal = expect.closeTo((0.03 / Math.sqrt(0.005)) ** 0.6, 1.7);
  expect([min, max, count]).toEqual([normal, normal, 120 * 20]);
  const inlet = flood.edgeFaces().features.filter(({ properties }) => properties.boundary === 'in');
  expect(
    inlet.reduce(
      (
        sum,
        {
          geometry: {
            coordinates: [a, b],
          },
        },
      ) => sum + a[1] - b[1],
      0,
    ),
  ).toBeCloseTo(20, 9);
});

test('a stopped run resumes to the same bits, with its records face by face', async () => {
  const make = () => new Flood({ ...STORMY, mesh: mixed() });
  const [whole, resumed] = [make(), make()];
  await whole.run({ until: 40, every: 10 });
  await make().run({ until: 20, every: 10, store: path('store') });
  await resumed.run({ until: 40, every: 10, store: { path: path('store'), resume: true } });
  expect(stateOf(resumed)).toEqual(stateOf(whole));
  await resumed.writeUgrid(path('flood.nc'), { store: path('store') });
  const file = await readMeshFile(path('flood.nc'));
  expect(file.times).toEqual([0, 10, 20, 30, 40]);
  expect([...(await file.read('depth', -1))]).toEqual([...whole.onFaces('depth')]);
  expect((await (await Results.open(path('store'))).read(-1)).depth.data).toEqual(whole.depth.data.slice());
});

test("a scenario takes its levels from a raster, or from the mesh's file", async () => {
  const mesh = triangles();
  await writeMesh(path('site.nc'), mesh, {
    data: { node_z: { location: 'nodes', values: mesh.x.map((x) => x / 100) } },
  });
  await writeRaster(
    path('dem.tif'),
    field(gridOf(61, 31, 2), (x) => x / 100),
  );
  for (const [name, ground] of Object.entries({ own: 'mapCellSize: 2', raster: 'terrain: dem.tif' })) {
    const file = write(
      `${name}.yaml`,
      `mesh: site.nc\n${ground}\nroughness: 0.03\ninitial: { level: 2 }\nduration: 2\noutput: { every: 0.5 }`,
    );
    expect(freshet('run', file, '--out', path(name))).toMatchObject({ status: 0 });
    const { cells, balance } = JSON.parse(readFileSync(path(name, 'summary.json'), 'utf8'));
    expect([cells, balance.stored]).toEqual([mesh.faceCount, expect.closeTo(7200 * 1.4 - 135, -0.5)]);
    expect((await readRaster(path(name, 'maps', 'max-depth.tif'))).sample([31], [31])[0]).toBeCloseTo(
      1.69,
      1,
    );
    expect(readFileSync(path(name, 'report.html'), 'utf8')).toContain(' faces, mapped at 2 × 2 m');
    expect((await readMeshFile(path(name, 'mesh-results.nc'))).times).toHaveLength(5);
  }
});

test.each([
  [{ initial: { depth: [1, 2, 3] } }, 'initial.depth: expected a value for each of'],
  [{ terrain: [1, 2, 3] }, 'a level for each of'],
  [{ terrain: field({ ...GRID, x0: 1e4 }, () => 0) }, 'no level under any face'],
  [
    {
      boundaries: [
        {
          line: [
            [30, 10],
            [30, 50],
          ],
          type: 'free',
        },
      ],
    },
    'catches no edge',
  ],
  [{ gauges: [{ x: 65, y: 30 }] }, 'is on no valid cell'],
  [{ mesh: undefined, terrain: [1] }, 'a Raster, as there is no mesh'],
])('%# is refused', (options, message) => {
  expect(() => new Flood({ mesh: triangles(), terrain: STORMY.terrain, ...options })).toThrow(message);
});
