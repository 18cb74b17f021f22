import { describe, expect, test } from '@jest/globals';
import { Flood, Results } from '../../lib/index.js';
import { Mesh } from '../../lib/mesh/index.js';
import { box, bytesOf, field, gridOf, largestGap, noise } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path } = scratchFolder();

// Wide enough for two strips of the sweep, with the structures where they meet, and high enough for two bands.
const grid = gridOf(140, 64);
const ground = (x, y) => (x < 3 && y > 60 ? Number.NaN : 200 + noise(x, y) / 10 + (140 - x) / 200 + y / 100);
const line = (...positions) => positions;

const STRUCTURES = [
  { type: 'levee', line: line([112, -1], [126, 65]), crest: 201.2 },
  {
    type: 'gate',
    line: line([114.5, 10.8], [115.6, 16]),
    opening: [
      [0, 0],
      [8, 0.4],
    ],
    top: 201.4,
  },
  { type: 'bridge', line: line([100, 30], [104, 50]), soffit: 200.9, deck: 201.2 },
  { type: 'culvert', from: [110, 40], to: [130, 40], diameter: 1, momentum: true },
  { type: 'pump', from: [105, 5], discharge: 0.2, startLevel: 200.8, stopLevel: 200.6 },
  {
    type: 'exchange',
    from: [90, 60],
    to: { x: 135, y: 60, radius: 2 },
    power: { coefficient: 1, exponent: 0.5 },
  },
];
const MOVING_GROUND = [
  STRUCTURES[0],
  { type: 'breach', line: line([117, 22], [119, 32]), thickness: 3, sill: 200.1, duration: 5, level: 201 },
  { type: 'building', polygons: box(104, 20, 108, 24), height: 4, collapse: { depth: 0.5 } },
  {
    type: 'terrain-change',
    polygons: box(40, 20, 50, 40),
    raise: [
      [2, 0],
      [9, 1],
    ],
  },
];
const BLOCKS = [
  {
    polygon: [
      [10, 5],
      [135, 0],
      [130, 60],
      [20, 55],
    ],
    cellSize: 2,
  },
  { polygon: box(60, 10, 110, 40), cellSize: 4, order: 1, friction: 'chezy', roughness: 35 },
];

const SAILING = [
  { time: 1, x: 80, y: 30 },
  { time: 9, x: 104, y: 38, turn: -50 },
];

const OPTIONS = {
  structures: { structures: STRUCTURES },
  'moving ground': { structures: MOVING_GROUND },
  Barr: { friction: 'barr', roughness: 0.05, slopeCorrection: true, wallRoughness: 0.03 },
  'Bathurst-Colebrook, capped': {
    friction: 'bathurst-colebrook',
    roughness: 0.1,
    froudeCap: 0.8,
    limiter: 'minmod',
  },
  Bingham: { fluid: { type: 'bingham', yieldStress: 300, viscosity: 20, density: 1600 } },
  frictional: {
    fluid: { type: 'frictional', frictionAngle: 10, porePressure: 0.9, consolidationTime: 5 },
    order: 1,
  },
  forces: {
    coriolis: { latitude: 50 },
    wind: {
      speed: [
        [0, 0],
        [5, 30],
      ],
      direction: [
        [0, 350],
        [9, 80],
      ],
    },
    bodyForce: { x: field(grid, (_, y) => y / 1000) },
  },
  'a fixed step': { step: 0.05, limiter: 'monotonised-central' },
  puddles: { puddles: { every: 2, depth: 0.01 }, rain: { mmPerHour: 5000 } },
  Smagorinsky: { turbulence: { type: 'smagorinsky', walls: 'no-slip' }, structures: STRUCTURES },
  'k-ε': { turbulence: { type: 'k-epsilon' } },
  sediment: {
    sediment: {
      type: 'meyer-peter-muller',
      diameter: 1e-3,
      reposeAngle: 4,
      floor: field(grid, (x, y) => ground(x, y) - 0.01),
    },
    structures: STRUCTURES,
  },
  waves: {
    nonHydrostatic: true,
    structures: STRUCTURES,
    boundaries: [
      { side: 'west', type: 'wave', value: 202.2, amplitude: 0.2, period: 4 },
      { side: 'east', type: 'free' },
    ],
  },
  'things that move': {
    movingOutlines: [
      { polygons: box(74, 27, 86, 33), top: 203, path: SAILING },
      { polygons: box(60, 20, 80, 29), draught: 0.5, path: SAILING },
    ],
    movingPatches: ['pressure', 'stressY'].map((load) => ({
      [load]: field(
        { ...gridOf(30, 20, 2), x0: 50, y0: 10 },
        (x, y) => 500 * Math.exp(-((x - 80) ** 2 + (y - 30) ** 2) / 50),
      ),
      path: SAILING,
    })),
  },
  'a steep bed': { steepBed: true, structures: MOVING_GROUND },
  'secondary flow and sediment in blocks': {
    blocks: BLOCKS,
    secondaryFlow: true,
    sediment: { type: 'meyer-peter-muller', diameter: 1e-3 },
  },
  blocks: {
    blocks: BLOCKS,
    structures: [...STRUCTURES, ...MOVING_GROUND.slice(1)],
    rain: { mmPerHour: field(gridOf(7, 4, 20), (x) => x) },
    infiltration: { greenAmpt: { conductivity: 1e-5, suction: 0.1, moistureDeficit: 0.3 } },
    coriolis: { latitude: 50 },
  },
};

const mesh = Mesh.triangulate(box(0, 0, 140, 64), { edgeLength: 3 });
const { sediment } = OPTIONS.sediment;
Object.assign(OPTIONS, {
  'moving ground on a mesh': {
    mesh,
    structures: [...STRUCTURES, ...MOVING_GROUND.slice(1)],
    ...OPTIONS.forces,
  },
  'sediment and k-ε on a mesh': { mesh, sediment, ...OPTIONS['k-ε'], structures: STRUCTURES },
  'sediment and k-ε in blocks': { blocks: BLOCKS, sediment, ...OPTIONS['k-ε'], structures: STRUCTURES },
  'mud and puddles in blocks': { blocks: BLOCKS, ...OPTIONS.Bingham, ...OPTIONS.puddles },
});

const floodWith = (options) =>
  new Flood({
    terrain: field(grid, ground),
    roughness: 0.03,
    initial: { zones: [{ polygons: box(0, 0, 100, 64), level: 202.2 }] },
    boundaries: [
      { side: 'west', type: 'discharge', value: 30 },
      { side: 'east', type: 'free' },
    ],
    gauges: [{ x: 45, y: 30 }],
    gaugeInterval: 0.7,
    hydrographs: [{ line: line([70, 0], [90, 64]) }],
    maps: 'all',
    threads: 1,
    ...options,
  });

const RUN = { until: 10, every: 2.5 };
const rastersOf = (flood) =>
  Buffer.concat([
    bytesOf(flood),
    ...[
      flood.copyTerrain(),
      flood.turbulentEnergy,
      flood.eddyViscosity,
      flood.profileX,
      flood.bedPressure,
      ...flood.maps.map((name) => flood.map(name)),
    ].flatMap((raster) => (raster ? new Uint8Array(raster.data.buffer) : [])),
  ]);

describe.each(Object.entries(OPTIONS))('with %s', (name, options) => {
  test('the ledgers close in float64', async () => {
    const flood = floodWith({ ...options, precision: 'float64' });
    await flood.run({ until: 6 });
    expect(Math.abs(flood.balance.error)).toBeLessThan(1e-12);
    if (options.sediment) expect(Math.abs(flood.sedimentBalance.error)).toBeLessThan(1e-12);
  });

  test('they close in float32, and a run that is resumed on other threads ends on the same bits', async () => {
    const whole = floodWith(options);
    await whole.run(RUN);
    expect(Math.abs(whole.balance.error)).toBeLessThan(1e-6);
    if (options.sediment) expect(Math.abs(whole.sedimentBalance.error)).toBeLessThan(1e-6);

    const store = { path: path(name), resume: true };
    await floodWith(options).run({ ...RUN, steps: Math.floor(0.6 * whole.steps), store });
    const resumed = floodWith({ ...options, threads: 2 });
    await resumed.run({ ...RUN, store });
    expect(rastersOf(resumed).equals(rastersOf(whole))).toBe(true);
    for (const key of [
      'steps',
      'balance',
      'sedimentBalance',
      'exchanges',
      'gauges',
      'hydrographs',
      'failures',
    ])
      expect(resumed[key]).toEqual(whole[key]);

    const results = await Results.open(store.path);
    const level = await results.readField('level', -1);
    const expected = whole.copyTerrain().data.map((bed, cell) => bed + whole.depth.data[cell]);
    expect(largestGap(level.data, expected)).toBeLessThan(1e-4);
    await expect(floodWith({}).run({ ...RUN, store })).rejects.toThrow('the set-up has changed');
  });
});
