// Takes every option on every kind of cells, coupled or not. It must change the answer, or be refused by its name.
// The manual's table comes from that: `FRESHET_RECORD=1` writes it anew.

import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { floodOptionsSchema } from '../../lib/flood/index.js';
import { CoupledFlood, Flood, River } from '../../lib/index.js';
import { Mesh } from '../../lib/mesh/index.js';
import { Split } from '../../lib/ranks/index.js';
import { BLOCKS, baseOptions, GRID, MESH, SAMPLES, WALL } from '../support/features.js';
import { box } from '../support/floods.js';

const brook = () =>
  new River({
    reaches: [
      {
        name: 'brook',
        cellLength: 8,
        roughness: 0.03,
        sections: [0, 40].map((chainage) => ({
          chainage,
          points: [
            [0, 200.5],
            [0, 199],
            [0.5, 199],
            [0.5, 200.5],
          ],
          line: [
            [chainage, 1.75],
            [chainage, 1.25],
          ],
        })),
      },
    ],
  });

const alone = (options) => new Flood(options);
const coupled = (options) => new CoupledFlood({ ...options, rivers: [{ river: brook() }] });

// Here a rank is alone. test/interop/mpi.test.ts holds several to the bits of one process.
const COLUMNS = {
  Raster: [[alone, coupled], {}],
  Subgrid: [[alone, coupled], { cellSize: 2 }],
  'Split subgrid': [[alone, coupled], { cellSize: 4, finestCellSize: 1, edits: WALL }],
  'Subgrid mesh': [
    [alone, coupled],
    { mesh: Mesh.triangulate(box(0, 0, 40, 24), { edgeLength: 3 }), subgrid: true },
  ],
  Blocks: [[alone, coupled], { blocks: BLOCKS }],
  Mesh: [[alone, coupled], { mesh: MESH }],
  MPI: [
    [
      (options) =>
        new Flood(options, {
          split: new Split(options.cellSize ? { ...GRID, nx: 80, ny: 48, dx: 0.5, dy: 0.5 } : GRID),
          whole: { grid: GRID, notes: [] },
        }),
    ],
    {},
  ],
};

const OF_PLAIN_RASTERS = ['steepBed', 'nonHydrostatic', 'movingOutlines', 'movingPatches'];
const NOT_ON_SUBGRID = ['mapCellSize', 'sediment', 'secondaryFlow', ...OF_PLAIN_RASTERS];

/** Nothing else may be refused. An option is refused whole, or in the kinds that are named. */
const REFUSED = {
  Raster: ['mapCellSize', 'localSteps', 'subgrid'],
  Subgrid: ['mesh', 'localSteps', 'subgrid', ...NOT_ON_SUBGRID],
  'Split subgrid': ['mesh', 'subgrid', 'cellSize: other', ...NOT_ON_SUBGRID],
  'Subgrid mesh': ['cellSize', 'finestCellSize', 'blocks', ...NOT_ON_SUBGRID],
  Blocks: ['mesh', 'mapCellSize', 'localSteps', 'subgrid', ...OF_PLAIN_RASTERS],
  Mesh: ['cellSize', 'finestCellSize', 'blocks', ...OF_PLAIN_RASTERS],
  MPI: [
    ...['mesh', 'mapCellSize', 'localSteps', 'subgrid', 'blocks', 'injectors'],
    ...['cellSize: whole pixels', 'finestCellSize', ...OF_PLAIN_RASTERS],
  ],
};

const isRefused = (column, key, kind) =>
  REFUSED[column].some((one) => [key, `${key}: ${kind}`].includes(one));

async function answerOf(make, options) {
  const flood = make(options);
  await flood.run({ until: 3 });
  expect(Math.abs(flood.balance.error)).toBeLessThan(1e-5);
  const rasters = [flood.depth, flood.qx, ...flood.maps.map((name) => flood.map(name))];
  const lines = flood.hydrographs.filter(({ name }) => name === 'H1');
  return [
    ...rasters.map(({ data }) =>
      Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64'),
    ),
    JSON.stringify([flood.grid, flood.gauges, lines]),
  ].join();
}

const variantsOf = ({ value, values }) => Object.entries(values ?? { '': value });

test('every option has a sample', () => {
  // The results do not depend on the threads.
  expect([...Object.keys(SAMPLES), 'threads'].sort()).toEqual(Object.keys(floodOptionsSchema.shape).sort());
});

describe.each(Object.entries(COLUMNS))('%s', (column, [makers, cells]) => {
  const plain = new Map();
  test.each(Object.entries(SAMPLES))('%s changes the answer or is refused', async (key, sample) => {
    for (const make of makers) {
      const base = { ...baseOptions(), ...cells };
      for (const [name, value] of variantsOf(sample)) {
        const beside = sample.beside?.(base);
        const options = { ...base, ...beside, [key]: value };
        if (column === 'MPI' && key === 'cellSize') options.terrain = options.terrain.resample(0.5);
        if (isRefused(column, key, name)) {
          expect(() => make(options)).toThrow(
            new RegExp(
              `^${key}\\b|cannot be combined with ${key}$|^cellSize: a ${key}|needs a larger ${key}`,
            ),
          );
          continue;
        }
        if (cells[key] === value) continue;
        if (!plain.has(make)) plain.set(make, await answerOf(make, base));
        const without = beside ? await answerOf(make, { ...base, ...beside }) : plain.get(make);
        expect([name, (await answerOf(make, options)) === without]).toEqual([name, false]);
      }
    }
  });
});

test("the manual's table is this one", () => {
  const rows = Object.keys(SAMPLES).flatMap((key) => {
    const alike = new Map();
    for (const [kind] of variantsOf(SAMPLES[key])) {
      const marks = Object.keys(COLUMNS)
        .map((column) => (isRefused(column, key, kind) ? 'refused' : 'yes'))
        .join(' | ');
      alike.set(marks, [...(alike.get(marks) ?? []), kind]);
    }
    return [...alike].map(([marks, kinds]) => [`\`${key}\`${kinds[0] && `: ${kinds.join(', ')}`}`, marks]);
  });
  const table = [
    ['Option', ...Object.keys(COLUMNS)],
    ['---', ...Object.keys(COLUMNS).map(() => '---')],
    ...rows,
  ]
    .map((row) => `| ${row.join(' | ')} |\n`)
    .join('');
  const page = new URL('../../docs/features.md', import.meta.url);
  const text = readFileSync(page, 'utf8');
  const wanted = text.replace(/(^\|.*\n)+/m, table);
  // The formatter pads the columns.
  const unpadded = (page) => page.replace(/([ -])\1+/g, '$1');
  if (process.env.FRESHET_RECORD) writeFileSync(page, wanted);
  else expect(unpadded(text)).toBe(unpadded(wanted));
});
