import { describe, expect, test } from '@jest/globals';
import { RainSeries, readRain } from '../../lib/rainfall/public.js';
import { scratchFolder } from '../support/scratch.js';

const { write } = scratchFolder();
const read = (lines, options) => readRain(write('rain.csv', `${lines.join('\n')}\n`), options);
const hourly = (values, header = 'end_utc,rain_mm') => [
  header,
  ...values.map((value, k) => `2021-07-14 0${k}:00,${value}`),
];
const depths = (series) => [...series.depthsMm];

describe('what the header must say', () => {
  test('a depth stays a depth, and a rate is multiplied by its step', async () => {
    const daily = (unit) => [`end_utc,rain (${unit})`, '2021-07-14,2', '2021-07-15,1'];
    expect(depths(await read(daily('mm')))).toEqual([2, 1]);
    expect(depths(await read(daily('mm/h')))).toEqual([48, 24]);
    expect(depths(await read(daily('in')))).toEqual([50.8, 25.4]);
    expect(depths(await read(daily('0.1 mm')))).toEqual([0.2, 0.1]);
    expect(depths(await read(daily('l/s/ha')))).toEqual([17.28, 8.64]);
  });

  test('a total stamped at its end fell in the step before', async () => {
    expect((await read(hourly([1, 2]))).start.toISOString()).toBe('2021-07-13T23:00:00.000Z');
    expect((await read(hourly([1, 2], 'start (UTC+2),rain_mm'))).start.toISOString()).toBe(
      '2021-07-13T22:00:00.000Z',
    );
  });

  test.each([
    ['end_utc,rain', {}, /depths or rates/],
    ['end,rain_mm', {}, /no zone/],
    ['time_utc,rain_mm', {}, /start or the end/],
    ['end_utc,rain_mm', { unit: 'mm/h' }, /not in mm\/h/],
    ['end_utc,rain_mm', { stamp: 'start' }, /marks the end/],
    ['end_utc,cumulative rain (mm)', {}, /running total/],
    ['end,rain_mm', { timeZone: 'Europe/Lüttich' }, /timeZone/],
  ])('%s with %j is refused', (header, options, message) =>
    expect(read(hourly([1, 2], header), options)).rejects.toThrow(message),
  );

  test('a running total and elapsed time are not taken for rain and dates', async () => {
    const totals = Array.from({ length: 30 }, (_, k) => `${new Date(k * 3e5).toISOString()},${k / 10}`);
    await expect(read(['end,rain_mm', ...totals])).rejects.toThrow(/running total/);
    await expect(read(['time (s),rain_mm', '12000,1', '12001,3'])).rejects.toThrow(/elapsed time/);
  });

  test('assumed timing is reported', async () => {
    const { notices } = await read(hourly([1, 2], 'time,rain_mm'), { assumeTiming: true });
    expect(notices).toEqual([
      expect.stringMatching(/taken as UTC/),
      expect.stringMatching(/taken as the end/),
    ]);
  });
});

describe('gaps', () => {
  test('empty, negative and flagged values are gaps', async () => {
    const series = await read(hourly([1, '', -999, 'Lücke', '3*', 999.9, 'T', 2]));
    expect(depths(series)).toEqual([1, NaN, NaN, NaN, NaN, NaN, 0, 2]);
    expect(series.gaps).toEqual([
      { start: new Date('2021-07-14T00:00Z'), end: new Date('2021-07-14T05:00Z') },
    ]);
    expect(series.notices.join()).toMatch(/"-999".*5 of 8 steps/);
  });

  test('a column of flags makes gaps', async () => {
    const lines = hourly(['1,ok', '5,suspect', '2,3'], 'end_utc,rain_mm,quality');
    expect(depths(await read(lines))).toEqual([1, NaN, 2]);
    expect(depths(await read(lines, { goodFlags: [3] }))).toEqual([NaN, NaN, 2]);
  });

  test('an absent row is dry among wet steps, and a gap among dry ones', async () => {
    const wet = await read(hourly([1, 2, 9, 3]).toSpliced(3, 1));
    expect([depths(wet), wet.notices]).toEqual([[1, 2, 0, 3], [expect.stringMatching(/taken as dry/)]]);
    expect(depths(await read(hourly([0, 2, 9, 0]).toSpliced(3, 1)))).toEqual([0, 2, NaN, 0]);
  });

  test('a mistyped or impossible value names its line', async () => {
    await expect(read(hourly([1, '1o', 2]))).rejects.toThrow(/line 3: expected a number/);
    await expect(read(hourly([1, '１', 2]))).rejects.toThrow(/line 3: expected a number/);
    await expect(read(hourly([1, 2, 800]))).rejects.toThrow(/line 4: 800 mm in 60 min/);
  });
});

describe('times', () => {
  const night = (day, hours) => [
    'end,rain_mm',
    ...hours.map((hour, k) => `2021-${day} 0${hour}:00,${k + 1}`),
  ];

  test('both changes of daylight saving keep the steps even', async () => {
    const autumn = await read(night('10-31', [1, 2, 2, 3]), { timeZone: 'Europe/Berlin' });
    expect([autumn.start.toISOString(), depths(autumn)]).toEqual(['2021-10-30T22:00:00.000Z', [1, 2, 3, 4]]);
    expect(depths(await read(night('03-28', [0, 1, 3, 4]), { timeZone: 'Europe/Berlin' }))).toEqual([
      1, 2, 3, 4,
    ]);
  });

  test.each([
    [night('10-31', [1, 2, 2, 3]), '+01:00', /line 4.*repeats the time on line 3.*daylight saving/],
    [night('10-31', [1, 2, 3]), 'Europe/Berlin', /line 3.*comes twice/],
    [night('03-28', [1, 2, 3]), 'Europe/Berlin', /line 3.*does not exist/],
    [night('07-14', [1, 2, 2, 3]), 'UTC', /line 4.*duplicate/],
    [night('07-14', [1, 3, 2, 4]), 'UTC', /line 4.*sort the rows/],
    [[...night('07-14', [1, 2, 3]), '2021-07-14 03:20,1'], 'UTC', /line 5.*no multiple of the step/],
  ])('doubtful times are refused (%#)', (lines, timeZone, message) =>
    expect(read(lines, { timeZone })).rejects.toThrow(message),
  );

  test('a record that changes its step is refused', async () => {
    const minutes = Array.from({ length: 400 }, (_, k) => (k < 150 ? 60 * k : 9000 + 5 * (k - 150)));
    const lines = minutes.map((at) => `${new Date(1.6e12 + at * 6e4).toISOString()},0.1`);
    await expect(read(['end,rain_mm', ...lines])).rejects.toThrow(/step of 60 min, where others have 5/);
  });
});

describe('a file longer than the rows that show its layout', () => {
  const values = Array.from({ length: 2400 }, (_, k) => (k % 7 ? 0 : (k % 1300) / 1000 + Number(k > 2100)));
  const iso = (k) => new Date(Date.UTC(2020, 0, 25) + k * 6e5).toISOString();
  const parts = (k) => iso(k).split(/\D/);
  const us = (k, [y, m, d, h, min] = parts(k)) =>
    `${+m}/${+d}/${y} ${h % 12 || 12}:${min} ${h < 12 ? 'AM' : 'PM'}`;
  const dotted = (k, [y, m, d, h, min] = parts(k)) => `${d}.${m}.${y};${+h}:${min}`;
  test.each([
    ['time,rain_mm', (k, mm) => `${iso(k)},${mm}`],
    ['time,rain_mm', (k, mm) => `"${iso(k + 6).slice(0, 19)}+01:00","${mm}"`],
    ['time,rain_mm', (k, mm) => `${us(k)},${mm}`],
    ['rain_mm,time', (k, mm) => `${mm},${iso(k)}`],
    ['Datum;Zeit;Regen (mm)', (k, mm) => `${dotted(k)};${mm.replace('.', ',')}`],
    ['STATIONS_ID;MESS_DATUM;RWS_10 (mm)', (k, mm) => `1684;${parts(k).slice(0, 5).join('')};${mm}`],
    ['time,rain_mm', (k, mm) => `${Date.parse(iso(k)) / 1000},${mm}`],
  ])('is read exactly under %s (%#)', async (header, line) => {
    const series = await read([header, ...values.map((mm, k) => line(k, mm.toFixed(3)))], {
      timeZone: 'UTC',
      stamp: 'start',
    });
    expect([series.start.toISOString(), series.stepMinutes]).toEqual([iso(0), 10]);
    expect(depths(series)).toEqual(values.map((mm) => Number(mm.toFixed(3))));
  });

  test('names the line of a fault far down', async () => {
    const lines = ['end,rain_mm', ...values.map((mm, k) => `${iso(k)},${mm}`)];
    await expect(read(lines.with(2300, `${iso(2299)},1,5`))).rejects.toThrow(
      /line 2301: the row has 3 cells/,
    );
    await expect(read(lines.with(2300, lines[2300].replace(/:\d\d/, ':75')))).rejects.toThrow(
      /line 2301: expected a date/,
    );
  });
});

describe('a series', () => {
  const series = new RainSeries({
    start: '2021-07-14T00:30Z',
    stepMinutes: 30,
    depthsMm: [1, 2, 3, 0, 0, 0, 4, NaN, 0],
  });

  test('is resampled to round times, and a step with any gap is a gap', () => {
    const coarse = series.resample(60);
    expect([coarse.start.toISOString(), depths(coarse)]).toEqual([
      '2021-07-14T00:00:00.000Z',
      [NaN, 5, 0, 4, NaN],
    ]);
    expect(() => series.resample(10)).toThrow(/nothing is known of the rain within a step/);
  });

  test('falls into events where wet steps are further apart than the separation', () => {
    expect(series.events({ separationMinutes: 120 })).toHaveLength(1);
    const [first, second] = series.events({ separationMinutes: 90 });
    expect(first).toMatchObject({ depthMm: 6, durationMinutes: 90, peakMmPerHour: 6, hasGap: false });
    expect(second).toMatchObject({ depthMm: 4, hasGap: true });
    expect(series.slice(first).greatestDepth(60)).toBe(5);
    expect(series.slice(second).toRain().mmPerHour).toEqual([
      [0, 8],
      [1800, 0],
    ]);
    expect(() => series.toRain()).toThrow(/without gaps/);
  });
});
