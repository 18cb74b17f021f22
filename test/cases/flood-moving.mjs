import { Flood } from 'freshet';
import { box, field, G, gridOf, solve, valueAt, within } from './flume.mjs';
import { atMost, largest, mean } from './scores.mjs';

const along = (speed, until, [x, y] = [1, 0]) => [
  { time: 0, x: 0, y: 0 },
  { time: until, x: speed * until * x, y: speed * until * y },
];

/** Under a pressure p that moves at a Froude number F, the surface stands at -p / ρ g (1 - F²). */
async function proudman() {
  const scores = [];
  for (const froude of [0.5, 0.8, 1.5]) {
    const speed = froude * Math.sqrt(10 * G);
    // Until the free waves of the start are four widths away.
    const until = 8000 / Math.abs(Math.sqrt(10 * G) - speed);
    const grid = { ...gridOf(900, 1, 100), x0: -30_000 };
    const own = { ...gridOf(120, 1, 100, 1000), x0: -6000, y0: -450 };
    const flood = new Flood({
      terrain: field(grid, () => -10),
      roughness: 0,
      initial: { level: 0 },
      movingPatches: [
        { pressure: field(own, (x) => 100 * Math.exp(-((x / 2000) ** 2))), path: along(speed, until) },
      ],
    });
    await flood.run({ until });
    const exact = -100 / (1000 * G * (1 - froude ** 2));
    scores.push(
      within(`level under it at F = ${froude}`, valueAt(flood.depth, speed * until, 50) - 10, exact, 3),
    );
  }
  return scores;
}

/** A wall that starts across water 1 m deep drives a bore ahead, and leaves a trough behind. */
export async function pushWall(speed, degrees) {
  const [x, y] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const grid = degrees
    ? { ...gridOf(160, 160, 0.5), x0: -40, y0: -40 }
    : { ...gridOf(160, 1, 0.5), x0: -40, y0: -0.25 };
  const flood = new Flood({
    terrain: field(grid, () => 0),
    roughness: 0,
    initial: { depth: 1 },
    movingOutlines: [
      {
        polygons: box(-1, -99, 1, 99).map(([a, b]) => [a * x - b * y, a * y + b * x]),
        top: 3,
        path: along(speed, 9, [x, y]),
      },
    ],
  });
  await flood.run({ until: 6 });
  const depthsAt = (distances) =>
    mean(
      distances.map((distance) =>
        valueAt(flood.depth, (6 * speed + distance) * x, (6 * speed + distance) * y),
      ),
    );
  const away = Array.from({ length: 16 }, (_, k) => 3 + k / 2);
  return { ahead: depthsAt(away), behind: depthsAt(away.map((distance) => -distance)), flood };
}

async function piston() {
  const scores = [];
  const bore = solve((h) => (h - 1) * Math.sqrt((G * (h + 1)) / (2 * h)) - 0.5, 1, 3);
  const trough = (Math.sqrt(G) - 0.5 / 2) ** 2 / G;
  for (const degrees of [0, 30]) {
    const { ahead, behind, flood } = await pushWall(0.5, degrees);
    scores.push(
      within(`at ${degrees}° to the cells: height of the bore`, ahead - 1, bore - 1, 5),
      within(`at ${degrees}°: that of the trough`, 1 - behind, 1 - trough, 5),
    );
    if (degrees) scores.push(atMost('error of the volume', Math.abs(flood.balance.error), 1e-6));
  }
  return scores;
}

/** A long ship that fills a share of a canal's section draws the water down beside it (Schijf 1949). */
async function drawdown() {
  const [depth, width, beam, draught, speed] = [5, 40, 10, 2, 2.5];
  const grid = { ...gridOf(900, 20, 2), x0: -600, y0: -20 };
  const starting = Array.from({ length: 21 }, (_, k) => ({
    time: 2 * k,
    x: (speed * (2 * k) ** 2) / 80,
    y: 0,
  }));
  const hull = [
    [-100, 0],
    [-70, -5],
    [70, -5],
    [100, 0],
    [70, 5],
    [-70, 5],
  ];
  const flood = new Flood({
    terrain: field(grid, () => -depth),
    roughness: 0,
    initial: { level: 0 },
    boundaries: ['west', 'east'].map((side) => ({ side, type: 'wave', value: 0 })),
    movingOutlines: [{ polygons: hull, draught, path: [...starting, { time: 240, x: speed * 220, y: 0 }] }],
  });
  await flood.run({ until: 200 });
  const fall = solve(
    (z) => {
      const passing = (speed * width * depth) / (width * (depth - z) - beam * draught);
      return z - (passing ** 2 - speed ** 2) / (2 * G);
    },
    0,
    0.8,
  );
  const beside = [-30, -15, 0, 15, 30].map((x) => depth - valueAt(flood.depth, speed * 180 + x, 13));
  return [within("fall of the level beside it, against Schijf's", mean(beside), fall, 5)];
}

/** Frictionless, so that nothing would calm it. */
async function standing() {
  const grid = gridOf(40, 30);
  const turned = (x, turn) => ({ polygons: box(x - 6, 12, x + 6, 17), path: [{ time: 0, x, y: 15, turn }] });
  const flood = new Flood({
    terrain: field(grid, (x, y) => 100 + 0.3 * Math.sin(1.7 * x) * Math.cos(2.3 * y) + y / 10),
    roughness: 0,
    initial: { level: 102.4 },
    movingOutlines: [
      { ...turned(10, 63), top: 104 },
      { ...turned(28, -17), draught: 0.3 },
    ],
  });
  await flood.run({ until: 100 });
  return [atMost('greatest discharge', largest([...flood.qx.data, ...flood.qy.data]), 1e-6, 'm²/s')];
}

export default [
  { name: "Proudman's moving pressure", measure: proudman },
  { name: 'Wall that moves through water', measure: piston },
  { name: 'Ship in a canal', measure: drawdown },
  { name: 'Outlines that stand in a rough lake', measure: standing },
];
