// One ground, written in metres, in feet and in degrees, goes down every path that takes heights.
import { beforeAll, describe, expect, test } from '@jest/globals';
import { reprojection } from '../../lib/crs/index.js';
import {
  buildRiver,
  CrossSections,
  Flood,
  PointCloud,
  Raster,
  readRaster,
  readSections,
  writePointCloud,
  writeRaster,
  writeVectors,
} from '../../lib/index.js';
import { Mesh, readMeshFile, writeMesh } from '../../lib/mesh/index.js';
import { loadScenario, runScenario } from '../../lib/scenario/index.js';
import { freshet } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const UTM = 'EPSG:26918';
const [EAST, NORTH, FOOT] = [585_000, 4_510_000, 1200 / 3937];
const at = (x, y) => [EAST + x, NORTH + y];

/** An oblique valley with bumps, 400 m by 300 m. */
function ground(east, north) {
  const [x, y] = [east - EAST, north - NORTH];
  return (
    120 - 0.01 * x + 3e-4 * (y - 130 - 0.1 * x) ** 2 + 0.3 * Math.sin(x / 23 + y / 31) * Math.cos(y / 19)
  );
}
/** Metres. Each interpolation misses by an eighth of the curvature times the square of a cell, and there are up to three. */
const RESAMPLING = 0.02;

/** `top` is the system of the model, where that is not the file's usual one. */
const FORMS = {
  metres: { crs: UTM, cell: 4 },
  'heights in feet': { crs: UTM, cell: 4, unit: 'us-ft', per: FOOT },
  'depths in centimetres': { crs: UTM, cell: 4, unit: 'cm down', per: -0.01 },
  'all in feet, with no unit stated': {
    crs: '+proj=utm +zone=18 +datum=NAD83 +units=us-ft',
    cell: 13,
    per: FOOT,
  },
  'a state plane in feet': { crs: 'EPSG:2263', cell: 13, per: FOOT, top: { crs: UTM } },
  degrees: { crs: 'EPSG:4269', cell: 4e-5 },
  'degrees and feet': { crs: 'EPSG:4269', cell: 4e-5, unit: 'ft', per: 0.3048 },
};

const largestGap = (values, expected) =>
  Math.max(...Array.from(values, (value, k) => Math.abs(value - expected[k])));
const PLACES = Array.from({ length: 60 }, (_, k) => at(40 + ((k * 53) % 320), 40 + ((k * 37) % 220)));
const expectGround = (raster, raised = 0) =>
  expect(
    largestGap(
      raster.sample(
        PLACES.map(([x]) => x),
        PLACES.map(([, y]) => y),
      ),
      PLACES.map((place) => ground(...place) + raised),
    ),
  ).toBeLessThan(RESAMPLING);
const expectSections = (sections) => {
  const gaps = sections.flatMap(({ line: [[x0, y0], [x1, y1]], points }) => {
    const [first, last] = [points[0][0], points.at(-1)[0]];
    return points.map(([station, level]) => {
      const share = (station - first) / (last - first);
      return Math.abs(level - ground(x0 + share * (x1 - x0), y0 + share * (y1 - y0)));
    });
  });
  expect(gaps.length).toBeGreaterThan(10);
  expect(Math.max(...gaps)).toBeLessThan(RESAMPLING);
};
const meshOver = (crs) =>
  Mesh.rectangular({ nx: 40, ny: 30, dx: 5, dy: 5, x0: EAST + 100, y0: NORTH + 70, crs });
const expectFaces = (flood) => {
  const { x, y } = meshOver(UTM).faceCentres;
  expect(
    largestGap(
      flood.onFaces('bed'),
      x.map((east, k) => ground(east, y[k])),
    ),
  ).toBeLessThan(RESAMPLING);
};
const lineOf = (coordinates) => ({
  type: 'Feature',
  properties: {},
  geometry: { type: 'LineString', coordinates },
});
const firstAnswers = {};
/** As near as the first form's, which is in metres. */
const expectAsInMetres = (name, value, share) => {
  firstAnswers[name] ??= value;
  expect(Math.abs(value / firstAnswers[name] - 1)).toBeLessThan(share);
};

describe.each(Object.entries(FORMS).map(([name, form], k) => [name, form, k]))(
  'ground in %s',
  (name, form, number) => {
    const { crs, cell, unit, per = 1, top = {} } = form;
    const file = (ending) => path(`${number}-${ending}`);
    const [toFile, toUtm] = [reprojection('', UTM, crs).move, reprojection('', crs, UTM).move];
    const own = (x, y) => toFile(at(x, y));
    const withHeight = (x, y, raised = 0) => [...own(x, y), (ground(...at(x, y)) + raised) / per];
    const [[x0, y0], [x1, y1]] = [own(0, 0), own(400, 300)];
    const grid = {
      nx: Math.round((x1 - x0) / cell),
      ny: Math.round((y1 - y0) / cell),
      dx: cell,
      dy: cell,
      x0,
      y0,
      crs,
    };
    const surface = (raised) =>
      new Raster(grid, Raster.fromFunction(grid, (x, y) => (ground(...toUtm([x, y])) + raised) / per).data, {
        unit,
      });
    const terrain = surface(0);
    const base = { terrain, roughness: 0.03, threads: 1, ...top };
    const scenario = (ending, keys) =>
      write(
        `${number}-${ending}.json`,
        JSON.stringify({ duration: 1, output: { every: 300 }, threads: 1, ...top, ...keys }),
      );
    const axis = [own(60, 136), own(340, 164)];

    beforeAll(() => writeRaster(file('dem.tif'), terrain));

    test('a flood, which says what it did', () => {
      const flood = new Flood(base);
      expectGround(flood.copyTerrain());
      expect(flood.warnings.some((note) => /^terrain: .*(converted|reprojected)/.test(note))).toBe(
        name !== 'metres',
      );
    });

    test('its initial level, its rock floor and a change of its terrain', async () => {
      const wet = new Flood({ ...base, initial: { level: surface(0.5) } });
      expectGround(wet.copyTerrain().add(wet.depth), 0.5);
      const structures = [{ type: 'terrain-change', frames: [{ time: 0, terrain: surface(2) }] }];
      expectGround(new Flood({ ...base, structures }).copyTerrain(), 2);
      const { model } = new Flood({
        ...base,
        sediment: { type: 'meyer-peter-muller', diameter: 0.002, floor: surface(-1) },
      });
      expectGround(new Raster(model.site.grid, model.setup.sediment.floor).add(model.site.datum), -1);
    });

    test('a scenario in the coordinates of the file, with a levee and maps on its grid', async () => {
      const levee = [withHeight(250, 60, 0), withHeight(250, 250, 0)].map(([x, y]) => [x, y, 119 / per]);
      await writeVectors(file('levee.geojson'), lineOf(levee), { crs });
      const [x, y] = own(240, 154);
      const keys = {
        terrain: file('dem.tif'),
        roughness: 0.03,
        duration: 300,
        inflows: [{ polygon: [own(80, 120), own(110, 120), own(110, 160), own(80, 160)], discharge: 40 }],
        structures: [{ type: 'levee', line: { file: file('levee.geojson'), unit } }],
        gauges: [{ name: 'pond', x, y }],
        maps: [],
        mapsOn: 'source',
      };
      const { gauges } = await runScenario(await loadScenario(scenario('flood', keys)), {
        out: file('out'),
        report: false,
      });
      expect(gauges[0].maxLevel).toBeGreaterThan(119);
      expectAsInMetres('depth behind the levee', gauges[0].maxLevel - ground(...at(240, 154)), 0.03);
      const map = await readRaster(file('out/maps/max-depth.tif'));
      expect(map.grid).toEqual((await readRaster(file('dem.tif'))).grid);
      expect(Math.abs(map.valueAt(x, y) - gauges[0].maxDepth)).toBeLessThan(0.15);
    });

    test('a VRT, and a list of tiles', async () => {
      const { nx, ny } = grid;
      const vrt = write(
        `${number}.vrt`,
        `<VRTDataset rasterXSize="${nx}" rasterYSize="${ny}"><SRS>${crs}</SRS><GeoTransform>${[x0, cell, 0, y0 + ny * cell, 0, -cell]}</GeoTransform>
      <VRTRasterBand dataType="Float32"><SimpleSource><SourceFilename>${file('dem.tif')}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`,
      );
      expectGround(new Flood({ ...base, terrain: await readRaster(vrt) }).copyTerrain());
      const middle = x0 + 40 * cell;
      await writeRaster(
        file('west.asc'),
        terrain.crop({ xMin: x0, xMax: middle, yMin: y0, yMax: y1 + cell }),
      );
      await writeRaster(
        file('east.tif'),
        terrain.crop({ xMin: middle, xMax: x1 + cell, yMin: y0, yMax: y1 + cell }),
      );
      expectGround(
        new Flood({ ...base, terrain: await readRaster([file('west.asc'), file('east.tif')]) }).copyTerrain(),
      );
    });

    test('a flood on a mesh, from the raster or from levels in the file of the mesh', async () => {
      expectFaces(new Flood({ ...base, mesh: meshOver(UTM) }));
      const mesh = crs === UTM ? meshOver(UTM) : await meshOver(UTM).reproject(crs);
      expectFaces(new Flood({ ...base, mesh }));
      const values = mesh.x.map((x, k) => ground(...toUtm([x, mesh.y[k]])) / per);
      await writeMesh(file('own.nc'), mesh, { data: { mesh2d_node_z: { location: 'nodes', values, unit } } });
      const keys = { mesh: file('own.nc'), mapCellSize: 5 };
      await runScenario(await loadScenario(scenario('mesh', keys)), { out: file('mesh-out'), report: false });
      const results = await readMeshFile(file('mesh-out/mesh-results.nc'));
      const bed = await results.read(results.variables.find((one) => /bed|_bl|_z$/.test(one.name)).name);
      expectFaces({ onFaces: () => bed });
    });

    test.each(['dem.tif', 'points.csv'])('freshet mesh --bed %s', async (bed) => {
      const points = Array.from({ length: 60 * 45 }, (_, k) =>
        withHeight(85 + 4 * (k % 60), 55 + 4 * Math.floor(k / 60)),
      );
      const [x, y, z] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
      await writePointCloud(file('points.csv'), new PointCloud({ x, y, z, crs }));
      await writeMesh(file('bare.nc'), meshOver(UTM));
      const flags = unit && bed === 'points.csv' ? ['--unit', unit] : [];
      expect(
        freshet('mesh', file('bare.nc'), '--bed', file(bed), ...flags, '--out', file('bed.nc')).status,
      ).toBe(0);
      const { mesh, read } = await readMeshFile(file('bed.nc'));
      expect(
        largestGap(
          await read('mesh2d_node_z'),
          mesh.x.map((east, k) => ground(east, mesh.y[k])),
        ),
      ).toBeLessThan(RESAMPLING);
    });

    test('a mesh refined to the depth of water', () => {
      const courant = { bed: terrain, timeStep: 0.8, waterLevel: 121 };
      expectAsInMetres('faces', meshOver(UTM).refine({ courant, maxLevels: 1 }).faceCount, 0.02);
    });

    test('a river that is cut, draped, widened or surveyed', async () => {
      const reference = { file: file('dem.tif'), ...top };
      const cut = await CrossSections.cut({
        terrain: top.crs ? reference : terrain,
        axis,
        spacing: 40,
        width: 120,
      });
      for (const sections of [cut, await cut.raise(5).drape(reference), await cut.widen(reference, 20)])
        expectSections(sections.toArray());
      const river = await buildRiver({
        terrain: reference,
        reaches: [{ name: 'main', axis, spacing: 40, width: 120, roughness: 0.035 }],
        boundaries: [
          { end: 'upstream', type: 'discharge', value: 30 },
          { end: 'downstream', type: 'normal-depth', value: 0.01 },
        ],
      });
      await river.steady();
      expectAsInMetres('depth of the river', river.profile('main').depth[3], 0.02);
      expect(river.warnings.some((note) => /^terrain: .*(converted|reprojected)/.test(note))).toBe(
        name !== 'metres',
      );
      const features = [100, 200].map((x) =>
        lineOf([200, 180, 160, 140, 120, 100].map((y) => withHeight(x, y))),
      );
      await writeVectors(file('survey.shp'), { type: 'FeatureCollection', features }, { crs });
      expectSections(
        (await readSections(file('survey.shp'), { unit, ...top }))
          .toArray()
          .map((one) => ({ ...one, line: [one.line[0], one.line.at(-1)] })),
      );
    });

    test('freshet convert --metres', async () => {
      expect(freshet('convert', file('dem.tif'), file('metres.tif'), '--metres', '--crs', UTM).status).toBe(
        0,
      );
      expectGround(await readRaster(file('metres.tif')));
    });
  },
);
