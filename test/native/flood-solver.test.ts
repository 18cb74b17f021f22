import { expect, test } from '@jest/globals';
import { FreshetError, toSeries } from '../../lib/core/index.js';
import { addon } from '../../lib/native/index.js';

function setup() {
  const cells = () => new Float32Array(12);
  const account = () => new Float64Array(6);
  return {
    nx: 4,
    ny: 3,
    dx: 1,
    dy: 1,
    bed: cells(),
    roughness: cells(),
    depth: cells(),
    remainder: cells(),
    qx: cells(),
    qy: cells(),
    maxDepth: cells(),
    clock: new Float64Array(4),
    order: 2,
    threads: 1,
    simd: 'scalar',
    boundaries: [
      {
        law: 3,
        cells: Uint32Array.of(0),
        sides: Uint32Array.of(0),
        cosines: Float64Array.of(1),
        skews: Float64Array.of(0),
        value: toSeries(1),
        depth: toSeries(0),
        account: account(),
      },
    ],
    inflows: [{ cells: Uint32Array.of(5), discharge: toSeries(1), account: account() }],
    gain: {
      rain: {
        rate: toSeries(1e-5),
        frames: [Float32Array.of(1e-5)],
        columnOffsets: new Uint32Array(4),
        rowOffsets: new Uint32Array(3),
      },
      soil: { conductivity: 1e-6, storage: cells(), soaked: new Float64Array(12) },
      scratch: cells(),
      account: account(),
    },
    sections: [
      {
        cells: Uint32Array.of(1),
        sides: Uint32Array.of(1),
        signs: Float64Array.of(1),
        crossing: new Float64Array(5),
      },
    ],
    hazards: { wetDepth: 0.01, lastWet: cells(), head: cells() },
    gauges: { cells: Uint32Array.of(11), interval: 1 },
  };
}

/** The path of every number, text and typed array in a set-up. */
const leavesOf = (value, path = []) =>
  typeof value !== 'object' || ArrayBuffer.isView(value)
    ? [path]
    : Object.entries(value).flatMap(([key, part]) => leavesOf(part, [...path, key]));

test('the sound set-up runs', async () => {
  const { storedAfter } = await new (addon().FloodSolver)(setup()).advance(1, Number.POSITIVE_INFINITY);
  expect(storedAfter).toBeCloseTo(2, 2);
});

test.each(leavesOf(setup()).map((path) => [path.join('.'), path]))(
  'a wrong %s is a FreshetError',
  (_, path) => {
    for (const wrong of [
      null,
      'text',
      Number.NaN,
      {},
      new Int8Array(12),
      new Float32Array(0),
      new Float64Array(0),
    ]) {
      const given = setup();
      path.slice(0, -1).reduce((part, key) => part[key], given)[path.at(-1)] = wrong;
      expect(() => new (addon().FloodSolver)(given)).toThrow(FreshetError);
    }
  },
);

test('an index beyond the grid is refused', () => {
  const given = setup();
  given.inflows[0].cells[0] = 12;
  expect(() => new (addon().FloodSolver)(given)).toThrow('setup.inflows[0].cells: expected indices below 12');
});

test('an array that was transferred away is refused', () => {
  const given = setup();
  const solver = new (addon().FloodSolver)(given);
  structuredClone(given.qx.buffer, { transfer: [given.qx.buffer] });
  expect(() => solver.advance(1, 1)).toThrow('transferred');
});
