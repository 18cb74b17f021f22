// Makes up a valley of 1200 × 500 m with a winding river and a town on its floodplain.

import { Raster } from 'freshet';

const { abs, cos, exp, max, PI, sin } = Math;
const grid = { nx: 400, ny: 167, dx: 3, dy: 3, x0: 0, y0: 0, crs: 'local' };

const riverAt = (x) => 200 + 55 * sin((2 * PI * x) / 600) + 12 * sin((2 * PI * x) / 240);

function ground(x, y) {
  const valley = 100 - 0.003 * x + 0.004 * abs(y - 220) + (max(abs(y - 250) - 150, 0) / 30) ** 2;
  const channel = 2.2 * exp(-(((y - riverAt(x)) / 11) ** 2));
  return valley - channel + 0.12 * sin(x / 37 + y / 53) * cos(y / 29 - x / 71);
}

const rectangle = (x, y, width, height) => ({
  type: 'Polygon',
  coordinates: [
    [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
      [x, y],
    ],
  ],
});

const collection = (polygons) => ({
  type: 'FeatureCollection',
  features: polygons.map((geometry) => ({ type: 'Feature', properties: {}, geometry })),
});

export function makeValley() {
  const houses = [];
  for (let x = 380; x < 760; x += 30) {
    for (let y = 200; y < 400; y += 28) {
      const onRiver = [x, x + 18].some((edge) => y < riverAt(edge) + 28);
      const onSquare = abs(x - 560) < 40 && abs(y - 298) < 30;
      if (!onRiver && !onSquare) houses.push(rectangle(x, y, 16 + 3 * sin(x * y), 15));
    }
  }
  return {
    terrain: Raster.fromFunction(grid, ground),
    houses: collection(houses),
    town: collection([rectangle(370, 270, 400, 135)]),
  };
}
