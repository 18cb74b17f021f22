import { expect, test } from '@jest/globals';
import { River } from '../../lib/index.js';
import { testSweeps } from '../support/compound-sweeps.js';
import { G } from '../support/floods.js';
import { between, rootOf, steadyRiver } from '../support/rivers.js';

testSweeps({ uniform: [1], weir: [2], surveyed: [7] });

/** A channel of 20 × 2 m between two floodplains of 100 m, whose walls have no friction to speak of. */
const valley = (chainage, bed, more = {}) => ({
  chainage,
  points: [0, 0, 100, 100, 120, 120, 220, 220].map((x, k) => [x, bed + [9, 2, 2, 0, 0, 2, 2, 9][k]]),
  banks: [100, 120],
  roughness: [
    [0, 0.06],
    [100, 0.03],
    [120, 0.06],
  ],
  ...more,
});

function partsAt(depth) {
  const [channel, plain] = [20 * depth, 100 * (depth - 2)];
  const [main, side] = [
    (channel * (channel / 24) ** (2 / 3)) / 0.03,
    (plain * (plain / (98 + depth)) ** (2 / 3)) / 0.06,
  ];
  const [conveyance, area] = [main + 2 * side, channel + 2 * plain];
  const moment = (power) =>
    ((main ** (power + 1) / channel ** power + (2 * side ** (power + 1)) / plain ** power) * area ** power) /
    conveyance ** (power + 1);
  return { main, side, conveyance, area, alpha: moment(2), beta: moment(1) };
}

const flowing = (sections, discharge, outlet) => ({
  reaches: [{ name: 'main', sections }],
  boundaries: between(discharge, outlet),
});

test('the coefficients, the energy and the Froude number are those of the three parts', async () => {
  const { conveyance, area, alpha, beta } = partsAt(3);
  const discharge = conveyance * Math.sqrt(0.001);
  const profile = (
    await steadyRiver(flowing([valley(0, 1), valley(1000, 0)], discharge, { type: 'normal-depth' }))
  ).profile();
  const headAt = (depth) => (partsAt(depth).alpha * (discharge / partsAt(depth).area) ** 2) / (2 * G);
  expect(profile.alpha[0] / alpha).toBeCloseTo(1, 2);
  expect(profile.beta[0] / beta).toBeCloseTo(1, 2);
  expect(profile.velocity[0]).toBeCloseTo(discharge / area, 2);
  expect(profile.energy[0]).toBeCloseTo(4 + headAt(3), 2);
  expect(profile.froude[0]).toBeCloseTo(Math.sqrt((headAt(2.99) - headAt(3.01)) / 0.02), 1.7);
});

test.each([60, 600])('%d m³/s fall freely at the depth of least energy', async (discharge) => {
  const energyAt = (depth) =>
    depth +
    (depth > 2 ? partsAt(depth).alpha / partsAt(depth).area ** 2 : (20 * depth) ** -2) *
      (discharge ** 2 / (2 * G));
  const depths = Array.from({ length: 4000 }, (_, k) => (k + 1) / 1000);
  const critical = depths.reduce((best, depth) => (energyAt(depth) < energyAt(best) ? depth : best));
  const river = await steadyRiver(
    flowing([valley(0, 0), valley(50, 0)], discharge, { type: 'froude', value: 1 }),
  );
  expect(river.profile().depth[1]).toBeCloseTo(critical, 1.7);
});

test('short floodplains lose less head, and store less', async () => {
  const lengths = { left: 200, right: 300 };
  const river = await steadyRiver(
    flowing([valley(0, 0.2, { lengths }), valley(500, 0)], 200, { type: 'level', value: 3.2 }),
  );
  const [below, share] = [partsAt(3.2), (parts) => parts.side / parts.conveyance];
  const headOf = ({ alpha, area }) => (alpha * (200 / area) ** 2) / (2 * G);
  const depth = rootOf(
    (trial) => {
      const above = partsAt(trial);
      const length = 500 - (500 * (share(above) + share(below))) / 2;
      return (
        0.2 +
        trial +
        headOf(above) -
        3.2 -
        headOf(below) -
        length * (400 / (above.conveyance + below.conveyance)) ** 2
      );
    },
    2.5,
    5,
  );
  expect(river.profile().depth[0]).toBeCloseTo(depth, 2.5);
  const lake = new River({ reaches: river.options.reaches, initial: { depth: 3 } });
  expect(lake.balance.initial).toBeCloseTo(60 * 500 + 100 * (200 + 300), 6);
});

test.each([
  ['arithmetic', (a, b) => (a + b) / 2],
  ['geometric', (a, b) => Math.sqrt(a * b)],
  ['harmonic', (a, b) => (2 * a * b) / (a + b)],
])('the friction slope can be the %s mean of two', async (frictionSlope, mean) => {
  const widths = [30, 10];
  const sections = widths.map((width, k) => ({
    chainage: 200 * k,
    roughness: 0.03,
    points: [
      [0, 9],
      [0, 0],
      [width, 0],
      [width, 9],
    ],
  }));
  const { depth, energy } = (
    await steadyRiver({ ...flowing(sections, 20, { type: 'level', value: 2 }), frictionSlope })
  ).profile();
  const [a, b] = widths.map(
    (width, k) =>
      ((0.03 * 20) / (width * depth[k]) / ((width * depth[k]) / (width + 2 * depth[k])) ** (2 / 3)) ** 2,
  );
  expect((energy[0] - energy[1]) / (200 * mean(a, b))).toBeCloseTo(1, 2);
});
