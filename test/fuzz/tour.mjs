// Small, sound uses of the public interface that reach every function of the addon.

import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CoupledFlood, Flood, PointCloud, Raster, River, runScenario, writeRaster } from 'freshet';
import { Drainage } from 'freshet/drainage';
import { drift } from 'freshet/drift';
import { SaintVenant, ShallowWater } from 'freshet/kernels';
import { CurvilinearGrid, Mesh, Mesh1d, pointsInPolygon, refinePolygon, sampleSpline } from 'freshet/mesh';
import { box } from '../cases/flume.mjs';
import { manhole, outfall, pipe, village } from '../support/networks.mjs';

export { box };

export const GRID = { nx: 8, ny: 6, dx: 1, dy: 1, x0: 0, y0: 0 };

export const slope = (crs) => Raster.fromFunction({ ...GRID, crs }, (x, y) => 1 - x / 10 + y / 50);

const section = (chainage) => ({
  chainage,
  points: [
    [0, 1],
    [0, 0],
    [1, 0],
    [1, 1],
  ],
  line: [
    [chainage, 3.5],
    [chainage, 2.5],
  ],
});

export const brook = (end = [{ end: 'downstream', type: 'level', value: 0.5 }]) =>
  new River({
    reaches: [{ name: 'brook', cellLength: 2, roughness: 0.03, sections: [0, 6].map(section) }],
    boundaries: [{ end: 'upstream', type: 'discharge', value: 1 }, ...end],
    initial: { level: 1.1 },
  });

/** A river with one of each of its works. */
function polder() {
  const crest = [
    [0, 2],
    [4, 2],
  ];
  const control = { opensAbove: 2, closesBelow: 1, openingSpeed: 1, less: 'pond' };
  const culverts = [{ shape: 'arch', width: 1, height: 1, invert: 0.5, length: 1, inlet: { chart: 41 } }];
  const breach = { station: 2, width: 1, bottom: 1, duration: 1, time: 0 };
  const gates = [{ sill: 0.5, width: 1, opening: 0.1, control }];
  return new River({
    reaches: [
      {
        name: 'main',
        roughness: 0.03,
        sections: [0, 3, 6].map((chainage) => ({
          chainage,
          banks: [1, 3],
          points: [
            [0, 2],
            [1, 1],
            [2, 0],
            [3, 1],
            [4, 2],
          ],
        })),
      },
    ],
    boundaries: [{ end: 'downstream', type: 'storage', area: 'pond' }],
    initial: { level: 1.1 },
    inflows: [{ chainage: 3, discharge: 1, joins: true }],
    storageAreas: [{ name: 'pond', area: 50, bed: 0 }],
    structures: [
      {
        type: 'crossing',
        chainage: 4,
        crest,
        culverts,
        gates,
        breach,
        rating: [
          [1, 0],
          [2, 1],
        ],
        bridges: [
          {
            soffit: [
              [1, 1.5],
              [3, 1.5],
            ],
          },
        ],
      },
    ],
    links: [
      { type: 'pump', from: 'pond', to: { chainage: 0 }, discharge: 1 },
      { type: 'connection', from: { chainage: 0 }, crest },
    ],
  });
}

const OUTLINE = box(0, 0, 8, 6);
const PATCH = box(1.5, 1.5, 5.5, 4.5);
const LINE = [
  [0.5, 2.2],
  [4, 3.1],
  [7.5, 3.3],
];
const cloud = () => new PointCloud({ x: [0, 8, 8, 0, 3], y: [0, 0, 6, 6, 2], z: [1, 2, 1, 2, 1] });
const quads = () => Mesh.rectangular(GRID);
const triangles = () => Mesh.triangulate(OUTLINE, { edgeLength: 3, breakLines: [LINE] });
const curved = () => CurvilinearGrid.rectangular(GRID);
const span = (j) => [
  { i: 0, j },
  { i: 8, j },
];

async function models(folder) {
  const water = { terrain: slope(), roughness: 0.03, initial: { level: 1 }, threads: 1, maps: 'all' };
  const fed = { rain: { mmPerHour: 9 }, boundaries: [{ side: 'east', type: 'level', value: 0.9 }] };
  const steered = {
    inflows: [{ name: 'spring', point: [1, 1], discharge: 1 }],
    injectors: [{ inject: ({ setInflow }) => setInflow('spring', { discharge: 2 }) }],
    puddles: { every: 1 },
  };
  const moving = {
    structures: [{ type: 'levee', line: LINE, crest: 0.9 }],
    turbulence: { type: 'k-epsilon' },
    sediment: { type: 'grass', coefficient: 0.01 },
  };
  await new Flood({ ...water, ...fed, ...steered, ...moving, mesh: triangles() }).run({ until: 0.5 });
  await new Flood({ ...water, blocks: [{ polygon: box(2, 2, 6, 6), cellSize: 2 }] }).run({
    until: 0.5,
    store: join(folder, 'store'),
  });
  const path = [0, 1].map((time) => ({ time, x: 3 + time, y: 3, turn: 9 * time }));
  await new Flood({
    ...water,
    nonHydrostatic: true,
    boundaries: [{ side: 'west', type: 'wave', value: 1, amplitude: 0.1, period: 3 }],
    movingOutlines: [{ polygons: PATCH, top: 2, path }],
    movingPatches: [{ pressure: slope(), stressX: slope(), path }],
  }).run({ until: 0.5 });
  await new Flood({ ...water, steepBed: true, secondaryFlow: { viscosity: 0.01 } }).run({ until: 0.5 });
  const coarse = new Flood({ ...water, ...fed, cellSize: 3, gauges: [{ x: 6, y: 2 }] });
  await coarse.run({ until: 0.5, store: join(folder, 'coarse') });
  coarse.map('max-speed');
  const yard = [
    { polygons: box(1, 1, 4, 4), raise: 9 },
    { polygons: box(2, 2, 3, 3), burn: 9 },
  ];
  const levee = {
    type: 'levee',
    line: [
      [6, -1],
      [7, 9],
    ],
    crest: [
      [0, 0],
      [1, 3],
    ],
  };
  const breach = {
    type: 'breach',
    line: [
      [6.2, 2],
      [6.7, 6],
    ],
    sill: -1,
    start: 0,
    duration: 1,
  };
  const soaking = {
    rain: { mmPerHour: 9 },
    infiltration: { curveNumber: slope().map(() => 70) },
    bodyForce: { x: slope() },
  };
  for (const cells of [{ cellSize: 4, finestCellSize: 2 }, { cellSize: 8 }])
    await new Flood({
      ...water,
      ...soaking,
      ...cells,
      edits: yard,
      inflows: [{ point: [2.4, 2.4], discharge: 0.1 }],
      structures: cells.finestCellSize ? [levee, breach] : [],
    }).run({ until: 0.5 });
  await writeRaster(join(folder, 'slope.tif'), slope());
  const scenario = { terrain: 'slope.tif', roughness: 0.03, initial: { depth: 0.1 }, duration: 1, maps: [] };
  await writeFile(join(folder, 'slope.json'), JSON.stringify({ ...scenario, output: { every: 1 } }));
  for (const again of [{ overwrite: true }, { resume: true }])
    await runScenario(join(folder, 'slope.json'), { out: join(folder, 'out'), ...again });
  const table = [
    {
      class: 1,
      roughness: [
        [0.1, 0.1],
        [0.5, 0.04],
      ],
      horton: { initialMmPerHour: 9, finalMmPerHour: 1, decayPerHour: 4 },
    },
    { class: 2, curveNumber: 80, sealed: 0.5, maxStorageMm: 9 },
  ];
  const landCover = { classes: 1, zones: [{ polygons: PATCH, class: 2 }], table };
  const rain = { frames: [0, 0.2].map((time) => ({ time, mmPerHour: slope().map(() => time + 9) })) };
  await new Flood({ ...water, landCover, rain, roofs: box(6, 1, 7, 2), maps: ['hazard-uk'] }).run({
    until: 0.5,
  });
  const rivers = [{ river: brook([]), ends: [{ end: 'downstream' }] }];
  const network = new Drainage({
    nodes: [manhole('gully', -1, { rim: 1, x: 1, y: 1 }), outfall('out', -2)],
    links: [pipe('gully', 'out')],
  });
  const inlets = [
    {
      node: 'gully',
      radius: 1,
      capacity: [
        [0.1, 0.1],
        [1, 0.2],
      ],
    },
  ];
  const drainage = { network, inlets, outfalls: [{ node: 'out', chainage: 3 }] };
  await new CoupledFlood({ ...water, rivers, drainage }).run({ until: 0.5 });
  await brook().steady();
  await polder().run({ until: 0.5 });
  const [bed, depth, qx, qy] = [0, 1, 2, 3].map(() => slope().data);
  new ShallowWater({ grid: GRID, bed, depth, qx, qy, roughness: 0.03 }).step();
  const reaches = [{ name: 'brook', roughness: 0.03, sections: [0, 6].map(section) }];
  new SaintVenant({ reaches, area: Float64Array.of(0.5, 0.2), discharge: new Float64Array(2) }).step();
  const flow = { depth: slope().add(1), qx: slope(), qy: slope() };
  for (const particle of ['tracer', 'body'])
    await drift({ flow, release: { polygon: PATCH }, count: 2, until: 1, particle });
}

function rasters() {
  slope().sample([1, 2], [1, 2]);
  slope().resample({ ...GRID, dx: 0.7 });
  for (const method of ['bilinear', 'nearest', 'volume'])
    slope('EPSG:32631').reproject('EPSG:32631', { cellSize: 1.7, method });
  for (const method of ['linear', 'cubic', 'inverse-distance', 'mean']) cloud().toRaster(GRID, { method });
  cloud().sample([1], [1]);
  cloud().nearest([1], [1], { count: 2 });
  cloud().within([1], [1], 3);
  slope().fillPolygons(PATCH.map(([x, y]) => [x, y, x]));
}

async function meshes() {
  Mesh.delaunay(OUTLINE).join(quads().translate(9, 0).rotate(0.1, [9, 0]));
  Mesh.global({ columns: 8 });
  await Mesh.rectangular({ ...GRID, crs: 'EPSG:4326' }).reproject('EPSG:32631', { onWarning() {} });
  Mesh.rectangularIn(PATCH, { cellSize: 1 });
  const { x, y, faceOffsets, faceNodes } = triangles();
  new Mesh({ x, y, faceOffsets, faceNodes }).boundaries();
  quads().refine({ polygon: PATCH }).refineCasulli().deleteIslands();
  quads().refine({ courant: { bed: slope().subtract(2), timeStep: 0.2 }, minEdgeLength: 0.4 });
  quads()
    .refine({ ridges: { terrain: slope(), tolerance: 0.1 } })
    .refine({ levels: cloud() });
  quads()
    .derefineCasulli()
    .mergeNodes({ distance: 0.1 })
    .connect(Mesh.rectangular({ ...GRID, x0: 8, dy: 0.5 }));
  quads()
    .deleteFaces({ polygon: PATCH })
    .deleteFaces({ faces: [0] })
    .deleteEdge(3)
    .deleteHangingEdges();
  quads().deleteNode(12).moveNode(0, [-1, 0]).mergeTwoNodes(1, 2);
  const grown = quads();
  grown.insertEdge(0, grown.insertNode([-1, -1]));
  grown.hangingEdges();
  const mesh = triangles().flipEdges().deleteSmallTriangles(0.1).deleteSmallFlowEdges(0.01);
  await mesh.orthogonalizeAsync();
  mesh.obtuseTriangles();
  mesh.smallFlowEdges(0.1);
  mesh.orthogonality();
  mesh.facesAt([[1, 1]]);
  mesh.edgesOfNode(0);
  for (const source of [cloud(), slope(), { x: [0, 1, 8], y: [0, 6], values: [1, 2, 3, 4, 5, 6] }])
    for (const method of [undefined, 'mean']) mesh.interpolate(source, { method });
  mesh.contacts(Mesh1d.fromLines(LINE, { edgeLength: 2 }), { type: 'single' });
  mesh.contacts(Mesh1d.fromLines(LINE), { type: 'multiple', nodes: [1], masked: 'skip' });
  pointsInPolygon(LINE, PATCH);
  refinePolygon(PATCH, { edgeLength: 1 });
}

function grids() {
  sampleSpline(LINE);
  CurvilinearGrid.fromSplines([LINE, LINE.map(([x, y]) => [x, y + 2])], { m: 4, n: 2 })
    .orthogonalize()
    .toMesh();
  CurvilinearGrid.fromCentreline(LINE, { cellLength: 2, cellWidth: 0.5, width: 2 }).smoothness('m');
  CurvilinearGrid.fromPolygon(OUTLINE, { m: 3, n: 3 });
  CurvilinearGrid.fromTriangle(OUTLINE.slice(1), { cells: [4, 4, 4] });
  curved()
    .attract({ line: span(2) })
    .mirror({ line: span(0) })
    .smooth()
    .refine({ m: 2 })
    .derefine({ m: 2 });
  curved()
    .shiftLine({ line: span(2), moves: [{ node: { i: 3, j: 2 }, to: [3, 2.2] }] })
    .insertFace([-0.5, 0.5]);
}

export async function tour(folder) {
  await models(folder);
  await new Drainage(village()).run({ steps: 3 });
  rasters();
  await meshes();
  grids();
}
