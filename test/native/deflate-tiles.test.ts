import { inflateSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { addon } from '../../lib/native/index.js';

function shuffled(values) {
  const [bytes, each] = [new Uint8Array(values.buffer), values.BYTES_PER_ELEMENT];
  return Buffer.from(
    bytes.map((_, at) => bytes[(at % values.length) * each + Math.floor(at / values.length)]),
  );
}

async function expectZlibReads(tiles) {
  const { streams, ends } = await addon().deflateTiles(tiles);
  for (const [k, tile] of tiles.entries())
    expect(inflateSync(streams.subarray(ends[k - 1] ?? 0, ends[k])).equals(shuffled(tile))).toBe(true);
}

test('zlib reads back any mix of values and runs', async () => {
  const run = fc.tuple(
    fc.oneof(fc.double(), fc.constant(0)),
    fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 600 })),
  );
  const property = fc.asyncProperty(fc.array(run, { minLength: 1, maxLength: 60 }), (runs) => {
    const values = runs.flatMap(([value, count]) => Array(count).fill(value));
    return expectZlibReads([Float32Array.from(values), Float64Array.from(values)]);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test('zlib reads back runs of every length, and counts that would give codes too long', async () => {
  await expectZlibReads(Array.from({ length: 270 }, (_, k) => new Float32Array(k + 1)));
  // Byte k comes 2^k times, never twice in a row.
  const skewed = Uint32Array.from({ length: 2 ** 18 }, (_, at) => Math.clz32((at + 1) & ~at) << 24);
  await expectZlibReads([new Float32Array(skewed.buffer)]);
});

test('anything but a list of float arrays is refused', () => {
  for (const tiles of [undefined, [[1]], [new Int32Array(4)], [new Float32Array(0)]])
    expect(() => addon().deflateTiles(tiles)).toThrow(/^tiles/);
});
