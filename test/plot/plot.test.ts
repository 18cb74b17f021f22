import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { decode } from 'fast-png';
import { DOMParser } from 'linkedom';
import { plotChart, plotMap, writeGif } from '../../lib/plot/index.js';
import { MultiBlockRaster, Raster } from '../../lib/raster/index.js';
import { scratchFolder } from '../support/scratch.js';

const { path } = scratchFolder();
const [RED, WHITE] = [
  [255, 0, 0],
  [255, 255, 255],
];

/** Reads a figure as a person would: finds a place by the numbers on its axes, and looks at the PNG there. */
async function look(figure, forth = Number) {
  const svg = new DOMParser().parseFromString(figure.svg, 'image/svg+xml');
  const [toX, toY] = ['x', 'y'].map((name, axis) => {
    const ticks = [...svg.querySelectorAll(`[aria-label="${name}-axis tick label"] text`)].map((tick) => [
      forth(Number(tick.textContent.replace('−', '-'))),
      Number(tick.getAttribute('transform').match(/[\d.]+/g)[axis]),
    ]);
    const [[low, from], [high, to]] = [ticks[0], ticks.at(-1)];
    return (value) => from + ((to - from) * (forth(value) - low)) / (high - low);
  });
  const { data, width } = decode(await figure.png({ scale: 1 }));
  const at = (x, y) => [
    ...data.subarray(4 * (Math.floor(toX(x)) + width * Math.floor(toY(y)))).subarray(0, 3),
  ];
  return { at, toX, toY, texts: [...svg.querySelectorAll('text')].map(({ textContent }) => textContent) };
}

const isRed = ([red, green]) => red > 220 && green < 130;
const chart = (series, more = {}) =>
  plotChart({ series: [{ color: 'red', ...series }], width: 320, height: 240, ...more });

describe('a chart', () => {
  test('draws a power law as a straight line on log axes, and numbers every tick', async () => {
    const { at, texts } = await look(
      await chart({ x: [1, 100], y: [3, 30] }, { x: { log: true, ticks: [1, 5, 60] }, y: { log: true } }),
      Math.log,
    );
    expect([isRed(at(9, 9)), isRed(at(9, 5.2))]).toEqual([true, false]);
    expect(texts.slice(0, 3)).toEqual(['1', '5', '60']);
  });

  test('runs steps and bars between their edges, and leaves a gap for NaN', async () => {
    const [x, y] = [
      [0, 10, 20, 30],
      [2.5, NaN, 7.5],
    ];
    const range = { y: { range: [0, 10] } };
    const steps = await look(await chart({ type: 'step', x, y }, range));
    expect(
      [
        [9, 2.5],
        [14, 2.5],
        [14, 7.5],
        [29, 7.5],
      ].map((point) => isRed(steps.at(...point))),
    ).toEqual([true, false, false, true]);
    const bars = await look(await chart({ type: 'bar', x, y }, range));
    expect(
      [
        [1, 1],
        [1, 3],
        [14, 1],
        [29, 7],
      ].map((point) => isRed(bars.at(...point))),
    ).toEqual([true, false, false, true]);
  });

  test('keeps a circle round, and what lies beyond a range out of the margins', async () => {
    const round = await look(await chart({ x: [-1, 1], y: [0, 2] }, { equalAspect: true }));
    expect(round.toX(1) - round.toX(0)).toBeCloseTo(round.toY(0) - round.toY(1), 6);
    const { at } = await look(await chart({ x: [0, 20], y: [1, 1] }, { x: { range: [0, 10] } }));
    expect([isRed(at(9, 1)), at(10.4, 1)]).toEqual([true, WHITE]);
  });

  test('keeps names as text, and is the same every time', async () => {
    const make = () => chart({ name: '</svg><b>&', x: [0], y: [0] }, { title: 'Q "m³/s"\0' });
    const [first, second] = [await make(), await make()];
    expect((await look(first)).texts).toEqual(expect.arrayContaining(['</svg><b>&', 'Q "m³/s" ']));
    expect(second.svg).toBe(first.svg);
  });

  test.each([
    [{ x: [1, 2], y: [1] }, {}, 'series[0].y: expected as many values as x has (2), got 1'],
    [
      { x: [0, 2], y: [1, 1] },
      { x: { log: true } },
      'series[0].x[0]: expected a positive number on a log axis',
    ],
    [{ x: [1], y: [Infinity] }, {}, 'series[0].y[0]: expected a finite number'],
    [{ x: ['1'], y: [1] }, {}, 'series[0].x: expected a list of numbers'],
    [{ x: [1], y: [1], color: '"><b>' }, {}, 'series[0].color: expected a colour'],
    [{ x: [1], y: [1] }, { titel: '' }, 'Did you mean "title"?'],
  ])('refuses %j %j', async (series, more, message) => {
    await expect(chart(series, more)).rejects.toThrow(message);
  });
});

describe('a map', () => {
  const grid = { nx: 4, ny: 2, dx: 10, dy: 15, x0: 382000, y0: 6354000 };
  const coarse = new Raster(grid, Int16Array.of(10, 0, 5, -99, 5, 5, 5, 10), { nodata: -99 });
  const [DARK, PALE] = [
    [26, 26, 26],
    [242, 242, 242],
  ];

  test('is north up and true to scale, with the finest block on top and missing cells blank', async () => {
    const fine = Raster.fromFunction({ ...grid, nx: 1, ny: 1, dx: 5, dy: 5 }, () => 1);
    const shapes = {
      type: 'Polygon',
      coordinates: [
        [
          [382002, 6354020],
          [382018, 6354020],
          [382010, 6354029],
        ],
      ],
    };
    const values = new MultiBlockRaster([fine, coarse]);
    const { at, toX, toY } = await look(
      await plotMap({
        values,
        palette: 'greys',
        hideBelow: 1,
        vectors: [{ shapes, fill: 'red' }],
        width: 400,
      }),
    );
    const points = [
      [2, 2],
      [7, 10],
      [15, 7],
      [35, 7],
      [35, 22],
      [10, 23],
    ];
    expect(points.map(([x, y]) => at(382000 + x, 6354000 + y))).toEqual([
      PALE,
      DARK,
      WHITE,
      WHITE,
      DARK,
      RED,
    ]);
    expect(toX(382010) - toX(382000)).toBeCloseTo(toY(6354000) - toY(6354010), 4);
  });

  test('lights slopes that face north-west', async () => {
    const terrain = Raster.fromFunction(
      { nx: 20, ny: 20, dx: 1, dy: 1, x0: 0, y0: 0 },
      (x, y) => -Math.hypot(x - 10, y - 10) / 8,
    );
    const { at } = await look(await plotMap({ terrain, width: 320 }));
    expect(Math.min(at(4, 10)[0], at(10, 16)[0])).toBeGreaterThan(Math.max(at(16, 10)[0], at(10, 4)[0]) + 20);
  });

  test('refuses options that would do nothing, and shapes that are not GeoJSON', async () => {
    await expect(plotMap({})).rejects.toThrow('expected terrain, values or vectors');
    await expect(plotMap({ terrain: coarse, range: [0, 1] })).rejects.toThrow('range: applies to values');
    await expect(plotMap({ vectors: [{ shapes: { type: 'Point', coordinates: [1] } }] })).rejects.toThrow(
      'vectors[0].shapes: expected GeoJSON',
    );
  });
});

describe('a file', () => {
  test('is SVG or PNG by its name', async () => {
    const figure = await chart({ x: [0, 1], y: [0, 1] });
    await Promise.all([figure.save(path('a.svg')), figure.save(path('a.PNG'))]);
    expect(readFileSync(path('a.svg'), 'utf8')).toBe(figure.svg);
    expect(decode(readFileSync(path('a.PNG')))).toMatchObject({ width: 640, height: 480 });
    await expect(figure.save(path('a.jpg'))).rejects.toThrow('.svg or .png');
  });

  test('is a GIF with a frame for each figure, which must be of one size', async () => {
    const frame = (top, more) => chart({ x: [0, 1], y: [0, top] }, more);
    await writeGif(path('a.gif'), [frame(1), frame(2), frame(3)], { framesPerSecond: 4 });
    const gif = readFileSync(path('a.gif'));
    expect([gif.toString('latin1', 0, 6), gif.readUInt16LE(6), gif.readUInt16LE(8)]).toEqual([
      'GIF89a',
      320,
      240,
    ]);
    // A graphic control extension with a delay of 25 hundredths comes before each image.
    expect(gif.toString('hex').match(/21f904..1900..002c/g)).toHaveLength(3);
    await expect(writeGif(path('b.gif'), [frame(1), frame(1, { width: 300 })])).rejects.toThrow(
      'figures[1]: expected 320 × 240 pixels',
    );
    await expect(writeGif(path('b.gif'), [])).rejects.toThrow('at least one figure');
  });
});
