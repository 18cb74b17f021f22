import { expect, test } from '@jest/globals';
import { readRaster, readSeries, writeRaster, writeTable } from '../../lib/formats/index.js';
import { RASTER_TYPES } from '../../lib/raster/index.js';
import { cellsOf, expectSameValues, GRID, sampleRaster } from '../formats/samples.js';
import { describeWithProgram } from '../support/outside.js';
import { python } from '../support/python.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const run = (source) =>
  python(`import json, datetime as dt, numpy as np, openpyxl\n${source}`, scratch.folder);

describeWithProgram(['python3', '-c', 'import numpy, openpyxl'], 'NumPy and openpyxl', () => {
  test('NumPy loads every type, and we read what it saves in either order and either byte order', async () => {
    const grid = { ...GRID, nx: 7, ny: 5 };
    for (const type of RASTER_TYPES) await writeRaster(scratch.path(`${type}.npy`), sampleRaster(type, grid));
    const loaded = run(`
seen = {}
for type in ${JSON.stringify(RASTER_TYPES)}:
    a = np.load(type + '.npy')
    seen[type] = [str(a.dtype), a.shape, [None if v != v else v for v in a.T.ravel().tolist()]]
    np.save(type + '-c.npy', np.ascontiguousarray(a))
    np.save(type + '-big.npy', a.astype(a.dtype.newbyteorder('>')))
print(json.dumps(seen))`);
    for (const type of RASTER_TYPES) {
      const raster = sampleRaster(type, grid);
      expect(loaded[type]).toEqual([type, [7, 5], JSON.parse(JSON.stringify([...raster.data]))]);
      for (const path of ['c', 'big'].map((order) => scratch.path(`${type}-${order}.npy`))) {
        expectSameValues((await readRaster(path)).data, raster.data);
        expectSameValues(
          (await readRaster(path, { crop: { xMin: 2, yMin: 1, xMax: 6, yMax: 4 } })).data,
          cellsOf(raster, 2, 1, 4, 3),
        );
      }
    }
  });

  test('a workbook gives the same series with dates, elapsed times or text, wherever its table stands', async () => {
    run(`
book = openpyxl.Workbook()
book.active.append(['Notes on the gauge'])
for name, time, flow in [
    ('dates', lambda h: dt.datetime(2021, 7, 14) + dt.timedelta(hours=h), lambda q: q),
    ('elapsed', lambda h: dt.timedelta(hours=h), lambda q: q),
    ('text', lambda h: f'{14 + h // 24}.07.2021 {h % 24}:00', lambda q: str(q).replace('.', ','))]:
    sheet = book.create_sheet(name)
    for row in [[None, 'Vesdre'], [], [None, 'time', 'Q (l/s)']]: sheet.append(row)
    for h, q in [(0, 1.234), (7, 500.5), (30, 2000)]: sheet.append([None, time(h), flow(q)])
book.save('flows.xlsx')`);
    const path = scratch.path('flows.xlsx');
    for (const sheet of ['dates', 'ELAPSED', 'text']) {
      expect(await readSeries(path, { quantity: 'discharge', sheet })).toEqual([
        [0, 0.001234],
        [25_200, 0.5005],
        [108_000, 2],
      ]);
    }
    await expect(readSeries(path, { quantity: 'discharge' })).rejects.toThrow(
      /several sheets.*"dates", "elapsed", "text"/,
    );
  });

  test('text in a workbook of ours is no formula', async () => {
    await writeTable(scratch.path('names.xlsx'), ['=name', 'z'], [['=1+1', 0.1 + 0.2]]);
    const cells = run(
      "print(json.dumps([[c.data_type, c.value] for row in openpyxl.load_workbook('names.xlsx').active for c in row]))",
    );
    expect(cells).toEqual([
      ['s', '=name'],
      ['s', 'z'],
      ['s', '=1+1'],
      ['n', 0.1 + 0.2],
    ]);
  });
});
