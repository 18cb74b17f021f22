import { errorOver, RASTER } from './cells.mjs';
import { field, G, solve, valueAt, within } from './flume.mjs';
import { atMost, largest } from './scores.mjs';

const VISCOSITY = 1e-6;

/** The depth half-way down a long plane, at a unit discharge. */
async function normalDepth(
  cells,
  options,
  q,
  slope,
  { cell = 5, until = 3000, outlet = 'normal-depth' } = {},
) {
  const flood = cells.flood({
    terrain: field(cells.gridOf(100, 1, cell), (x) => -slope * x),
    boundaries: [
      { side: 'west', type: 'unit-discharge', value: q },
      { side: 'east', type: outlet },
    ],
    ...options,
  });
  await flood.run({ until });
  return valueAt(flood.depth, 60 * cell, 0);
}

// Each gives 1 / √f from the depth, the roughness height and the Reynolds number.
const colebrook = (h, k, re) => solve((x) => x + 2 * Math.log10(k / (14.84 * h) + (2.51 * x) / re), 0.1, 30);
const barr = (h, k, re) =>
  -2 *
  Math.log10(
    (4.518 * Math.log10(re / 7)) / (re * (1 + (re ** 0.52 * (k / (4 * h)) ** 0.7) / 29)) + k / (14.84 * h),
  );
const bathurst = (h, k) => -1.987 * Math.log10(k / (5.15 * h));

async function byDarcy(cells, quantity, friction, law, roughness, q, slope, settings) {
  const exact = solve(
    (h) => law(h, roughness, (4 * q) / VISCOSITY) * Math.sqrt(8 * G * h ** 3 * slope) - q,
    0.25 * roughness,
    20,
  );
  return within(quantity, await normalDepth(cells, { friction, roughness }, q, slope, settings), exact);
}

async function laws(cells) {
  const small = { cell: 0.5, until: 2000 };
  const film = await normalDepth(cells, { friction: 'colebrook', roughness: 0 }, 2e-5, 0.01, small);
  return [
    within(
      'Strickler',
      await normalDepth(cells, { friction: 'strickler', roughness: 30 }, 2, 0.002),
      (2 / (30 * 0.002 ** 0.5)) ** 0.6,
    ),
    within(
      'Chézy',
      await normalDepth(cells, { friction: 'chezy', roughness: 40 }, 2, 0.002),
      (2 / (40 * 0.002 ** 0.5)) ** (2 / 3),
    ),
    await byDarcy(cells, 'Colebrook, rough', 'colebrook', colebrook, 0.05, 2, 0.002),
    await byDarcy(cells, 'Colebrook, smooth', 'colebrook', colebrook, 0, 0.005, 0.001, small),
    within('Colebrook, laminar film', film, Math.cbrt((3 * VISCOSITY * 2e-5) / (G * 0.01))),
    await byDarcy(cells, 'Barr, transitional', 'barr', barr, 2e-4, 0.01, 0.001, small),
    await byDarcy(cells, 'Bathurst', 'bathurst', bathurst, 0.4, 0.5, 0.02),
    await byDarcy(cells, 'Bathurst-Colebrook, deep', 'bathurst-colebrook', colebrook, 0.02, 2, 0.002),
    await byDarcy(cells, 'Bathurst-Colebrook, shallow', 'bathurst-colebrook', bathurst, 0.4, 0.5, 0.02),
  ];
}

async function surfaces(cells) {
  const [n, walls, q] = [0.02, 0.04, 2];
  const narrow = solve(
    (h) => 0.002 - (q / h) ** 2 * (n ** 2 / h ** (4 / 3) + (2 * walls ** 2) / (2 * h ** (1 / 3))),
    0.1,
    20,
  );
  const flood = { roughness: n, wallRoughness: walls, initial: { depth: narrow } };
  const steep = await normalDepth(cells, { roughness: 0.2, slopeCorrection: true }, 0.05, 0.6, {
    until: 1000,
    outlet: 'free',
  });
  const boundaries = [
    { side: 'west', type: 'unit-discharge', value: q },
    { side: 'east', type: 'depth', value: narrow },
  ];
  return [
    within(
      'between rough walls',
      await normalDepth(cells, { ...flood, boundaries }, q, 0.002, { cell: 2, until: 2000 }),
      narrow,
    ),
    within('on a slope of 60 %, corrected', steep, ((0.2 * 0.05 * (1 + 0.36) ** 0.25) / 0.6 ** 0.5) ** 0.6),
  ];
}

const MUD = { type: 'bingham', yieldStress: 200, viscosity: 300, density: 1800 };

async function binghamSheet(cells) {
  const [q, slope, weight] = [0.05, 0.1, MUD.density * G];
  const carried = (h) => {
    const plug = MUD.yieldStress / (weight * h * slope);
    return ((weight * slope * h ** 3) / (3 * MUD.viscosity)) * (1 - 1.5 * plug + 0.5 * plug ** 3);
  };
  const depth = await normalDepth(cells, { roughness: 0, fluid: MUD }, q, slope, {
    cell: 0.5,
    until: 1200,
    outlet: 'free',
  });
  return [
    within(
      'normal depth',
      depth,
      solve((h) => carried(h) - q, MUD.yieldStress / (weight * slope), 5),
    ),
  ];
}

/** A block let go on a level floor ends as the parabola of Nye (1952), whose bed stress is the yield stress. */
async function binghamSlump(cells) {
  const grid = cells.gridOf(160, 1, 0.05);
  const flood = cells.flood({
    terrain: field(grid, () => 0),
    roughness: 0,
    fluid: MUD,
    initial: { depth: field(grid, (x) => (x < 2 ? 0.6 : 0)) },
  });
  await flood.run({ until: 3000 });
  const scale = (2 * MUD.yieldStress) / (MUD.density * G);
  const reach = ((1.5 * 1.2) / Math.sqrt(scale)) ** (2 / 3);
  const exact = (x) => Math.sqrt(scale * Math.max(reach - x, 0));
  return [atMost('L1 error of the final profile', errorOver(cells.cellsOf(flood, 'depth'), exact), 2, '%')];
}

/** A sheet of debris slides uphill to a stop, and a heap that is flatter than its angle stays. */
async function frictionalSlide(cells) {
  const grid = cells.gridOf(200, 1, 1);
  const fluid = { type: 'frictional', frictionAngle: 30, porePressure: 0.5 };
  const sheet = cells.flood({
    terrain: field(grid, (x) => 0.1 * x),
    roughness: 0,
    fluid,
    initial: { depth: 1, qx: 8 },
  });
  await sheet.run({ until: 1 });
  const slowing = 8 - valueAt(sheet.qx, 100, 0);
  await sheet.run({ until: 60 });
  const [stopped] = [sheet.depth.data.slice()];
  await sheet.run({ until: 120 });
  return [
    within('deceleration', slowing, G * (0.1 + 0.5 * Math.tan(Math.PI / 6))),
    atMost(
      'movement of the deposit in a minute',
      largest(stopped.map((depth, k) => depth - sheet.depth.data[k])),
      1e-6,
      'm',
    ),
  ];
}

export const casesOn = (cells) => [
  { name: 'Normal depth by each friction law', measure: () => laws(cells) },
  { name: 'Normal depth with the friction of other surfaces', measure: () => surfaces(cells) },
  { name: 'Bingham sheet on a slope', measure: () => binghamSheet(cells) },
  { name: 'Bingham slump', measure: () => binghamSlump(cells) },
  { name: 'Frictional slide', measure: () => frictionalSlide(cells) },
];

export default casesOn(RASTER);
