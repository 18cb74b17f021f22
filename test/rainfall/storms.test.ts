import { describe, expect, test } from '@jest/globals';
import {
  designStorm,
  Idf,
  Montana,
  readDepthTable,
  readIdf,
  readPatterns,
  writeIdf,
} from '../../lib/rainfall/index.js';
import { readStorm } from '../../lib/scenario/flood/storm.js';
import { scratchFolder } from '../support/scratch.js';

const { folder, path, write } = scratchFolder();
/** Its depths bend upwards with the return period, which no line in ln T follows. */
const TABLE = {
  durations: [10, 30, 60, 1440],
  returnPeriods: [1, 10, 100, 1000],
  depths: [
    [8, 13, 21, 34],
    [13, 22, 36, 58],
    [17, 28, 46, 76],
    [50, 80, 130, 210],
  ],
};
const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

describe('a published table', () => {
  test('gives its own depths to every storm, directly and through a stored IDF', async () => {
    await writeIdf(path('idf.yaml'), Idf.fromTable(TABLE));
    for (const source of [{ depths: TABLE }, { idf: await readIdf(path('idf.yaml')) }]) {
      for (const [row, durationMinutes] of TABLE.durations.entries()) {
        const storms = TABLE.returnPeriods.map((returnPeriod) =>
          designStorm({ ...source, returnPeriod, durationMinutes, type: 'euler-2' }),
        );
        expect(storms.map(({ totalMm }) => totalMm)).toEqual(TABLE.depths[row]);
        expect(storms.flatMap(({ warnings }) => warnings)).toEqual([]);
      }
      const { depthsMm } = designStorm({ ...source, aepPercent: 1, durationMinutes: 60, type: 'euler-1' });
      expect([depthsMm[0], depthsMm[0] + depthsMm[1] + depthsMm[2]]).toEqual(close([21, 36]));
    }
    expect(Idf.fromTable(TABLE).returnPeriod(46, 60)).toBeCloseTo(100, 6);
  });

  test('is interpolated in logarithms, says so, and is not extrapolated unasked', () => {
    const storm = { type: 'block', durationMinutes: Math.sqrt(30 * 60), returnPeriod: Math.sqrt(1000) };
    const { totalMm, warnings } = designStorm({ depths: TABLE, ...storm });
    expect([totalMm, warnings]).toEqual([
      expect.closeTo(Math.sqrt(29 * 37), 9),
      [expect.stringContaining('interpolated')],
    ]);
    expect(() => designStorm({ depths: TABLE, ...storm, returnPeriod: 2000 })).toThrow(
      "within the table's 1, 10, 100, 1000",
    );
    expect(() => designStorm({ depths: TABLE, ...storm, durationMinutes: 5 })).toThrow(
      "at least the table's 10 min",
    );
  });

  test('has the misfit of each law reported', () => {
    // The line through 17 mm has the slope (11 + 2 × 29 + 3 × 59) / 14 for each decade.
    const idf = Idf.fromTable({ ...TABLE, durations: [60], depths: [TABLE.depths[2]] });
    expect(idf.misfit).toEqual({
      share: expect.closeTo((17 + 246 / 14) / 28 - 1, 9),
      durationMinutes: 60,
      returnPeriod: 10,
    });
    const beyond = designStorm({ idf, returnPeriod: 10_000, type: 'block', durationMinutes: 60 });
    expect([beyond.totalMm, beyond.warnings]).toEqual([
      expect.closeTo(76 + 246 / 14, 9),
      [expect.stringContaining('23.5 % too much for 1 h and 10 years')],
    ]);
    const heard = [];
    Montana.fit(TABLE, { returnPeriod: 100, onWarning: (text) => heard.push(text) });
    expect(heard).toEqual([expect.stringMatching(/Montana curve gives \d+\.\d % too/)]);
  });

  test.each([
    ['Duration,50% AEP,10% AEP,1 in 1000', [2, 10, 1000]],
    ['Duration,1-in-2,1:10,"1 in 1,000"', [2, 10, 1000]],
    ['Duration,AEP 0.5,AEP 0.1,AEP 0.01', [2, 10, 100]],
    ['Duration / AEP (%),50,10,1', [2, 10, 100]],
    ['Duration,50 (%),10 (%),1 (%)', [2, 10, 100]],
    ['Duration,4EY,2EY,0.5EY', [0.25, 0.5, 2]],
    ['Duration,50%#,0.5EY,20%*', [2, 1 / (1 - Math.exp(-0.5)), 5]],
  ])('is read under the header %s', async (header, periods) => {
    const { returnPeriods, depths } = await readDepthTable(
      write('aep.csv', `${header}\n10 min,8,13,21\n1 h,17,28,46\n`),
    );
    expect([returnPeriods, depths[1]]).toEqual([close(periods), [17, 28, 46]]);
  });

  test('may list the rarest first, but bare percentages are not taken for years', async () => {
    const read = (header, row) => readDepthTable(write('order.csv', `${header}\n1 h,${row}\n`));
    expect(await read('Duration,1%,10%,50%', '46,28,17')).toMatchObject({
      returnPeriods: [2, 10, 100],
      depths: [[17, 28, 46]],
    });
    await expect(read('Duration,50,10,1', '17,28,46')).rejects.toThrow('write them as "1 %"');
  });
});

describe('patterns', () => {
  // The share so far at 8, 10, 12 and 20 hours, as the NRCS tabulates it.
  test.each([
    ['scs-1', [0.194, 0.515, 0.684, 0.932]],
    ['scs-1a', [0.425, 0.577, 0.664, 0.9126]],
    ['scs-2', [0.12, 0.181, 0.663, 0.952]],
    ['scs-3', [0.114, 0.189, 0.5, 0.957]],
  ])('%s has the published shares', (type, shares) => {
    for (const stepMinutes of [undefined, 5, 60]) {
      const storm = designStorm({ type, totalMm: 200, durationMinutes: 1440, stepMinutes });
      const upTo = (hours) =>
        storm.depthsMm.slice(0, (60 * hours) / storm.stepMinutes).reduce((sum, depth) => sum + depth) / 200;
      expect([8, 10, 12, 20, 24].map(upTo)).toEqual(close([...shares, 1], 3));
    }
  });

  test("spreads a depth by the user's shares, with areal and climate factors", () => {
    const arealFactor = [
      [30, 0.8],
      [90, 0.9],
    ];
    const storm = designStorm({
      depths: TABLE,
      returnPeriod: 100,
      durationMinutes: 60,
      type: 'pattern',
      pattern: [10, 60, 30],
      arealFactor,
      climateFactor: 1.2,
    });
    expect([storm.stepMinutes, storm.depthsMm]).toEqual([
      20,
      close([0.1, 0.6, 0.3].map((share) => share * 46 * 0.85 * 1.2)),
    ]);
  });

  test.each([
    [{ type: 'scs-2' }, 'durationMinutes: expected 1440'],
    [{ type: 'chicago' }, 'totalMm gives no curve'],
    [{ type: 'pattern', pattern: [10, 20] }, 'sum to 1 or to 100'],
    [{ type: 'block', pattern: [1] }, 'type: expected "pattern"'],
    [{ type: 'block', climateFactor: 20 }, 'climateFactor'],
    [{ type: 'block', arealFactor: [[90, 0.9]] }, 'arealFactor: expected rows that reach a duration of 60'],
  ])('refuses %j', (options, cause) => {
    expect(() => designStorm({ totalMm: 10, durationMinutes: 60, ...options })).toThrow(cause);
  });

  test.each([
    'early,late\n50,10\n30,30\n20,60\n',
    'early,late,Time (min),Remarks\n50,10,10,wet\n30,30,20,\n20,60,30,\n',
    'step;early;late\n1;0,5;0,1\n2;0,3;0,3\n3;0,2;0,6\n',
    'time (%),early,late\n0,0,0\n33.3,50,10\n66.7,80,40\n100,100,100\n',
  ])('reads shares by step or so far', async (text) => {
    expect(await readPatterns(write('own.csv', text))).toEqual([
      { name: 'early', shares: close([0.5, 0.3, 0.2]) },
      { name: 'late', shares: close([0.1, 0.3, 0.6]) },
    ]);
  });

  test("takes a scenario's pattern from ARR's file, by duration and bin", async () => {
    write('ifd.csv', 'Duration,Duration in min,50%,5%,1%\n10 min,10,8,13,21\n30 min,30,13,22,36\n');
    write(
      'arr.csv',
      `EventID, Duration, TimeStep, Region, AEP, Increments,,,
      11,10,5,East Coast (South),rare,70,30,,
      12,30,10,East Coast (South),intermediate,20,30,50,
      13,30,10,East Coast (South),rare,50,25,25,
      14,30,10,East Coast (South),rare,25,50,25,`.replace(/^ +/gm, ''),
    );
    const rates = async (more) => {
      const storm = { depths: 'ifd.csv', type: 'pattern', pattern: 'arr.csv', durationMinutes: 30, ...more };
      return (await readStorm({ storm }, folder, 1800)).rain.mmPerHour.map(([, rate]) => rate);
    };
    expect(await rates({ aepPercent: 5 })).toEqual(close([26.4, 39.6, 66, 0]));
    expect(await rates({ returnPeriod: 100, pattern: { file: 'arr.csv', name: 14 } })).toEqual(
      close([54, 108, 54, 0]),
    );
    await expect(rates({ aepPercent: 1 })).rejects.toThrow('rain.storm.pattern.name: expected one of 13, 14');
  });
});
