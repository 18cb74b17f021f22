import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { readSwmmCurve, SewerSection } from '../../lib/sewer/index.js';
import { dataPath, describeWithData } from '../support/outside.js';

const LENGTHS = {
  ...{
    height: 'height',
    width: 'width',
    diameter: 'diameter',
    r_channel: 'channelRadius',
    w_channel: 'channelHalfWidth',
  },
  ...{ h_bench: 'benchHeight', r_roof: 'roofRadius', r_wall: 'wallRadius' },
};
const OTHERS = { label: 'label', pre_bench: 'channelDegrees', slope_bench: 'benchDegrees' };

function sectionOf({ kind, parameters }) {
  const entries = Object.entries(parameters).flatMap(([key, value]) =>
    key in LENGTHS ? [[LENGTHS[key], value / 100]] : key in OTHERS ? [[OTHERS[key], value]] : [],
  );
  return new SewerSection({
    type: kind === 'box_from_string' ? 'box' : kind,
    ...Object.fromEntries(entries),
  });
}

/** How far the furthest of some points lies from a line through others. */
function stray(points, line) {
  const distance = ([x, y], [x0, y0], [x1, y1]) => {
    const t = Math.max(
      0,
      Math.min(1, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2)),
    );
    return Math.hypot(x - x0 - t * (x1 - x0), y - y0 - t * (y1 - y0));
  };
  return Math.max(
    ...points.map((point) => Math.min(...line.slice(1).map((end, k) => distance(point, line[k], end)))),
  );
}

const rightHalf = (section) =>
  section
    .outline()
    .map(([across, level]) => [level, across - section.width / 2])
    .filter((_, k, all) => k >= (all.length - 1) / 2);

describeWithData('sewer-sections', "shape_generator's sections", () => {
  test('have their outlines, areas and perimeters within 0.5 %', () => {
    const shapes = JSON.parse(readFileSync(dataPath('sewer-sections/reference_shapes.json'), 'utf8'));
    const errors = shapes.map((shape) => {
      const section = sectionOf(shape);
      const [ours, theirs] = [
        rightHalf(section),
        shape.points_height_halfwidth.map((point) => point.map((cm) => cm / 100)),
      ];
      const outline = Math.max(stray(ours, theirs), stray(theirs, ours)) / section.height;
      const [area, perimeter] = [
        (1e4 * section.full.area) / shape.polygon_area,
        (100 * section.full.wettedPerimeter) / shape.polygon_perimeter,
      ];
      return [outline, Math.abs(area - 1), Math.abs(perimeter - 1)];
    });
    expect(shapes).toHaveLength(13);
    expect(shapes.filter((_, k) => !(Math.max(...errors[k]) < 0.005)).map(({ name }) => name)).toEqual([]);
  });

  test('include the SWMM curve of K.60H_K', async () => {
    const curve = await readSwmmCurve(dataPath('sewer-sections/K60H_K_swmm_curve.csv'));
    const section = new SewerSection({ type: 'box', label: 'K.60H_K', height: 2, width: 1 });
    expect(stray(curve, section.swmmCurve())).toBeLessThan(0.002);
  });
});
