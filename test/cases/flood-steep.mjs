import { Flood } from 'freshet';
import { field, G, gridOf, valueAt, within } from './flume.mjs';
import { mean } from './scores.mjs';

const radians = (degrees) => (degrees * Math.PI) / 180;

/** Vertical, of a unit discharge in uniform flow at n = 0.03. */
const uniformDepth = (discharge, degrees) =>
  ((0.03 * discharge) / Math.sqrt(Math.sin(radians(degrees)))) ** 0.6 / Math.cos(radians(degrees));

/** 2 m²/s enter a dry chute a fifth too deep. */
export async function downChute(degrees, { until = 30, ...options } = {}) {
  const exact = uniformDepth(2, degrees);
  const flood = new Flood({
    terrain: field(gridOf(60, 1, 0.5), (x) => 100 - Math.tan(radians(degrees)) * x),
    roughness: 0.03,
    steepBed: true,
    boundaries: [
      { side: 'west', type: 'unit-discharge', value: 2, depth: 1.2 * exact },
      { side: 'east', type: 'free' },
    ],
    ...options,
  });
  await flood.run({ until });
  return { flood, exact };
}

/** A sheet starts from rest on a plane of 45° that falls at 35° to the cells. Its edges are yet to be felt. */
export async function downPlane(bumps = () => 0, options = {}) {
  const [x, y] = [Math.cos(radians(35)), Math.sin(radians(35))];
  const flood = new Flood({
    terrain: field(gridOf(90, 70), (a, b) => 200 - a * x - b * y + bumps(a, b)),
    roughness: 0.03,
    steepBed: true,
    initial: { depth: 0.3 },
    boundaries: [{ side: 'all', type: 'free' }],
    ...options,
  });
  await flood.run({ until: 6 });
  const at = ({ data }) =>
    mean(Array.from({ length: 100 }, (_, k) => data[72 + (k % 10) + 90 * (52 + Math.floor(k / 10))]));
  return { depth: at(flood.depth), exact: uniformDepth(Math.hypot(at(flood.qx), at(flood.qy)), 45), flood };
}

async function chute() {
  const scores = [];
  for (const degrees of [45, 20, 60]) {
    const { flood, exact } = await downChute(degrees);
    scores.push(within(`${degrees}°: depth`, valueAt(flood.depth, 20, 0.1), exact));
    if (degrees === 45)
      scores.push(within('pressure on the bed', valueAt(flood.bedPressure, 20, 0.1), exact / 2));
  }
  const { depth, exact } = await downPlane();
  return [...scores, within('45°, at 35° to the cells: depth', depth, exact)];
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
    within(
      'pressure at the bottom',
      valueAt(flood.bedPressure, 0, 0.1),
      depth * (1 + ideal(0) ** 2 / (10 * G)),
      3,
    ),
  ];
}

export default [
  { name: 'Uniform flow on a chute, with steepBed', measure: chute },
  { name: 'Flip bucket, with steepBed', measure: bucket },
];
