import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readVectors } from '../../lib/formats/index.js';
import { dataPath, describeWithData } from '../support/outside.js';

const { hypot, max, min } = Math;

/** The nested lists of a WKT geometry, without measures. */
function coordinatesOf(wkt) {
  const axes = / M /.test(wkt) ? 2 : 3;
  const list = (position) => `[${position.split(' ').slice(0, axes)}]`;
  const text = wkt.slice(wkt.indexOf('(')).replace(/[^(),]+/g, list);
  return JSON.parse(text.replaceAll('(', '[').replaceAll(')', ']'));
}

const pathsOf = (lists) => (typeof lists[0][0] === 'number' ? [lists] : lists.flatMap(pathsOf));

function distance(point, path) {
  const spatial = ([x, y, z = 0]) => [x, y, z];
  const p = spatial(point);
  return path.reduce((least, vertex, at) => {
    const [a, b] = [spatial(vertex), spatial(path[at + 1] ?? vertex)];
    const along = a.reduce((sum, value, k) => sum + (p[k] - value) * (b[k] - value), 0);
    const t = max(0, min(1, along / hypot(...a.map((value, k) => b[k] - value)) ** 2 || 0));
    return min(least, hypot(...a.map((value, k) => value + t * (b[k] - value) - p[k])));
  }, Infinity);
}

/** How far a vertex of one set of paths lies from the other set, at most. */
const gap = (from, to) =>
  max(0, ...from.flat().map((point) => min(...to.map((path) => distance(point, path)))));

describeWithData('formats', 'vector samples, against what GDAL reads', () => {
  const samples = (folder) =>
    Object.entries(JSON.parse(readFileSync(dataPath('formats/expected.json'), 'utf8'))).filter(([name]) =>
      name.startsWith(folder),
    );

  test('every shapefile has the same fields and vertices', async () => {
    expect(samples('shapefile')).toHaveLength(8);
    for (const [name, gdal] of samples('shapefile')) {
      const { features } = await readVectors(dataPath('formats', name));
      expect(features.map(({ properties }) => properties)).toEqual(gdal.map(({ fields }) => fields));
      for (const [at, { geometry }] of features.entries()) {
        const { wkt } = gdal[at];
        const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 6));
        expect([name, geometry.type.toUpperCase()]).toEqual([name, wkt.split(' ')[0]]);
        expect(geometry.type === 'Point' ? [geometry.coordinates] : geometry.coordinates).toEqual(
          near(coordinatesOf(wkt)),
        );
      }
    }
  });

  test('every drawing has the same lines, points, texts and layers, apart from its dimensions', async () => {
    expect(samples('dxf')).toHaveLength(11);
    for (const [name, all] of samples('dxf')) {
      const warnings = [];
      const { features } = await readVectors(dataPath('formats', name), {
        onWarning: (text) => warnings.push(text),
      });
      const gdal = all.filter(({ fields }) => !fields.SubClasses?.includes('Dimension'));
      expect(warnings.some((text) => text.includes('DIMENSION'))).toBe(gdal.length < all.length);
      const ours = features.map(({ geometry }) =>
        geometry.type === 'Point' ? [geometry.coordinates] : geometry.coordinates,
      );
      const theirs = gdal.flatMap(({ wkt }) => pathsOf(coordinatesOf(wkt)));
      // A chord of 4° misses its arc by 0.06 % of the radius, and the largest radius here is 150.
      const curved = /OCS\.|bulge|smooth|assorted|order/.test(name);
      expect([name, max(gap(ours, theirs), gap(theirs, ours)) < (curved ? 0.1 : 1e-6)]).toEqual([name, true]);
      expect(features.flatMap(({ properties }) => properties.text ?? [])).toEqual(
        gdal.flatMap(({ fields }) => fields.Text ?? []),
      );
      expect(new Set(features.map(({ properties }) => properties.layer))).toEqual(
        new Set(gdal.map(({ fields }) => fields.Layer ?? '0')),
      );
    }
  });
});
