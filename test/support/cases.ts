import { expect, test } from '@jest/globals';
import { meets } from '../cases/scores.mjs';

/** Tests that a validation case meets its targets. */
export function testCase({ name, measure }) {
  test(name, async () => {
    const scores = (await measure()).filter((score) => !score.knownMiss);
    expect(scores.length).toBeGreaterThan(0);
    expect(scores.filter((score) => !meets(score))).toEqual([]);
  }, 600_000);
}
