// Solutions collected by Delestre et al. (2013), "SWASHES", and a few that follow from a balance.

import { Flood, Raster } from 'freshet';
import { atLeast, atMost, largest, mean, relativeL1 } from './scores.mjs';

const { abs, cos, exp, log2, max, PI, sin, sqrt } = Math;
const g = 9.81;

const gridOf = (nx, ny, dx, dy = dx) => ({ nx, ny, dx, dy, x0: 0, y0: 0 });
const field = (grid, valueAt) => Raster.fromFunction(grid, valueAt, 'float64');

/** Ritter's solution on a dry bed and Stoker's on a wet one, as depth by (x - dam) / t. */
export function damBreakDepth(left, right) {
  const cl = sqrt(g * left);
  const fan = (speed) => (2 * cl - speed) ** 2 / (9 * g);
  if (right === 0) return (speed) => (speed < -cl ? left : speed < 2 * cl ? fan(speed) : 0);
  let [low, high] = [right, left];
  for (let k = 0; k < 100; k++) {
    const h = (low + high) / 2;
    if (2 * (cl - sqrt(g * h)) > (h - right) * sqrt((g / 2) * (1 / h + 1 / right))) low = h;
    else high = h;
  }
  const u = 2 * (cl - sqrt(g * low));
  const bore = (low * u) / (low - right);
  return (speed) =>
    speed < -cl ? left : speed < u - sqrt(g * low) ? fan(speed) : speed < bore ? low : right;
}

async function damBreak(right) {
  const grid = gridOf(400, 1, 0.025);
  const depth = field(grid, (x) => (x < 5 ? 0.005 : right));
  const flood = new Flood({ terrain: field(grid, () => 0), roughness: 0, initial: { depth } });
  await flood.run({ until: 6 });
  const exact = damBreakDepth(0.005, right);
  const error = relativeL1(flood.depth.data, field(grid, (x) => exact((x - 5) / 6)).data);
  return [atMost('L1 error of depth', error, 0.4, '%')];
}

async function thackerBowl() {
  const grid = gridOf(100, 100, 0.04);
  const [h0, eta] = [0.1, 0.5];
  const omega = sqrt(2 * g * h0);
  const bed = (x, y) => h0 * ((x - 2) ** 2 + (y - 2) ** 2 - 1);
  const depth = field(grid, (x, y) => max(eta * h0 * (2 * (x - 2) - eta) - bed(x, y), 0));
  const qy = new Raster(
    grid,
    depth.data.map((h) => h * eta * omega),
  );
  const flood = new Flood({ terrain: field(grid, bed), roughness: 0, initial: { depth, qy } });
  await flood.run({ until: (3 * 2 * PI) / omega });
  return [atMost('L1 error of depth', relativeL1(flood.depth.data, depth.data), 8, '%')];
}

/** A hump of water that spreads over a wavy bed. Each grid is compared with the next finer one. */
async function observedOrder() {
  const depths = [];
  for (const n of [50, 100, 200, 400]) {
    const grid = gridOf(n, n, 100 / n);
    const terrain = field(grid, (x, y) => 0.2 * cos((PI * x) / 50) * cos((PI * y) / 25));
    const level = field(grid, (x, y) => 2 + 0.1 * exp(-((x - 50) ** 2 + (y - 50) ** 2) / 150));
    const flood = new Flood({ terrain, roughness: 0.02, initial: { level } });
    await flood.run({ until: 4 });
    depths.push(flood.depth);
  }
  const [coarse, middle, fine] = [0, 1, 2].map((k) => {
    const n = depths[k].grid.nx;
    const finer = depths[k + 1].data;
    const gaps = depths[k].data.map((h, cell) => {
      const first = 2 * (cell % n) + 4 * n * Math.floor(cell / n);
      return abs(h - (finer[first] + finer[first + 1] + finer[first + 2 * n] + finer[first + 2 * n + 1]) / 4);
    });
    return mean(gaps);
  });
  return [atLeast('observed order', Math.min(log2(coarse / middle), log2(middle / fine)), 1.8)];
}

async function highLake() {
  const grid = gridOf(150, 110, 2, 3);
  const noise = (x, y) => (abs(sin(12.9898 * x + 78.233 * y)) * 43758.5453) % 1;
  const terrain = Raster.fromFunction(grid, (x, y) => 3000 + 6 * sin(x / 23) * cos(y / 31) + 2 * noise(x, y));
  const flood = new Flood({ terrain, roughness: 0, initial: { level: 3003.3 } });
  await flood.run({ until: 600 });
  return [atMost('largest discharge', max(largest(flood.qx.data), largest(flood.qy.data)), 1e-4, 'm²/s')];
}

async function rainOnSlopes(order, tolerance) {
  const grid = gridOf(100, 3, 2);
  const [n, mmPerHour] = [0.03, 50];
  const errors = [];
  for (const slope of [0.01, 0.03, 0.1, 0.15, 0.3]) {
    const terrain = field(grid, (x) => slope * (200 - x));
    const boundaries = [{ side: 'east', type: 'free' }];
    const flood = new Flood({ terrain, roughness: n, rain: { mmPerHour }, boundaries, order });
    await flood.run({ until: 4000 });
    const manning = field(grid, (x) => ((n * x * mmPerHour) / 3.6e6 / sqrt(slope)) ** 0.6).data;
    // The first fifth is left out: there a cell's centre is far from standing for the whole cell.
    for (let i = 20; i < 100; i++) errors.push(100 * (flood.depth.data[100 + i] / manning[100 + i] - 1));
  }
  return [atMost("largest departure from Manning's depth", largest(errors), tolerance, '%')];
}

async function drizzleOnLake() {
  const terrain = field(gridOf(20, 20, 1), () => 0);
  const flood = new Flood({ terrain, roughness: 0.03, initial: { depth: 12 }, rain: { mmPerHour: 2 } });
  await flood.run({ until: 3600 });
  const risen = mean(Float64Array.from(flood.depth.data)) - 12;
  return [atMost('rain missing from the depth', 100 * abs(risen / 0.002 - 1), 0.5, '%')];
}

export default [
  { name: 'Dam break on a dry bed, 400 cells', measure: () => damBreak(0) },
  { name: 'Dam break on a wet bed, 400 cells', measure: () => damBreak(0.001) },
  { name: "Thacker's planar bowl, three periods, 100 × 100", measure: thackerBowl },
  { name: 'Smooth wave over a wavy bed', measure: observedOrder },
  { name: 'Lake with islands at 3000 m, frictionless', measure: highLake },
  { name: 'Rain on slopes of 1 to 30 %', measure: () => rainOnSlopes(2, 3) },
  { name: 'Rain on slopes of 1 to 30 %, first order', measure: () => rainOnSlopes(1, 5) },
  { name: '2 mm/h for an hour on a 12 m lake', measure: drizzleOnLake },
];
