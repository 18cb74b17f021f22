import { expect, test } from '@jest/globals';
import { Drainage } from '../../lib/drainage/index.js';
import { SewerSection } from '../../lib/sewer/index.js';
import { chain, circle, manhole, outfall, pipe, tank } from '../support/networks.mjs';

const G = 9.81;
const off = (value, exact) => Math.abs(value / exact - 1);

async function ran(options, until) {
  const network = new Drainage(options);
  await network.run({ until });
  expect(Math.abs(network.balance.error)).toBeLessThan(1e-12);
  return network;
}

const sewer = (shape) => [shape, (depth) => new SewerSection(shape).at(depth)];
const SECTIONS = {
  circle: sewer(circle(1)),
  egg: sewer({ type: 'egg', height: 1 }),
  'box with a channel': sewer({ type: 'box', width: 1, height: 1, channelDiameter: 0.3 }),
  trapezoid: [
    { type: 'trapezoid', width: 1, height: 1, sideSlope: 2 },
    (depth) => ({ area: depth * (1 + 2 * depth), wettedPerimeter: 1 + 2 * depth * Math.sqrt(5) }),
  ],
};

test.each(Object.keys(SECTIONS))(
  'normal flow in a %s follows Manning, on mild and steep slopes',
  async (name) => {
    const [shape, at] = SECTIONS[name];
    for (const slope of [0.001, 0.05]) {
      for (const depth of [0.07, 0.4, 0.75]) {
        const { area, wettedPerimeter } = at(depth);
        const discharge = (area * (area / wettedPerimeter) ** (2 / 3) * Math.sqrt(slope)) / 0.013;
        const line = chain([80, 50, 120], slope, { shape }, { level: 'normal' });
        const { level, invert } = (await ran({ ...line, inflows: [{ node: 'N0', discharge }] }, 9000)).node(
          'N1',
        );
        expect(off(level - invert, depth)).toBeLessThan(0.002);
      }
    }
  },
);

test('floodplains convey apart from their channel', async () => {
  const points = [
    [0, 2],
    [0, 1],
    [10, 1],
    [10, 0],
    [12, 0],
    [12, 1],
    [22, 1],
    [22, 2],
  ];
  const shape = { type: 'transect', points, banks: [10, 12], bankRoughness: [0.06, 0.06] };
  const discharge =
    Math.sqrt(0.001) * ((3 * (3 / 4) ** (2 / 3)) / 0.03 + (2 * 5 * (5 / 10.5) ** (2 / 3)) / 0.06);
  const line = chain([200, 200], 0.001, { shape, roughness: 0.03 }, { level: 'normal' });
  const { level, invert } = (await ran({ ...line, inflows: [{ node: 'N0', discharge }] }, 30_000)).node('N1');
  expect(off(level - invert, 1.5)).toBeLessThan(0.002);
});

const AREA = Math.PI / 16;
const colebrookSpeed = (slope) => {
  const root = Math.sqrt(2 * G * 0.5 * slope);
  return -2 * root * Math.log10(0.5e-3 / (3.71 * 0.5) + 2.51e-6 / (0.5 * root));
};

test.each([
  ['Manning', {}, (0.125 ** (2 / 3) * 0.1) / 0.013],
  [
    'losses',
    { entryLoss: 0.5, exitLoss: 1, loss: 2 },
    Math.sqrt(2 / ((200 * 0.013 ** 2) / 0.125 ** (4 / 3) + 3.5 / (2 * G))),
  ],
  ['Hazen and Williams', { forceMain: { hazenWilliams: 120 } }, 0.849 * 120 * 0.125 ** 0.63 * 0.01 ** 0.54],
  ['Colebrook', { forceMain: { roughnessMm: 0.5 } }, colebrookSpeed(0.01)],
])('a full pipe follows %s in both directions', async (_, more, speed) => {
  for (const sense of [1, -1]) {
    const nodes = [outfall('a', 0, { level: 5 + sense }), outfall('b', 0.5, { level: 5 - sense })];
    const network = await ran(
      { nodes, links: [pipe('a', 'b', { length: 200, shape: circle(0.5), ...more })] },
      900,
    );
    expect(off(network.link('a-b').discharge, sense * speed * AREA)).toBeLessThan(0.002);
  }
});

test('a loop shares its flow by the conveyance of its branches', async () => {
  const network = await ran(
    {
      nodes: [manhole('a', 0, { rim: 20 }), manhole('b', 0), outfall('c', 0, { level: 3 })],
      links: [
        pipe('a', 'b', { shape: circle(0.4) }),
        pipe('b', 'a', { shape: circle(0.3), length: 400 }),
        pipe('b', 'c'),
      ],
      inflows: [{ node: 'a', discharge: 0.3 }],
    },
    3000,
  );
  expect(
    off(network.link('a-b').discharge / -network.link('b-a').discharge, 2 * (4 / 3) ** (8 / 3)),
  ).toBeLessThan(1e-3);
});

test.each([
  ['tanks', (name, initialDepth) => tank(name, 2, { initialDepth })],
  ['shafts', (name, initialDepth) => manhole(name, 0, { rim: 20, area: 2, initialDepth })],
])('a U-tube between %s keeps its period and its swing', async (_, leg) => {
  const network = new Drainage({
    nodes: [leg('a', 5.5), leg('b', 4.5)],
    links: [pipe('a', 'b', { roughness: 1e-5 })],
  });
  const period = 2 * Math.PI * Math.sqrt((100 * 2) / (2 * G * (Math.PI / 4)));
  const readings = [];
  const onRecord = ({ time }) => readings.push([time, network.node('a').level - 5]);
  await network.run({ until: 3.5 * period, everySteps: 1, onRecord });
  const falls = readings.slice(1).flatMap(([time, rise], k) => {
    const [before, was] = readings[k];
    return was > 0 && rise <= 0 ? before + ((time - before) * was) / (was - rise) : [];
  });
  expect(off((falls[3] - falls[0]) / 3, period)).toBeLessThan(0.01);
  expect(-network.node('a').level + 5).toBeGreaterThan(0.8 * 0.5);
});

test.each(['side', 'bottom'])('a tank drains through a %s orifice by Torricelli', async (position) => {
  const links = [
    { type: 'orifice', name: 'hole', from: 'tank', to: 'out', position, diameter: 0.1, coefficient: 0.6 },
  ];
  const network = await ran(
    { nodes: [tank('tank', 10, { initialDepth: 4 }), outfall('out', -1)], links },
    1200,
  );
  const centre = position === 'side' ? 0.05 : 0;
  const exact =
    centre + (Math.sqrt(4 - centre) - (0.6 * (Math.PI / 400) * Math.sqrt(2 * G) * 1200) / 20) ** 2;
  expect(Math.abs(network.node('tank').level - exact)).toBeLessThan(0.005 * 4);
});

test('a free outfall has the critical depth, and the backwater curve above it', async () => {
  const shape = { type: 'rectangle', width: 2, height: 3, walls: 0 };
  const line = chain(Array(40).fill(10), 0, { shape });
  const network = await ran(
    {
      ...line,
      inertia: 'full',
      inflows: [
        {
          node: 'N0',
          discharge: [
            [0, 0],
            [900, 2],
          ],
        },
      ],
    },
    6000,
  );
  const critical = Math.cbrt(1 / G);
  expect(off(network.node('N40').maxLevel, critical)).toBeLessThan(0.005);
  // The length of a level, wide channel between two depths.
  const reach = (y) => ((3 / 13) * y ** (13 / 3) - (0.75 / G) * y ** (4 / 3)) / 0.013 ** 2;
  expect(off(reach(network.node('N0').level) - reach(critical), 400)).toBeLessThan(0.05);
});

test('pipes of 1 m do not shorten the step', async () => {
  const inflows = [
    {
      node: 'N0',
      discharge: [
        [0, 0],
        [1800, 1.2],
        [3600, 0],
      ],
    },
  ];
  const long = await ran({ ...chain([100, 100, 102], 0.002), inflows }, 7200);
  const short = await ran({ ...chain([100, 1, 100, 1, 100], 0.002), inflows }, 7200);
  expect(short.steps).toBeLessThan(1.3 * long.steps);
  expect(7200 / short.steps).toBeGreaterThan(15);
  expect(off(short.link('N4-N5').peak, long.link('N2-N3').peak)).toBeLessThan(0.01);
});

test('a full pipe holds its own volume, unless it is to store as in SWMM', async () => {
  const filled = (surcharge) =>
    ran(
      {
        nodes: [tank('a', 2), tank('b', 2)],
        links: [pipe('a', 'b')],
        inflows: [
          {
            node: 'a',
            discharge: [
              [0, 0.01],
              [12_000, 0],
            ],
            interpolation: 'step',
          },
        ],
        surcharge,
      },
      15_000,
    );
  const rigid = await filled('rigid');
  expect(rigid.node('b').level).toBeCloseTo((120 - 25 * Math.PI) / 4, 1);
  const extran = await filled('extran');
  const width = 2 * Math.sqrt(0.96 * 0.04);
  expect(extran.node('b').level).toBeCloseTo(1 + (120 - 25 * Math.PI - 4) / (4 + 100 * width), 2);
  expect(extran.warnings.join()).toMatch(
    /EXTRAN method, full pipes stored up to 34 m³ .* "surcharge: rigid"/,
  );
  expect(rigid.warnings.join()).not.toMatch(/no room/);
});

test('still water stays still on steps, drops and adverse slopes', async () => {
  const inverts = [0, 1.3, -0.4, 1.9];
  const network = await ran(
    {
      nodes: inverts.map((invert, k) => manhole(`N${k}`, invert, { initialDepth: 2.1 - invert })),
      links: [
        pipe('N0', 'N1', { fromInvert: 0.7 }),
        pipe('N1', 'N2', { toInvert: 1.2 }),
        pipe('N2', 'N3'),
        pipe('N3', 'N0'),
      ],
    },
    3600,
  );
  for (const { peak } of network.links) expect(peak).toBeLessThan(1e-9);
});

test('a paved catchment rises as a non-linear reservoir, and sheds all but its hollows', async () => {
  const network = new Drainage({
    nodes: [outfall('out', 0)],
    rainGauges: [
      {
        name: 'g',
        mmPerHour: [
          [0, 36],
          [7200, 0],
        ],
      },
    ],
    catchments: [
      {
        name: 'c',
        outlet: 'out',
        area: 1e4,
        width: 50,
        slope: 0.01,
        paved: 1,
        smooth: 0,
        pavedRoughness: 0.02,
        pavedHollowsMm: 2,
      },
    ],
  });
  await network.run({ until: 7200 + 600 });
  expect(off(network.catchments[0].peak, 0.1)).toBeLessThan(1e-3);
  const conveyance = (50 * 0.1) / (1e4 * 0.02);
  const left = ((1e-5 / conveyance) ** -0.4 + (2 / 3) * conveyance * 600) ** -1.5;
  expect(off(network.balance.stored, 1e4 * (0.002 + left))).toBeLessThan(2e-3);
});

test.each([
  [
    { type: 'horton', initialMmPerHour: 60, finalMmPerHour: 10, decayPerHour: 3 },
    10 + (50 / 3) * (1 - Math.exp(-3)),
  ],
  [{ type: 'curve-number', curveNumber: 80 }, (200 * 63.5) / 263.5],
  // The root of F - 20 ln(1 + F / 20) = 10.
  [{ type: 'green-ampt', suctionMm: 100, conductivityMmPerHour: 10, deficit: 0.2 }, 27.15],
])('soil takes what its law says: %j', async (soil, millimetres) => {
  const catchments = [
    { name: 'c', outlet: 'out', area: 1000, paved: 0, perviousRoughness: 0, perviousHollowsMm: 0, soil },
  ];
  const network = await ran(
    { nodes: [outfall('out', 0)], rainGauges: [{ name: 'g', mmPerHour: 200 }], catchments },
    3600,
  );
  expect(off(network.balance.infiltration, millimetres)).toBeLessThan(0.005);
});
