import { Flood } from 'freshet';
import { field, G, gridOf, valueAt, within } from './flume.mjs';

const radians = (degrees) => (degrees * Math.PI) / 180;

/** 2 m²/s down a plane, which falls towards a bearing from the x axis. It enters a fifth too deep. */
export async function downChute(degrees, bearing = 0, { bumps = () => 0, ...options } = {}) {
  const [angle, x, y] = [radians(degrees), Math.cos(radians(bearing)), Math.sin(radians(bearing))];
  const normal = ((0.03 * 2) / Math.sqrt(Math.sin(angle))) ** 0.6;
  const exact = normal / Math.cos(angle);
  const grid = gridOf(100, bearing ? 80 : 1, 0.5);
  const entering = (side, share) => ({ side, type: 'unit-discharge', value: 2 * share, depth: 1.2 * exact });
  const flood = new Flood({
    terrain: field(grid, (a, b) => 100 - Math.tan(angle) * (a * x + b * y) + bumps(a, b)),
    roughness: 0.03,
    steepBed: true,
    boundaries: [
      entering('west', x),
      { side: 'east', type: 'free' },
      ...(bearing ? [entering('south', y), { side: 'north', type: 'free' }] : []),
    ],
    ...options,
  });
  await flood.run({ until: 20 });
  const at = (raster) => valueAt(raster, 45, bearing ? 32 : 0.25);
  return { flood, at, exact, head: normal * Math.cos(angle) };
}

async function chute() {
  const scores = [];
  for (const [degrees, bearing] of [[45], [20], [60], [45, 35]]) {
    const { flood, at, exact, head } = await downChute(degrees, bearing);
    // Towards a bearing the flow that enters square to each side has to turn, so it goes by the discharge that it has.
    const scale = (Math.hypot(at(flood.qx), at(flood.qy)) / 2) ** 0.6;
    const name = `${degrees}°${bearing ? `, at ${bearing}° to the cells` : ''}`;
    scores.push(within(`${name}: depth`, at(flood.depth), exact * scale));
    if (degrees === 45 && !bearing) scores.push(within('pressure on the bed', at(flood.bedPressure), head));
  }
  return scores;
}

/** A frictionless sheet runs down 45°, round an arc, and up a lip of 30°. */
export async function throughBucket(radius, options) {
  const [start, end] = [-radius * Math.SQRT1_2, radius / 2];
  const onArc = (x) => radius - Math.sqrt(radius ** 2 - x ** 2);
  const bed = (x) =>
    x < start ? onArc(start) + start - x : x > end ? onArc(end) + (x - end) / Math.sqrt(3) : onArc(x);
  const flood = new Flood({
    terrain: field({ ...gridOf(160, 1, 0.25), x0: -30.125 }, bed),
    roughness: 0,
    steepBed: true,
    boundaries: [
      { side: 'west', type: 'unit-discharge', value: 2, depth: 0.4 },
      { side: 'east', type: 'free' },
    ],
    ...options,
  });
  await flood.run({ until: 20 });
  const head = bed(-30.125) + 0.2 + 50 / (2 * G);
  const speedAt = (x, degrees) =>
    valueAt(flood.qx, x, 0.1) / valueAt(flood.depth, x, 0.1) / Math.cos(radians(degrees));
  return { flood, speedAt, ideal: (x) => Math.sqrt(2 * G * (head - bed(x) - 0.08)) };
}

async function bucket() {
  const { flood, speedAt, ideal } = await throughBucket(10);
  const depth = 2 / ideal(0);
  return [
    within("speed on the lip, against Bernoulli's", speedAt(8, 30), ideal(8)),
    within('pressure at the bottom', valueAt(flood.bedPressure, 0, 0.1), depth * (1 + ideal(0) ** 2 / (10 * G)), 3),
  ];
}

export default [
  { name: 'Uniform flow on a chute, with steepBed', measure: chute },
  { name: 'Flip bucket, with steepBed', measure: bucket },
];
