import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readDepthTable, readIdf, readRain } from '../../lib/rainfall/public.js';
import { freshet } from '../support/cli.js';
import { dataPath, describeWithData } from '../support/outside.js';

const worst = ({ depths }, reference) =>
  Math.max(
    ...reference.depths.flatMap((row, k) => row.map((depth, at) => Math.abs(depths[k][at] / depth - 1))),
  );

describeWithData('idf-goerlitz', 'thirty years at Görlitz', () => {
  const file = dataPath('idf-goerlitz/rain_5min_wet_steps.csv.gz');

  test.each(['partial', 'annual'])("give idf_analysis's %s table within 0.5 %%", async (series) => {
    const table = JSON.parse(freshet('idf', file, '--series', series, '--extended', '--json').stdout);
    const reference = await readDepthTable(dataPath(`idf-goerlitz/idf_analysis_${series}_depth_mm.csv`));
    expect([table.durations, table.returnPeriods]).toEqual([reference.durations, reference.returnPeriods]);
    expect(worst(table, reference)).toBeLessThan(0.005);
  });

  test("have Nextreme's greatest depths", async () => {
    const record = await readRain(file, { stamp: 'start' });
    const [header, ...rows] = readFileSync(dataPath('idf-goerlitz/annual_maxima_nextreme.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(',').map(Number));
    expect(record.totalMm).toBeCloseTo(18720.279, 5);
    for (const column of [1, 5, 9, 12])
      expect(record.greatestDepth(header[column])).toBeCloseTo(
        Math.max(...rows.map((row) => row[column])),
        5,
      );
  });
});

describeWithData('idf-graz', 'the parameter file of Graz', () => {
  test('gives its table', async () => {
    const idf = await readIdf(dataPath('idf-graz/idf_parameters.yaml'));
    expect(
      worst(idf.table(), await readDepthTable(dataPath('idf-graz/depth_mm_from_parameters.csv'))),
    ).toBeLessThan(1e-5);
  });
});
