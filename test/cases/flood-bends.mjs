import { Flood } from 'freshet';
import { meanOver, RASTER } from './cells.mjs';
import { field, G, gridOf, within } from './flume.mjs';

const N = 0.025;

/** s over u in uniform flow, with the viscosity κ u* h / 6 or a given one. */
function uniformShear(depth, speed, viscosity) {
  const friction = (G * N * N) / Math.cbrt(depth);
  const mixing = viscosity ?? (0.41 * Math.sqrt(friction) * speed * depth) / 6;
  return { friction, share: (friction * speed * depth) / (4 * mixing) };
}

async function straight(cells) {
  const scores = [];
  for (const viscosity of [undefined, 0.02]) {
    const depth = ((N * 2) / Math.sqrt(1e-3)) ** 0.6;
    const flood = cells.flood({
      terrain: field(cells.gridOf(60, 5, 4), (x) => -1e-3 * x),
      roughness: N,
      secondaryFlow: { viscosity },
      initial: { depth: 1.2 * depth },
      boundaries: [
        { side: 'west', type: 'unit-discharge', value: 2 },
        { side: 'east', type: 'normal-depth', value: 1e-3 },
      ],
    });
    await flood.run({ until: 900 });
    const middle = (name) => meanOver(cells.cellsOf(flood, name).filter(({ x }) => x > 60 && x < 160));
    const name = viscosity ? 'with a given viscosity: ' : '';
    const { share } = uniformShear(depth, 2 / depth, viscosity);
    scores.push(
      within(`${name}depth, against Manning's`, middle('depth'), depth, 0.5),
      within(`${name}surface less mean velocity`, middle('profileX'), (share * 2) / depth),
    );
  }
  return scores;
}

const [DEPTH, SPEED] = [0.25, 0.5];

const radiusOf = ({ x, y }) => Math.hypot(x - 62, y - 62);

/** A bend with no end: a ring 24 m wide round a radius of 48 m, in which a force stands for the slope. */
export function ring(options) {
  const grid = gridOf(124, 124);
  const round = (size, axis) =>
    field(grid, (x, y) => (size * (axis === 'x' ? 62 - y : x - 62)) / radiusOf({ x, y }));
  const push = (G * (N * SPEED) ** 2) / DEPTH ** (4 / 3);
  return new Flood({
    terrain: field(grid, (x, y) => (Math.abs(radiusOf({ x, y }) - 48) < 12 ? 0 : Number.NaN)),
    roughness: N,
    secondaryFlow: true,
    initial: {
      depth: field(grid, (x, y) => DEPTH + (SPEED ** 2 / G) * Math.log(Math.max(radiusOf({ x, y }), 9) / 48)),
      qx: round(DEPTH * SPEED, 'x'),
      qy: round(DEPTH * SPEED, 'y'),
    },
    bodyForce: { x: round(push, 'x'), y: round(push, 'y') },
    ...options,
  });
}

/** Along the middle of the ring. The surface runs outwards at 2/3 r² (1 - r) u h / (cf R), where r is s / u. */
export function crossCurrent(flood, viscosity, radius = 48) {
  const { depth, qx, qy, profileX, profileY } = flood;
  const cells = RASTER.cellsOf(flood, 'depth')
    .map((cell, k) => {
      const [h, r] = [depth.data[k], radiusOf(cell)];
      const speed = Math.hypot(qx.data[k], qy.data[k]) / h;
      const { friction, share } = uniformShear(h, speed, viscosity);
      const exact = ((2 / 3) * share ** 2 * (1 - share) * speed * h) / (friction * r);
      const found = (profileX.data[k] * (cell.x - 62) + profileY.data[k] * (cell.y - 62)) / r;
      return { ...cell, exact, found, speed, friction, turn: exact / ((1 - share) * speed) };
    })
    .filter((cell) => Math.abs(radiusOf(cell) - radius) < 2);
  return (part) => meanOver(cells, part);
}

async function bend() {
  const scores = [];
  for (const viscosity of [undefined, 0.001]) {
    const flood = ring({ secondaryFlow: { viscosity } });
    await flood.run({ until: 80 });
    const mean = crossCurrent(flood, viscosity);
    const name = `${viscosity ? 'with a given viscosity: ' : ''}cross-current at the surface`;
    scores.push(
      within(
        name,
        mean(({ found }) => found),
        mean(({ exact }) => exact),
        5,
      ),
    );
  }
  return scores;
}

/** So little moves that the bed stays flat. What crosses the middle settles in the inner half. */
async function turnedLoad() {
  const flood = ring({ sediment: { type: 'grass', coefficient: 1e-5, porosity: 0 } });
  const inner = () =>
    RASTER.cellsOf(flood, 'depth').reduce(
      (sum, cell, k) => (radiusOf(cell) < 48 && cell.value > 0 ? sum + change.data[k] : sum),
      0,
    );
  await flood.run({ until: 60 });
  let change = flood.bedChange();
  const before = inner();
  await flood.run({ until: 80 });
  change = flood.bedChange();
  const inwards = crossCurrent(flood)(({ speed, turn }) => 1e-5 * speed ** 3 * Math.sin(Math.atan(turn)));
  return [
    within('bed load that crosses to the inner half', (inner() - before) / 20, 2 * Math.PI * 48 * inwards, 5),
  ];
}

export const casesOn = (cells) => [
  { name: 'Straight channel, with secondaryFlow', measure: () => straight(cells) },
];

export default [
  ...casesOn(RASTER),
  {
    name: 'Long bend, with secondaryFlow',
    measure: async () => [...(await bend()), ...(await turnedLoad())],
  },
];
