import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Flood } from '../../lib/index.js';
import { Mesh } from '../../lib/mesh/index.js';
import { box, field, G, gridOf, largest, largestGap, noise, valid } from '../support/floods.js';

test.each([1, 2])('ripples die down in frictionless ponds a few cells wide, at order %d', async (order) => {
  // Long cells put the whole Courant number in one direction.
  const grid = gridOf(2000, 1, 2, 1000);
  const flood = new Flood({
    terrain: field(grid, (x, y) => 5 * noise(x, y)),
    initial: { level: field(grid, (x, y) => 3.3 + 0.01 * noise(y, x)) },
    roughness: 0,
    order,
  });
  await flood.run({ until: 1000 });
  expect(largest(flood.qx.data)).toBeLessThan(2e-3);
});

/** The project `validation` runs this file too, with all trials. */
const trials = (all) => (globalThis.IS_THOROUGH ? all : all / 5);

const side = fc.constantFrom('west', 'east', 'south', 'north');
const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
const boundary = fc.oneof(
  fc.record({ type: fc.constantFrom('level', 'outflow-level', 'depth', 'froude'), value: between(0, 3) }),
  fc.record({ type: fc.constantFrom('discharge', 'unit-discharge'), value: between(-2, 2) }),
  fc.record({ type: fc.constant('free') }),
);
const problem = fc.record({
  nx: fc.integer({ min: 1, max: 40 }),
  ny: fc.integer({ min: 1, max: 40 }),
  dx: between(0.5, 5),
  dy: between(0.5, 5),
  relief: fc.constantFrom(0, 0.1, 2, 20),
  walls: fc.constantFrom(0, 0.2),
  wet: between(0, 1),
  roughness: fc.constantFrom(0, 0.01, 0.1),
  rain: fc.constantFrom(0, 500),
  order: fc.constantFrom(1, 2),
  precision: fc.constantFrom('float32', 'float64'),
  side,
  boundary,
});

/** How each symmetry moves a side, and a place on a grid of the given width and height. Each undoes itself. */
const SYMMETRIES = {
  none: { sides: {}, move: (i, j) => [i, j] },
  'swapping x and y': {
    sides: { west: 'south', south: 'west', east: 'north', north: 'east' },
    move: (i, j) => [j, i],
  },
  'mirroring east and west': { sides: { west: 'east', east: 'west' }, move: (i, j, nx) => [nx - 1 - i, j] },
  'mirroring north and south': {
    sides: { north: 'south', south: 'north' },
    move: (i, j, _, ny) => [i, ny - 1 - j],
  },
};

function floodOf(
  { nx, ny, dx, dy, relief, walls, wet, rain, side, boundary, more, ...options },
  symmetry = 'none',
) {
  const { sides, move } = SYMMETRIES[symmetry];
  const grid = symmetry.startsWith('swap') ? gridOf(ny, nx, dy, dx) : gridOf(nx, ny, dx, dy);
  const random = (valueAt) =>
    field(grid, (x, y) => {
      const [i, j] = move(Math.floor(x / grid.dx), Math.floor(y / grid.dy), nx, ny);
      return valueAt((i + 0.5) * dx, (j + 0.5) * dy);
    });
  return new Flood({
    ...options,
    ...more?.(grid),
    terrain: random((x, y) => (noise(y, x) < walls && x + y > dx + dy ? Number.NaN : relief * noise(x, y))),
    initial: { depth: random((x, y) => (noise(x + 1, y) < wet ? 2 * noise(x, y + 1) : 0)) },
    rain: { mmPerHour: rain },
    boundaries: boundary ? [{ side: sides[side] ?? side, ...boundary }] : [],
  });
}

const outline = ({ nx, ny, dx, dy }) => box(0, 0, nx * dx, ny * dy);
const across = ({ nx, ny, dx, dy }) => [
  [0.4 * nx * dx, -dy],
  [0.6 * nx * dx, (ny + 1) * dy],
];

/** Further options, for a grid. */
const MORE = {
  'nothing more': () => ({}),
  blocks: (grid) => ({ blocks: [{ polygon: outline(grid), cellSize: 2 * grid.dx, edge: 'fine' }] }),
  triangles: (grid) => ({
    mesh: Mesh.triangulate(outline(grid), { edgeLength: 2 * Math.max(grid.dx, grid.dy) }),
  }),
  'a levee': (grid) => ({ structures: [{ type: 'levee', line: across(grid), crest: 1 }] }),
  infiltration: () => ({
    infiltration: { greenAmpt: { conductivity: 1e-3, suction: 0.1, moistureDeficit: 0.3 } },
  }),
  wind: () => ({ wind: { speed: 20, direction: 30 }, coriolis: { latitude: 50 } }),
  turbulence: () => ({ turbulence: { type: 'smagorinsky' } }),
  debris: () => ({ fluid: { type: 'frictional', frictionAngle: 15 } }),
  mud: () => ({ fluid: { type: 'bingham', yieldStress: 100, viscosity: 5, density: 1600 } }),
};

test.each(Object.keys(MORE))(
  'random problems with %s keep depth positive and the ledger closed',
  async (name) => {
    const isPlain = name === 'nothing more';
    const property = fc.asyncProperty(problem, async (given) => {
      const room = isPlain ? {} : { nx: given.nx + 6, ny: given.ny + 6, walls: 0 };
      const flood = floodOf({ ...given, ...room, more: MORE[name] });
      await flood.run({ until: 20 });
      const depths = valid(flood.depth);
      expect(depths.length).toBe(valid(flood.copyTerrain()).length);
      expect(Math.min(...depths)).toBeGreaterThanOrEqual(0);
      expect(Math.abs(flood.balance.error)).toBeLessThan(given.precision === 'float32' ? 1e-6 : 1e-12);
    });
    await fc.assert(property, { seed: 1, numRuns: trials(isPlain ? 300 : 60) });
  },
);

test.each(['nothing more', 'mud', 'debris'])(
  'with %s, nothing runs much faster than its fall can make it',
  async (name) => {
    const property = fc.asyncProperty(problem, async (given) => {
      const flood = floodOf({ ...given, boundary: undefined, more: MORE[name] });
      // The front of a dam break as deep as the whole relief. The first splash may overshoot it.
      const front = 2 * Math.sqrt(G * (given.relief + 2));
      for (const [until, most] of [
        [1, 1.5 * front],
        [20, front],
      ]) {
        await flood.run({ until });
        const { depth, qx, qy } = flood;
        const speeds = depth.data.map((h, cell) =>
          h > 0 ? Math.hypot(qx.data[cell], qy.data[cell]) / h : 0,
        );
        expect(largest(speeds)).toBeLessThan(most);
      }
    });
    await fc.assert(property, { seed: 2, numRuns: trials(300) });
  },
);

test.each(Object.keys(SYMMETRIES).slice(1))('%s does the same to the answer', async (symmetry) => {
  const property = fc.asyncProperty(problem, async (given) => {
    const [plain, moved] = ['none', symmetry].map((one) => floodOf({ ...given, precision: 'float64' }, one));
    await Promise.all([plain, moved].map((flood) => flood.run({ steps: 10 })));
    const { nx, ny } = given;
    const back = plain.depth.data.map((_, cell) => {
      const [i, j] = SYMMETRIES[symmetry].move(cell % nx, Math.floor(cell / nx), nx, ny);
      return moved.depth.data[i + j * moved.grid.nx];
    });
    expect(largestGap(plain.depth.data, back)).toBeLessThan(1e-9);
  });
  await fc.assert(property, { seed: 3, numRuns: trials(100) });
});
