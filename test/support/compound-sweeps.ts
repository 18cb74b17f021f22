import { expect, test } from '@jest/globals';
import { River } from '../../lib/index.js';
import { prismaticRiver, surveyedRiver } from './compound-rivers.mjs';
import { largest, largestGap } from './floods.js';
import { steadyRiver } from './rivers.js';

/** Takes random rivers, by their seeds, from low flow to far above bankfull. */
export function testSweeps({ uniform, weir, surveyed }) {
  test.each(uniform)('uniform flow stays uniform through bankfull in prismatic river %d', async (seed) => {
    const { bank, dischargeAt, optionsFor } = prismaticRiver(seed);
    for (const over of [-0.3, -0.03, 0.02, 0.05, 0.1, 0.2, 0.4, 1]) {
      const river = await steadyRiver(optionsFor(dischargeAt(bank + over)));
      await river.run({ steps: 1000 });
      expect(
        largest(river.profile().maxLevel.map((level, k) => level - river.profile().bed[k] - bank - over)),
      ).toBeLessThan(0.01);
      expect(largest(river.profile().depth.map((depth) => depth - bank - over))).toBeLessThan(0.01);
    }
  });

  test.each(weir)('behind a weir in prismatic river %d, no level falls as the flow rises', async (seed) => {
    const { bank, dischargeAt, optionsFor } = prismaticRiver(seed);
    let before = new Float64Array(21);
    for (let over = -0.5; over < 1; over += 0.06) {
      const options = optionsFor(dischargeAt(bank + over));
      const bed = Math.min(...options.reaches[0].sections[20].points.map(([, level]) => level));
      options.boundaries[1] = { end: 'downstream', type: 'level', value: bed + bank + over + 0.5 };
      const { level } = (await steadyRiver(options)).profile();
      expect(Math.min(...level.map((value, k) => value - before[k]))).toBeGreaterThan(-1e-3);
      before = level;
    }
  });

  test.each(surveyed)(
    'surveyed river %d has a steady flow all through bankfull, which a run from dry finds too',
    async (seed) => {
      const { bankfull, optionsFor } = surveyedRiver(seed);
      for (const share of [0.5, 0.8, 1, 1.2, 1.5, 2, 3]) {
        const options = optionsFor(share * bankfull);
        const run = new River(options);
        await run.run({ until: 60_000 });
        expect(largestGap((await steadyRiver(options)).profile().level, run.profile().level)).toBeLessThan(
          0.02,
        );
      }
    },
  );
}
