import { readFileSync, truncateSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readMultiBlockRaster, readRaster, readRasterHeader, writeRaster } from '../../lib/formats/index.js';
import { MultiBlockRaster, RASTER_TYPES, Raster } from '../../lib/raster/index.js';
import { scratchFolder } from '../support/scratch.js';
import { cellsOf, expectSameValues, sampleRaster } from './samples.js';

const scratch = scratchFolder();
const grid = { nx: 9, ny: 6, dx: 2, dy: 0.5, x0: 382_000.5, y0: 6_354_000.25, crs: 'EPSG:32756' };
const valuesOf = ({ data, nodata }) => Float64Array.from(data, (value) => (value === nodata ? NaN : value));
const header = (...values) => values.map((value) => `key :\t${value}\r\n`).join('');
const floats = (...values) => Buffer.from(Float32Array.from(values).buffer);

test.each([
  ...RASTER_TYPES.flatMap((type) => ['BIN', 'npy'].map((ending) => [type, ending])),
  ['float32', 'flt'],
  ['int16', 'flt'],
  ['float64', 'xyz.gz'],
  ['uint8', 'csv'],
])('%s keeps its values, missing cells and place in a .%s, whole or cropped', async (type, ending) => {
  const [raster, path] = [sampleRaster(type, grid), scratch.path(`${type}.${ending}`)];
  await writeRaster(path, raster);
  const read = await readRaster(path);
  expect(read.grid).toEqual(grid);
  expect(await readRasterHeader(path)).toMatchObject({ grid, type: read.type });
  expectSameValues(valuesOf(read), valuesOf(raster));
  const crop = { xMin: grid.x0 + 4, yMin: grid.y0 + 0.5, xMax: grid.x0 + 10, yMax: grid.y0 + 2.5 };
  expectSameValues(
    valuesOf(await readRaster(path, { crop })),
    cellsOf({ grid, data: valuesOf(raster) }, 2, 1, 3, 4),
  );
});

test("WOLF's 0 and 99999 are missing unless the caller says otherwise, but a 0 of ours stays a value", async () => {
  const path = scratch.write('wolf.bin', floats(0, 99999, 7));
  scratch.write('wolf.bin.txt', header(3, 1, 0, 0, 1, 1, 1, 0, 0));
  expect([...(await readRaster(path)).data]).toEqual([NaN, NaN, 7]);
  expect([...(await readRaster(path, { nodata: 99999 })).data]).toEqual([0, NaN, 7]);
  expect([...(await readRaster(path, { nodata: null })).data]).toEqual([0, 99999, 7]);
  for (const values of [
    [0, NaN, 7],
    [5, NaN, 7],
  ]) {
    await writeRaster(path, new Raster({ ...grid, nx: 3, ny: 1 }, Float32Array.from(values)));
    expect([...(await readRaster(path)).data]).toEqual(values);
  }
  expect(readFileSync(path)).toEqual(floats(5, 0, 7));
});

test.each(['tif', 'asc'])('nodata replaces the mark of a .%s', async (ending) => {
  const path = scratch.path(`marked.${ending}`);
  await writeRaster(path, new Raster({ ...grid, nx: 2, ny: 1 }, Int16Array.of(1, 2), { nodata: 1 }));
  expect([...valuesOf(await readRaster(path, { nodata: 2 }))]).toEqual([1, NaN]);
});

test('the layers of a three-dimensional WOLF array are bands', async () => {
  scratch.write('layers.bin.txt', header(2, 1, 0, 0, 1, 1, 7, 0, 0, 2, 0, 1, 0));
  expect([...(await readRaster(scratch.write('layers.bin', floats(1, 2, 3, 4)), { band: 2 })).data]).toEqual([
    3, 4,
  ]);
});

test('blocks come back as they were, or merged with the finer on top', async () => {
  const fine = new Raster({ nx: 2, ny: 1, dx: 1, dy: 1, x0: 11, y0: 20 }, Float32Array.of(7, NaN));
  const coarse = new Raster({ nx: 2, ny: 1, dx: 2, dy: 2, x0: 10, y0: 20 }, Float32Array.of(1, 2));
  const path = scratch.path('blocks.bin');
  await writeRaster(path, new MultiBlockRaster([fine, coarse]));
  expect((await readMultiBlockRaster(path)).blocks).toEqual([fine, coarse]);
  expect([...(await readRaster(path)).data]).toEqual([1, 7, 2, 2, 1, 1, 2, 2]);
  const crop = { xMin: 13, yMin: 20, xMax: 14, yMax: 22 };
  expect((await readMultiBlockRaster(path, { crop })).blocks.map(({ data }) => [...data])).toEqual([[2]]);
  await expect(writeRaster(scratch.path('blocks.tif'), new MultiBlockRaster([fine]))).rejects.toThrow('.bin');
});

test.each(['bin', 'npy', 'flt'])('a .%s that is cut short is refused by name', async (ending) => {
  const path = scratch.path(`short.${ending}`);
  await writeRaster(path, sampleRaster('float32', grid));
  truncateSync(path, 200);
  await expect(readRasterHeader(path)).rejects.toThrow(`${path}: the file is cut short`);
});

test.each([
  [header(1e9, 1e9, 0, 0, 1, 1, 1, 0, 0), 'cut short or its header is wrong'],
  [header(1, 1, 0, 0, 1, 1, 1, 0, 0), 'its header does not fit it'],
  [header(2, 1, 0, 0, -1, 1, 1, 0, 0), 'line 5: expected a positive number for DX'],
  [header(2, 1, 0, 0, 1, 1, 3, 0, 0, 1e15), 'cut short before NbX'],
  [header(2, 1, 0, 0, 1, 1, 5, 0, 0), 'type 5'],
])('a wrong WOLF header is refused (%#)', async (text, cause) => {
  scratch.write('wrong.bin.txt', text);
  await expect(readRaster(scratch.write('wrong.bin', floats(1, 2)))).rejects.toThrow(cause);
});

test('corner and centre headers place a .flt alike', async () => {
  for (const place of ['XLLCORNER 10\nYLLCORNER 20', 'xllcenter 11\nyllcenter 21', 'ulxmap 11\nulymap 23']) {
    scratch.write('placed.hdr', `ncols 1\nnrows 2\ncellsize 2\n${place}\n`);
    const { grid: read, data } = await readRaster(scratch.write('placed.flt', floats(1, 2)));
    expect([read.x0, read.y0, ...data]).toEqual([10, 20, 2, 1]);
  }
});

test('scattered points are no raster, and a neighbour keeps its .prj', async () => {
  await expect(readRaster(scratch.write('loose.xyz', '0 0 1\n1.37 2.11 2\n2 0.53 3\n'))).rejects.toThrow(
    'not the cell centres',
  );
  await writeRaster(scratch.path('twin.asc'), sampleRaster('int8', grid));
  await expect(
    writeRaster(scratch.path('twin.bin'), sampleRaster('int8', { ...grid, crs: 'EPSG:31370' })),
  ).rejects.toThrow('twin.prj');
});

const source = (name, x = 0) =>
  `<SimpleSource><SourceFilename relativeToVRT="1">${name}</SourceFilename><SrcRect xOff="0" yOff="0" xSize="1" ySize="1"/>` +
  `<DstRect xOff="${x}" yOff="0" xSize="1" ySize="1"/></SimpleSource>`;
const vrt = (name, sources) =>
  scratch.write(
    name,
    `<VRTDataset rasterXSize="3" rasterYSize="1"><VRTRasterBand dataType="Int16">${sources}</VRTRasterBand></VRTDataset>`,
  );

test('a gap in a mosaic is missing, not 0, and a crop opens only the tiles under it', async () => {
  await writeRaster(scratch.path('tile.tif'), new Raster({ ...grid, nx: 1, ny: 1 }, Int16Array.of(5)));
  const path = vrt('gap.vrt', source('tile.tif') + source('absent.tif', 2));
  expect([...(await readRaster(path, { crop: { xMin: 0, yMin: 0, xMax: 2, yMax: 1 } })).data]).toEqual([
    5,
    NaN,
  ]);
  await expect(readRaster(path)).rejects.toThrow(/gap\.vrt: its source .*absent\.tif: no such file/);
});

test('mosaics that loop, multiply, name a URL or are cut short are refused from their headers', async () => {
  vrt('second.vrt', source('./first.vrt'));
  await expect(readRasterHeader(vrt('first.vrt', source('second.vrt')))).rejects.toThrow(
    /first\.vrt: .*cycle/,
  );
  for (const url of ['https://example.invalid/a.tif', '/vsis3/bucket/a.tif']) {
    await expect(readRasterHeader(vrt('url.vrt', source(url)))).rejects.toThrow(/url\.vrt: .*URL/);
  }
  for (let level = 0; level < 9; level++)
    vrt(`${level}.vrt`, source(level ? `${level - 1}.vrt` : 'tile.tif').repeat(10));
  await expect(readRasterHeader(scratch.path('8.vrt'))).rejects.toThrow('more than 100000 sources');
  await expect(readRasterHeader(scratch.write('cut.vrt', '<VRTDataset><VRTRas'))).rejects.toThrow(
    /cut\.vrt, line 1: .*cut short/,
  );
});
