import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { readSeries } from '../../lib/formats/index.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const read = (content, options) =>
  readSeries(scratch.write('q.csv', content), { quantity: 'discharge', ...options });

const CLEAN = 'time,Q (m³/s)\n0,0.5\n1800,1250.25\n90000,3\n';
const SERIES = [
  [0, 0.5],
  [1800, 1250.25],
  [90000, 3],
];
const at = (heading, a, b, c) => `${heading};Q\n${a};0.5\n${b};1250.25\n${c};3`;

test.each([
  ['nothing unusual', CLEAN],
  ['no header', CLEAN.slice(CLEAN.indexOf('\n'))],
  ['a mark and Windows line ends', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['UTF-16 and tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['gzip', gzipSync(CLEAN)],
  ['decimal commas and thousands', 'sep=;\nZeit;Abfluss\n0;0,5\n1.800;1.250,25\n90 000;3'],
  ['quoted thousands', '"t","Q"\n"0","0.5"\n"1,800","1,250.25"\n"90,000","3"'],
  ['aligned spaces', ' Time (h)   Flow (l/s)\n ----  ----\n   0   500\n 0.5   1250250\n  25   3000'],
  [
    'titles and blank rows',
    `Gauge 12, River Ourthe\nStation,4711\nExported,2024-01-31\n,\n${CLEAN.replaceAll('\n', ',,\n\n')}`,
  ],
  ['a row of units', 'time,flow\nmin,l/s\n0,500\n30,1250250\n1500,3000'],
  ['a row of units with a gap', 'time,flow\n,l/s\n0,500\n1800,1250250\n90000,3000'],
  ['a header in a comment', '# made by a script\n# time_min flow_ls\n0 500\n# peak\n30 1250250\n1500 3000'],
  ['a unit among the titles', 'Station;Tabreux\nUnit;l/s\ntime;value\n0;500\n1800;1250250\n90000;3000'],
  ['a total', `${CLEAN}Total,1253.75`],
  ['an index, and the time last', ',Q,remark,TIME\n0,0.5,,0\n1,1250.25,peak,1800\n2,3,,90000'],
  ['hours in words', at('hours since start', 0, 0.5, 25)],
  ['a running clock', at('time', '0:00', '00:30', '25:00:00')],
  ['ISO dates', at('date', '2021-02-28', '2021-02-28T00:30', '2021-03-01 01:00:00.000')],
  ['zones that change', at('time', '2021-03-27T12:00+01:00', '2021-03-27T11:30Z', '2021-03-28 14:00 CEST')],
  ['dotted dates', at('Datum', '1.2.21 00:00', '1.2.21 00:30', '2.2.21 01:00')],
  ['the day first', at('date', '12/07/2021 23:30', '12/07/2021 24:00', '14/07/2021 00:30')],
  ['the month first', at('date', '7/12/2021 12:00 PM', '7/12/2021 12:30 PM', '7/13/2021 1:00 PM')],
  ['a declared order', at('date (mm/dd/yyyy)', '01/02/2021 00:00', '01/02/2021 00:30', '01/03/2021 01:00')],
  ['named months', at('date', '31-Jan-21 00:00', 'Sun, January 31st, 2021 00:30', '1 févr. 2021 01h00')],
  ['compact dates', at('time', 202107140000, 202107140030, 202107150100)],
  ["a spreadsheet's day numbers", at('date', 44391, 44391.020833, 44392.041667)],
  ['date and time apart', 'Date,Time,Q\n2021-07-14,00:00,0.5\n2021-07-14,00:30,1250.25\n2021-07-15,01:00,3'],
  ['the newest first', 'date,Q\n2021-07-15 01:00,3\n2021-07-14 00:30,1250.25\n2021-07-14 00:00,0.5'],
])('a hydrograph reads the same with %s', async (_, content) => {
  expect(await read(content)).toEqual(SERIES);
});

test.each([
  ['discharge', 'Inflow (cumecs)', 1],
  ['discharge', 'flow_cfs', 0.028316846592],
  ['discharge', 'flow_cfs_observed', 0.028316846592],
  ['discharge', 'Q in m3/h', 1 / 3600],
  ['discharge', 'Q [L s-1]', 0.001],
  ['discharge', 'flow_in', 1],
  ['length', 'Level (m AOD)', 1],
  ['length', 'STAGE [FT]', 0.3048],
  ['length', 'level_min', 1],
  ['unit-discharge', 'q (m^2/s)', 1],
  ['velocity', 'v (cm/s)', 0.01],
  ['rain-rate', 'rain_mmPerHour', 1],
  ['rain-rate', 'rain (mm/min)', 60],
  ['rain-rate', 'rain (in/hr)', 25.4],
  ['dimensionless', 'Froude (-)', 1],
  ['dimensionless', 'opening (%)', 0.01],
])('%s under "%s" is converted', async (quantity, heading, factor) => {
  expect(await read(`time,${heading}\n0,2`, { quantity })).toEqual([[0, expect.closeTo(2 * factor, 13)]]);
});

test('a column is chosen by its name, or as the only one in a fitting unit', async () => {
  const content = 'time,Level (cm),Flow (l/s)\n0,150,20';
  expect(await read(content)).toEqual([[0, 0.02]]);
  expect(await read(content, { quantity: 'length' })).toEqual([[0, 1.5]]);
  expect(await read('time,North,South (l/s)\n0,1,2', { column: 'south' })).toEqual([[0, 0.002]]);
});

test('dates count from start', async () => {
  expect(await read('date,Q\n2021-07-14 06:00,1', { start: '2021-07-14' })).toEqual([[21600, 1]]);
  const start = new Date('2021-07-14T05:00Z');
  expect(await read('time (UTC+2),Q\n2021-07-14 06:00,1', { start })).toEqual([[-3600, 1]]);
});

test.each([
  ['time,Q\n0,1\n\n5,\n9,1', {}, ', line 4: expected a number in column "Q", got an empty cell'],
  ['time,Q\n0,l\n5,1', {}, ', line 2: expected a number in column "Q", got "l"'],
  ['time,Q\nO,1\n5,1', {}, ', line 2: expected a time'],
  ['O,1\n5,1\n9,1', {}, ', line 1: this is neither a header nor a time and a value'],
  ['0,x\n5,1\n9,1', {}, ', line 1: expected a number in column 2'],
  ['time (min),Q\nstart,dry\n5,1', {}, ', line 2: expected a time'],
  ['time,Q\n0,1\n5,-9999', {}, ', line 3: -9999 in column "Q" marks a gap'],
  ['time,Q\n0,1\n9,1\n5,1', {}, ', line 4: the time "5" is not later than that on line 3'],
  ['time,Q\n0,1\n5,1,5', {}, ', line 3: the row has 3 cells, but line 1 has 2'],
  ['time,Q\n0,"1\n5,1', {}, ', line 2: a quotation mark'],
  ['time\tQ\n0\t1,250', {}, ', line 2: "1,250" in column "Q" may be 1250 or 1.25'],
  ['time;Q\n0;1\n3.600;2', {}, ', line 3: "3.600" in column "time" may be 3.6 or 3600'],
  ['date,Q\n01/02/2021,1\n01/03/2021,1', {}, ', line 3: "01/03/2021" may have the day or the month first'],
  ['date,Q\n13/02/2021,1\n02/14/2021,1', {}, ', line 3: "02/14/2021" has day and month in another order'],
  ['date,Q\n2021-02-28,1\n2021-02-29,1', {}, ', line 3: expected a time or a date'],
  [
    'date,Q\n2021-02-28,1',
    { start: '2021-02-28T00:00Z' },
    ', line 2: "2021-02-28" has no time zone, and start has one',
  ],
  ['time,Q\n44391.5,1', {}, ', line 2: the numbers in column "time" may be dates or elapsed time'],
  ['time (weeks),Q\n0,1', {}, ', line 1: expected a unit of time'],
  ['time,Q kg/s\n0,1', {}, ', line 1: expected a unit of discharge'],
  ['time,level_m\n0,1', {}, ', line 1: expected a unit of discharge'],
  ['time,depth_in\n0,1', { quantity: 'length' }, ', line 1: column "depth_in" may be in inches'],
  ['time,rain (mm)\n0,1', { quantity: 'rain-rate' }, ', line 1: column "rain (mm)" holds depths of rain'],
  ['time,rain mm/5min\n0,1', { quantity: 'rain-rate' }, ', line 1: expected a unit of rain-rate'],
  ['time,rain\n0,1', { quantity: 'rain-rate' }, ', line 1: column "rain" may hold depths or rates'],
  ['time,a,b\n0,1,2', {}, ', line 1: several columns could hold the values'],
  ['time,north\n0,1', { column: 'nort' }, ', line 1: there is no column "nort". Did you mean "north"?'],
  ['time,Q\n', {}, ', line 1: there are no rows under the header'],
  ['\n', {}, ': the file is empty'],
])('bad series %# is refused with its line and cause', async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(`q.csv${message}`);
});
