import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Flood } from '../../lib/index.js';
import { field, G, gridOf, largest, largestGap, noise, valid } from '../support/floods.js';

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

/** `flip` swaps x and y. */
function floodOf({ nx, ny, dx, dy, relief, walls, wet, rain, side, boundary, ...options }, flip = false) {
  const grid = flip ? gridOf(ny, nx, dy, dx) : gridOf(nx, ny, dx, dy);
  const random = (valueAt) => field(grid, (x, y) => (flip ? valueAt(y, x) : valueAt(x, y)));
  const flipped = { west: 'south', south: 'west', east: 'north', north: 'east' };
  return new Flood({
    ...options,
    terrain: random((x, y) => (noise(y, x) < walls && x + y > dx + dy ? Number.NaN : relief * noise(x, y))),
    initial: { depth: random((x, y) => (noise(x + 1, y) < wet ? 2 * noise(x, y + 1) : 0)) },
    rain: { mmPerHour: rain },
    boundaries: boundary ? [{ side: flip ? flipped[side] : side, ...boundary }] : [],
  });
}

test('random problems keep depth positive and the ledger closed', async () => {
  const property = fc.asyncProperty(problem, async (given) => {
    const flood = floodOf(given);
    await flood.run({ until: 20 });
    expect(Math.min(...valid(flood.depth))).toBeGreaterThanOrEqual(0);
    expect(Math.abs(flood.balance.error)).toBeLessThan(given.precision === 'float32' ? 1e-6 : 1e-12);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('no water runs much faster than its fall can make it', async () => {
  const property = fc.asyncProperty(problem, async (given) => {
    const flood = floodOf({ ...given, boundary: undefined });
    await flood.run({ until: 20 });
    const { depth, qx, qy } = flood;
    const speeds = depth.data.map((h, cell) => (h > 0 ? Math.hypot(qx.data[cell], qy.data[cell]) / h : 0));
    // The front of a dam break as deep as the whole relief.
    expect(largest(speeds)).toBeLessThan(2 * Math.sqrt(G * (given.relief + 2)));
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

test('swapping x and y swaps the answer', async () => {
  const property = fc.asyncProperty(problem, async (given) => {
    const [plain, flipped] = [false, true].map((flip) => floodOf({ ...given, precision: 'float64' }, flip));
    await Promise.all([plain, flipped].map((flood) => flood.run({ steps: 10 })));
    const { nx, ny } = given;
    const back = plain.depth.data.map(
      (_, cell) => flipped.depth.data[Math.floor(cell / nx) + (cell % nx) * ny],
    );
    expect(largestGap(plain.depth.data, back)).toBeLessThan(1e-9);
  });
  await fc.assert(property, { seed: 3, numRuns: 100 });
});
