import { expect, test } from '@jest/globals';
import { breachInjector, gateInjector } from '../../lib/index.js';
import { box, bytesOf, field, flatFlood, gridOf } from '../support/floods.js';

test('injectors are called at the times and steps that they choose, sync or async', async () => {
  const [times, steps] = [[], []];
  const flood = flatFlood({
    initial: { depth: 1 },
    injectors: [
      { at: 1, inject: async ({ time }) => [{ after: 0.5 }, { at: 4 }, undefined][times.push(time) - 1] },
      { atStep: 2, inject: (now) => (steps.push(now.steps) < 3 ? { afterSteps: 5 } : undefined) },
    ],
  });
  await flood.run({ until: 10 });
  expect([times, steps]).toEqual([
    [1, 1.5, 4],
    [2, 7, 12],
  ]);
});

test('water poured on dry land flows, is in the ledger, and stays out of cells beyond the zone', async () => {
  const inject = ({ depth }) => {
    expect(depth.grid).toMatchObject({ nx: 3, ny: 3, x0: 4, y0: 4 });
    depth.data.fill(0.5);
  };
  const flood = flatFlood({
    injectors: [
      {
        at: 500,
        zone: [
          [4, 4],
          [7.2, 4],
          [4, 7.2],
        ],
        inject,
      },
    ],
  });
  await flood.run({ until: 520 });
  expect(flood.balance).toMatchObject({ inflow: 3, stored: expect.closeTo(3, 5) });
  expect(flood.depth.data[5 * 20 + 10]).toBeGreaterThan(0);
});

test('lowering a dyke lets a still lake out; gauges keep the level that they saw', async () => {
  const flood = flatFlood({
    terrain: field(gridOf(20, 10), (x) => (x > 10 && x < 11 ? 105 : 100)),
    roughness: 0.2,
    initial: { zones: [{ polygons: box(0, 0, 10, 10), level: 101 }] },
    gauges: [{ x: 10.5, y: 5 }],
    injectors: [{ at: 50, zone: box(10, 0, 11, 10), inject: ({ terrain }) => void terrain.data.fill(100) }],
  });
  await flood.run({ until: 1000 });
  expect(flood.depth.data[19]).toBeCloseTo(0.5, 1);
  expect(flood.gauges[0].maxLevel).toBeLessThan(101);
  expect(flood.copyTerrain().data[10]).toBe(100);
});

test('an inflow takes a new time table and new cells, and a boundary a new value', async () => {
  const inject = ({ inflow, setInflow, boundary, setBoundary }) => {
    const { discharge, zone } = inflow('pump');
    expect([discharge, boundary('river')]).toEqual([[[0, 1]], [[0, 0]]]);
    zone.data.fill(1);
    setInflow('pump', {
      discharge: [
        [10, 3],
        [20, 1],
      ],
      zone,
    });
    setBoundary('river', 0.5);
  };
  const flood = flatFlood({
    inflows: [{ name: 'pump', point: [1, 1], discharge: 1 }],
    boundaries: [{ name: 'river', side: 'east', type: 'discharge', value: 0 }],
    injectors: [{ at: 10, zone: box(0, 0, 4, 2), inject }],
  });
  await flood.run({ until: 20 });
  expect(flood.exchanges).toMatchObject([
    { inflow: expect.closeTo(5, 4) },
    { size: 8, inflow: expect.closeTo(30, 9) },
  ]);
});

test.each([
  [() => Promise.reject(new Error('mine')), /injector "meddler" failed at t = 2 s: mine/],
  [({ depth }) => void depth.data.fill(-1), /depth: expected 0 or more in cell \(0, 0\)/],
  [({ terrain }) => void terrain.data.fill(Number.NaN), /terrain: expected a finite number/],
  [
    ({ setInflow }) => setInflow('pump', { discharge: 0 }),
    /inflow "pump" has cell \(15, 5\).* outside the zone/,
  ],
  [({ setInflow }) => setInflow('pmup', { discharge: 0 }), /Did you mean "pump"/],
  [({ gauge }) => gauge('A'), /no gauge "A"/],
  [() => ({ at: 2 }), /not later/],
  [() => 60, /its result: expected an object/],
])('a fault (%#) stops the run and changes nothing', async (fault, message) => {
  const options = { inflows: [{ name: 'pump', point: [15, 5], discharge: 1 }] };
  const inject = (injection) => {
    injection.depth.data.fill(9);
    return fault(injection);
  };
  const [flood, untouched] = [[{ name: 'meddler', at: 2, zone: box(0, 0, 5, 5), inject }], []].map(
    (injectors) => flatFlood({ ...options, injectors }),
  );
  await expect(flood.run({ until: 5 })).rejects.toMatchObject({
    code: 'RUN_FAILED',
    message: expect.stringMatching(message),
  });
  await untouched.run({ until: 2 });
  expect(bytesOf(flood).equals(bytesOf(untouched))).toBe(true);
});

test('a breach wears down at an even pace, and raises nothing', async () => {
  const flood = flatFlood({
    terrain: field(gridOf(3, 1), (x) => [10, 6, 1][Math.floor(x)]),
    injectors: [breachInjector({ start: 100, duration: 50, sill: 2 })],
  });
  await flood.run({ until: 125.5 });
  expect([...flood.copyTerrain().data]).toEqual([6, 4, 1].map((level) => expect.closeTo(level, 4)));
  await flood.run({ until: 200 });
  expect([...flood.copyTerrain().data]).toEqual([2, 2, 1]);
});

test('a gate keeps a filling pond between its two levels', async () => {
  const gate = gateInjector({ gauge: 'pond', openAbove: 1, closeBelow: 0.7, open: 0.3, closed: 3, every: 2 });
  const flood = flatFlood({
    terrain: field(gridOf(20, 10), (x) => (x > 17 ? -5 : x > 16 ? 3 : 0)),
    roughness: 0.1,
    initial: { zones: [{ polygons: box(0, 0, 16, 10), level: 0.8 }] },
    inflows: [{ polygon: box(0, 0, 16, 10), discharge: 0.2 }],
    boundaries: [{ side: 'east', type: 'froude', value: 1 }],
    gauges: [{ name: 'pond', x: 8, y: 5 }],
    injectors: [{ ...gate, zone: box(16, 4, 17, 6) }],
  });
  await flood.run({ until: 1000, every: 2 });
  const { level } = flood.gauges[0];
  expect([Math.min(...level), Math.max(...level)]).toEqual([expect.closeTo(0.7, 1), expect.closeTo(1, 1)]);
});
