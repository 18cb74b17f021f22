// A small flood, and for each of its options some values that must change its answer.

import { Mesh } from '../../lib/mesh/index.js';
import { box, field, gridOf, noise } from './floods.js';

export const GRID = gridOf(40, 24);

const ground = (x, y) => 200 + noise(x, y) / 20 + (40 - x) / 100 + y / 200;
const line = (...positions) => positions;
const rising = (time, value) => line([0, 0], [time, value]);

/** A reservoir let go over rough ground, with a pool of its own further down. */
export const baseOptions = () => ({
  terrain: field(GRID, ground),
  roughness: 0.03,
  initial: {
    zones: [
      { polygons: box(0, 0, 16, 24), level: 201.6 },
      { polygons: box(34, 18, 38, 22), depth: 0.02 },
    ],
  },
  boundaries: [{ side: 'west', type: 'discharge', value: 5 }],
  gauges: [{ x: 20.5, y: 8.5 }],
  maps: ['arrival-time'],
  threads: 1,
});

export const MESH = Mesh.triangulate(box(0, 0, 40, 24), { edgeLength: 1.7 });
const GRADED = Mesh.triangulate(box(0, 0, 40, 24), {
  edgeLength: (x, y) => 0.15 + Math.hypot(x - 14, y - 12) / 6,
});
/** Rectangles, of which the first column is narrow. */
const STRETCHED = new Mesh({
  x: Array.from({ length: 41 * 25 }, (_, node) => (node % 41 === 1 ? 0.25 : node % 41)),
  y: Array.from({ length: 41 * 25 }, (_, node) => Math.floor(node / 41)),
  edgeNodes: Array.from({ length: 41 * 25 }, (_, node) => [
    ...(node % 41 < 40 ? [node, node + 1] : []),
    ...(node < 41 * 24 ? [node, node + 41] : []),
  ]).flat(),
});
export const BLOCKS = [{ polygon: line([4, 2], [32, 0], [30, 22], [6, 20]), cellSize: 2 }];

export const WALL = [{ crest: line([-1, 21.5, 201], [6, 21.5, 201]) }];

const ACROSS = line([17, -1], [22, 25]);
export const STRUCTURES = {
  levee: { line: ACROSS, crest: 200.9 },
  weir: { line: line([19, 2], [20, 12]), crest: 200.7 },
  gate: { line: ACROSS, opening: rising(4, 0.2) },
  bridge: { line: line([12, 3], [14, 20]), soffit: 200.8, deck: 201 },
  culvert: { from: [10, 6], to: [30, 18], diameter: 1, momentum: true },
  pump: { from: [8, 11.5], discharge: 0.5 },
  exchange: { from: [6, 20], to: { x: 34, y: 10, radius: 2 }, power: { coefficient: 1, exponent: 0.5 } },
  breach: { line: line([18, 6], [20, 16]), thickness: 4, sill: 199.8, duration: 1, level: 200.5 },
  building: { polygons: box(20, 10, 25, 15), height: 4, collapse: { depth: 0.2 } },
  'terrain-change': { polygons: box(6, 6, 14, 18), raise: rising(3, 0.5) },
};

const pouring = {
  zone: box(24, 4, 32, 12),
  at: 1,
  inject({ depth, terrain }) {
    for (const k of depth.data.keys()) {
      depth.data[k] += 0.1;
      terrain.data[k] -= 0.2;
    }
  },
};

const CROSSING = [
  { time: 0, x: 8, y: 10 },
  { time: 4, x: 14, y: 13, turn: 40 },
];

/** By option: a value, or by their names several. `beside` has the other options that one needs. */
export const SAMPLES = {
  terrain: { value: field(GRID, (x, y) => ground(x, y) + 0.1) },
  crs: { value: 'EPSG:32631' },
  cellSize: { values: { 'whole pixels': 8, other: 0.5 } },
  finestCellSize: {
    value: 2,
    beside: ({ mesh }) => !mesh && { cellSize: 4, finestCellSize: undefined, edits: WALL },
  },
  subgrid: { value: true, beside: ({ terrain }) => ({ terrain: terrain.resample(0.25) }) },
  edits: { value: [{ polygons: box(18, 4, 23, 14), raise: 0.5 }] },
  domain: { value: line([0, 0], [40, 0], [40, 17], [0, 24]) },
  magneticGrid: { value: { dx: 8 }, beside: () => ({ domain: line([0, 0], [40, 0], [40, 19], [0, 24]) }) },
  precision: { value: 'float64' },
  mesh: { value: Mesh.triangulate(box(0, 0, 40, 24), { edgeLength: 2.5 }) },
  mapCellSize: { value: 2 },
  blocks: { value: [{ polygon: box(8, 4, 28, 20), cellSize: 8 }] },
  initial: { value: { level: 201 } },
  roughness: { value: 0.08 },
  friction: {
    values: Object.fromEntries(
      ['strickler', 'chezy', 'colebrook', 'barr', 'bathurst', 'bathurst-colebrook'].map((law) => [law, law]),
    ),
    beside: () => ({ roughness: 2 }),
  },
  slopeCorrection: { value: true },
  wallRoughness: { value: 0.05 },
  fluid: {
    values: {
      bingham: { type: 'bingham', yieldStress: 300, viscosity: 20, density: 1600 },
      frictional: { type: 'frictional', frictionAngle: 10 },
    },
  },
  boundaries: { value: [{ side: 'all', type: 'free' }] },
  inflows: { value: [{ circle: { x: 30, y: 12, radius: 3 }, discharge: 1 }] },
  structures: {
    values: Object.fromEntries(Object.entries(STRUCTURES).map(([type, one]) => [type, [{ type, ...one }]])),
  },
  rain: {
    values: { uniform: { mmPerHour: 500 }, gridded: { mmPerHour: field(gridOf(4, 3, 11), (x) => 20 * x) } },
  },
  infiltration: {
    values: {
      constant: { mmPerHour: 500 },
      'Green-Ampt': { greenAmpt: { conductivity: 1e-4, suction: 0.1, moistureDeficit: 0.3 } },
      'initial and continuing': { initialLossMm: 5, mmPerHour: 2 },
      Horton: { horton: { initialMmPerHour: 500, finalMmPerHour: 50, decayPerHour: 4 } },
      'curve number': { curveNumber: 70 },
    },
    beside: () => ({ rain: { mmPerHour: 500 } }),
  },
  landCover: {
    values: {
      roughness: { classes: field(GRID, (x) => (x < 12 ? 10 : 30)), table: 'esa-worldcover' },
      losses: { classes: field(GRID, (x) => (x < 12 ? 10 : 30)), table: 'esa-worldcover', soil: 'B' },
    },
  },
  roofs: { value: box(20, 10, 25, 15), beside: () => ({ rain: { mmPerHour: 500 } }) },
  coriolis: { value: { latitude: 60 } },
  wind: { value: { speed: 30, direction: 45 } },
  bodyForce: { value: { y: 0.1 } },
  turbulence: {
    values: {
      constant: { type: 'constant', viscosity: 0.1, walls: 'no-slip' },
      ...Object.fromEntries(['fischer', 'smagorinsky', 'k-epsilon'].map((type) => [type, { type }])),
    },
  },
  sediment: {
    values: {
      'meyer-peter-muller': { type: 'meyer-peter-muller', diameter: 1e-3, reposeAngle: 3, floor: 200.1 },
      rickenmann: { type: 'rickenmann', diameter: 1e-2 },
      grass: { type: 'grass', coefficient: 1e-3 },
    },
  },
  secondaryFlow: { value: true },
  steepBed: { value: true },
  nonHydrostatic: { value: true },
  movingOutlines: {
    values: {
      solid: [{ polygons: box(5, 8, 11, 12), top: 203, path: CROSSING }],
      floating: [{ polygons: box(5, 8, 11, 12), draught: 0.3, path: CROSSING }],
    },
  },
  movingPatches: {
    value: [
      {
        pressure: field(gridOf(16, 20), (x, y) => 900 * Math.exp(-((x - 8) ** 2 + (y - 10) ** 2) / 16)),
        path: CROSSING,
      },
    ],
  },
  puddles: { value: { every: 0.5 } },
  injectors: { value: [pouring] },
  order: { value: 1 },
  limiter: { value: 'minmod' },
  courant: { value: 0.5 },
  step: { value: 0.02 },
  localSteps: {
    value: false,
    beside: ({ mesh, subgrid, finestCellSize, terrain }) => ({
      ...(mesh && { mesh: subgrid ? STRETCHED : GRADED }),
      ...((subgrid || finestCellSize) && {
        terrain: terrain.resample(0.25),
        boundaries: [],
        initial: { depth: 1 },
      }),
      ...(finestCellSize && {
        cellSize: 1,
        finestCellSize: 0.25,
        edits: [{ crest: line([8, 9, 201], [11, 11, 201]) }],
      }),
    }),
  },
  froudeCap: { value: 0.5 },
  gauges: { value: [{ x: 10.5, y: 8.5 }] },
  gaugeInterval: { value: 0.5 },
  hydrographs: { value: [{ line: ACROSS }] },
  maps: { value: 'all' },
  hazardTable: { value: [{ depth: 0.5 }] },
  wetDepth: { value: 0.3 },
};
