// A small, sound file of every kind that freshet parses: how to write it into an empty folder, and how to read it.

import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { encode as encodePng } from 'fast-png';
import * as freshet from 'freshet';
import { Drainage, DrainageResults, readSwmm, writeSwmm } from 'freshet/drainage';
import { Drift, drift } from 'freshet/drift';
import { readMembers } from 'freshet/ensemble';
import * as meshes from 'freshet/mesh';
import { readDepthTable, readIdf, readMontanaTable, readPatterns, readRain } from 'freshet/rainfall';
import { readSwmmCurve, SewerSection, writeSwmmCurves } from 'freshet/sewer';
import jpeg from 'jpeg-js';
import sqlite from 'node-sqlite3-wasm';
import { convertWolfModel } from '../../dist/interop/wolf/index.js';
import { backdropOf } from '../../dist/report/index.js';
import { loadScenario } from '../../dist/scenario/index.js';
import { dataPath } from '../cases/data.mjs';
import { POLDER, POLDER_FLOW, POLDER_PLAN } from '../support/hec-ras.mjs';
import { village } from '../support/networks.mjs';
import { writeWolfRiverResults } from '../support/wolf.mjs';
import { box, brook, GRID, slope } from './tour.mjs';

const { Flood, MultiBlockRaster, Raster, Results, RiverResults, readRaster, readVectors, writeRaster } =
  freshet;
const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

const each = (names, specimenOf) => Object.fromEntries(names.map((name) => [name, specimenOf(name)]));
const text = (content, read) => ({ write: (path) => writeFileSync(path, content), read });

/** A file of the data sets, with those that share its stem. */
const sample = (read) => (name) => ({
  write(_, folder) {
    const from = dirname(dataPath(name));
    for (const file of readdirSync(from).filter((file) => parse(file).name === parse(name).name))
      cpSync(join(from, file), join(folder, file));
  },
  read: (path) => read(path),
});

const SHAPES = {
  type: 'FeatureCollection',
  features: [0, 9].map((x) => ({
    type: 'Feature',
    properties: { name: `plot ${x}`, height: x },
    geometry: { type: 'Polygon', coordinates: [[...box(x, 0, x + 5, 5), [x, 0]]] },
  })),
};

function writeGeoPackage(path) {
  const corners = Buffer.from(Float64Array.of(0, 0, 5, 0, 5, 5, 0, 0).buffer).toString('hex');
  const database = new sqlite.Database(path);
  database.exec(`PRAGMA page_size = 512;
    CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES (31370, 'EPSG', 31370, 'undefined');
    CREATE TABLE gpkg_contents (table_name, data_type); INSERT INTO gpkg_contents VALUES ('a', 'features');
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
    INSERT INTO gpkg_geometry_columns VALUES ('a', 'geom', 31370);
    CREATE TABLE a (fid INTEGER PRIMARY KEY, geom);
    INSERT INTO a VALUES (1, x'475000018a7a000001060000000100000001030000000100000004000000${corners}')`);
  database.close();
}

async function readAllResults(path) {
  const results = await Results.open(path);
  await results.read(-1);
  await results.history({ x: results.grid.x0 + 1, y: results.grid.y0 + 1 });
}

async function readAllOfMesh(path) {
  const file = await meshes.readMeshFile(path);
  for (const { name, inTime } of file.variables) await file.read(name, inTime ? -1 : undefined);
}

const SCENARIO = `terrain: dem.asc
edits:
  - { polygons: [[1, 1], [3, 1], [3, 3]], raise: 3 }
roughness: { default: 0.04 }
boundaries:
  - { side: west, type: discharge, value: [[0, 0], [60, 2]] }
structures:
  - { type: levee, line: [[4, 0], [5, 6]], crest: 1.5 }
gauges: [{ name: a, x: 5, y: 1 }]
duration: 60
output: { every: 10 }
`;

const WOLFGPU = {
  parameters: {
    ...{ nx: 12, ny: 6, dx: 1, dy: 1, base_coord_x: 0, base_coord_y: 0 },
    ...{ duration: { duration: 20 }, report_period: { duration: 5 } },
  },
  maps: { bathymetry: 'bed.npy' },
};

async function writeWolfgpu(folder) {
  writeFileSync(join(folder, 'parameters.json'), JSON.stringify(WOLFGPU));
  const ones = Raster.fromFunction({ ...GRID, nx: 12 }, () => 1);
  for (const name of ['bed', 'NAP', 'manning', 'h']) await writeRaster(join(folder, `${name}.npy`), ones);
}

const agency = (name, read) => ({ write: (path) => cpSync(fixture(`agencies/${name}`), path), read });

const RAIN = Array.from({ length: 30 }, (_, k) => `2020-03-01 10:${k + 10},${k % 4}`);

const BUILT_IN = {
  ...each(
    ['tif', 'asc', 'asc.gz', 'flt', 'bin', 'npy', 'xyz'].map((ending) => `raster.${ending}`),
    () => ({ write: (path) => writeRaster(path, slope('EPSG:31370')), read: (path) => readRaster(path) }),
  ),
  ...each(['grid.img', 'grid.nc', 'grid.nc4'], (name) => ({
    write: (path) => cpSync(fixture(name), path),
    read: async (path) => new Flood({ terrain: await readRaster(path), threads: 1 }),
  })),
  'rotated-and-masked.tif': {
    async write(path, folder) {
      await writeRaster(path, slope());
      await writeRaster(
        join(folder, 'mask.tif'),
        Raster.fromFunction(GRID, (x) => Number(x > 2), 'uint8'),
      );
      renameSync(join(folder, 'mask.tif'), `${path}.msk`);
      const system =
        '+proj=tmerc +lon_0=24 +k=0.9996 +x_0=500000 +ellps=intl +towgs84=-87,-98,-121 +units=ft';
      writeFileSync(
        `${path}.aux.xml`,
        `<PAMDataset><SRS>${system}</SRS><GeoTransform>1600000, 8, 6, 14000000, 6, -8</GeoTransform></PAMDataset>`,
      );
    },
    read: async (path) =>
      (await readRaster(path, { onWarning() {} })).reproject('EPSG:4326', { onWarning() {} }),
  },
  tiles: {
    async write(_, folder) {
      await writeRaster(join(folder, 'west.asc'), slope());
      await writeRaster(
        join(folder, 'east.flt'),
        Raster.fromFunction({ ...GRID, x0: 8.5 }, () => 1),
      );
    },
    read: (_, folder) => readRaster(folder, { onWarning() {} }),
  },
  'blocks.bin': {
    write: (path) =>
      writeRaster(path, new MultiBlockRaster([slope(), Raster.fromFunction({ ...GRID, x0: 8 }, () => 1)])),
    read: (path) => freshet.readMultiBlockRaster(path),
  },
  ...each(
    [
      'bigtiff_two_strip_be_long8',
      'byte_LERC_DEFLATE',
      'byte_LZW_predictor_2',
      'byte_ZSTD_tiled',
      'float32_LZW_predictor_3',
      'n43_packbits',
      'rgbsmall_DEFLATE_tiled_separate',
    ].map((name) => `formats/geotiff/${name}.tif`),
    sample((path) => readRaster(path, { band: 1 })),
  ),
  ...each(['formats/esri-ascii/pixel_per_line.asc', 'formats/flt/float32.bil'], sample(readRaster)),
  'nested.vrt': {
    write: (_, folder) => cpSync(dataPath('formats/vrt'), folder, { recursive: true }),
    read: (path) => readRaster(path),
  },
  ...each(
    ['geojson', 'shp', 'vec', 'vecz', 'pol', 'csv', 'xlsx'].map((ending) => `shapes.${ending}`),
    () => ({
      write: (path) => freshet.writeVectors(path, SHAPES, { onWarning() {} }),
      read: (path) => readVectors(path, { onWarning() {} }),
    }),
  ),
  'shapes.gpkg': { write: writeGeoPackage, read: (path) => readVectors(path) },
  ...each(
    [
      ...['assorted', 'block-insert-order', 'closed_polyline_with_bulge'].map(
        (name) => `formats/dxf/${name}.dxf`,
      ),
      ...['arcm_with_m', 'multipointz_non_constant_z', 'poly'].map((name) => `formats/shapefile/${name}.shp`),
    ],
    sample((path) => readVectors(path, { onWarning() {} })),
  ),
  ...each(['photo.png', 'photo.jpg'], (name) => ({
    write(path, folder) {
      const picture = { width: 8, height: 8, data: Uint8Array.from({ length: 256 }, (_, k) => k) };
      writeFileSync(path, name.endsWith('png') ? encodePng(picture) : jpeg.encode(picture).data);
      writeFileSync(join(folder, 'photo.wld'), '1\n0\n0\n-1\n0.5\n7.5\n');
    },
    read: (background) => backdropOf({ background }, { ...GRID, ny: 1 }),
  })),
  'gauges.csv': text('name;x;y\nMill;1,5;2\nWeir;3;4,25\n', (path) => freshet.readPoints(path)),
  'cloud.xyz': text('0 0 1\n1 0.5 2\n3 1 2.5\n', (path) => freshet.readPointCloud(path)),
  'flows.csv': text(
    'time,Q (l/s)\n2021-07-14T06:00Z,1\n2021-07-14T07:00Z,30\n2021-07-14T09:30Z,4\n',
    (path) => freshet.readSeries(path, { quantity: 'discharge' }),
  ),
  'rain.csv': text(`end_utc,rain_mm\n${RAIN.join('\n')}\n`, (path) => readRain(path)),
  ...each(['usgs.txt', 'kiwis.csv', 'environment-agency.csv', 'hubeau.csv'], (name) =>
    agency(name, (path) =>
      freshet.readSeries(path, { quantity: 'discharge', gaps: 'bridge', onWarning() {} }),
    ),
  ),
  ...each(['knmi.txt', 'bom.csv'], (name) => agency(name, (path) => readRain(path, { assumeTiming: true }))),
  'noaa.csv': agency('noaa.csv', (path) => readDepthTable(path, { onWarning() {} })),
  'depths.csv': text('Duration;2 years;10 years\n10 min;8,5;13\n1 h;15;24,5\n', (path) =>
    readDepthTable(path),
  ),
  'radar.nc': {
    async write(path, folder) {
      cpSync(fixture('radar.nc'), path);
      await writeRaster(join(folder, 'dem.asc'), slope());
      writeFileSync(
        join(folder, 'radar.yaml'),
        'terrain: dem.asc\nrain: { netcdf: radar.nc }\nduration: 600\nthreads: 1\n',
      );
    },
    read: (_, folder) => loadScenario(join(folder, 'radar.yaml')),
  },
  'cover.csv': {
    async write(path, folder) {
      writeFileSync(path, 'class,name,n,CN,Sealed (%)\n1,Wood,0.1 0.2 0.5 0.05,70,\n2,Road,0.02,,100\n');
      await writeRaster(join(folder, 'dem.asc'), slope());
      writeFileSync(
        join(folder, 'cover.yaml'),
        'terrain: dem.asc\nlandCover: { classes: 1, table: cover.csv }\nduration: 1\nthreads: 1\n',
      );
    },
    read: (_, folder) => loadScenario(join(folder, 'cover.yaml')),
  },
  'patterns.csv': text('step,early,late\n1,50,10\n2,30,30\n3,20,60\n', readPatterns),
  'arr.csv': text(
    'EventID, Duration, TimeStep, Region, AEP, Increments,,\n1,10,5,A,rare,70,30,\n2,15,5,A,frequent,20,30,50\n',
    readPatterns,
  ),
  'montana.csv': text(
    'municipality,code,return period,a1,b1,a2,b2,a3,b3\nA,63013,25,301.3,0.4216,871.3,0.7514,95.3,0.4971\n',
    (path) => readMontanaTable(path),
  ),
  ...each(['idf-graz/idf_parameters.yaml'], sample(readIdf)),
  'members.csv': text('name,roughness.default,boundaries[0].value\nlow,0.03,q.csv\nhigh,0.04,\n', (path) =>
    readMembers(path),
  ),
  'curves.inp': {
    write: (path) => writeSwmmCurves(path, { a: new SewerSection({ type: 'box', height: 2, width: 1 }) }),
    read: (path) => readSwmmCurve(path),
  },
  ...each(
    ['AllUGridEntities', 'MeshWithHexagon', 'OneMesh2D', 'bend_net'].map((name) => `meshes/${name}.nc`),
    sample(readAllOfMesh),
  ),
  ...each(['meshes/SmallCurvilinearGrid.grd'], sample(meshes.readCurvilinearGrid)),
  ...each(['meshes/FourSplines.spl'], sample(readVectors)),
  ...each(['sections.csv', 'sections.geojson'], () => ({
    write: (path) => freshet.writeSections(path, brook().options.reaches[0].sections),
    read: (path) => freshet.readSections(path),
  })),
  'wolf-river': {
    write: (path) => freshet.writeWolfRiver(path, brook()),
    read: (path) => freshet.readWolfRiver(path),
  },
  'wolf-river.HEAD': {
    write: (path) => writeWolfRiverResults(path.slice(0, -'.HEAD'.length)),
    read: async (path) => (await RiverResults.open(path)).profile(),
  },
  'Baxter.g02': {
    write(path, folder) {
      writeFileSync(path, gunzipSync(readFileSync(dataPath('river-hecras-baxter', 'Baxter.g02.gz'))));
      cpSync(dataPath('river-hecras-baxter', 'Baxter.f01'), join(folder, 'Baxter.f01'));
    },
    read: (path, folder) =>
      freshet.readHecRas(path, { units: 'feet', flow: join(folder, 'Baxter.f01'), profile: 'Big' }),
  },
  ...each(['polder.g01', 'polder.p01', 'polder.u01'], () => ({
    write(_, folder) {
      const files = {
        g01: POLDER,
        p01: POLDER_PLAN,
        u01: POLDER_FLOW,
        prj: 'Current Plan=p01\nEnglish Units\n',
      };
      for (const [ending, text] of Object.entries(files))
        writeFileSync(join(folder, `polder.${ending}`), text);
    },
    read: async (_, folder) =>
      new freshet.River((await freshet.readHecRas(join(folder, 'polder.prj'))).options),
  })),
  'scenario.yaml': {
    async write(path, folder) {
      writeFileSync(path, SCENARIO);
      await writeRaster(join(folder, 'dem.asc'), slope());
    },
    read: (path) => loadScenario(path),
  },
  wolfgpu: { write: (_, folder) => writeWolfgpu(folder), read: (_, folder) => loadScenario(folder) },
  'flood.zarr': {
    write: (path) =>
      new Flood({ terrain: slope(), initial: { depth: 1 } }).run({ until: 1, every: 1, store: path }),
    read: readAllResults,
  },
  'subgrid.zarr': {
    write: (path) =>
      new Flood({ terrain: slope(), cellSize: 2, initial: { depth: 1 } }).run({
        until: 1,
        every: 1,
        store: path,
      }),
    read: readAllResults,
  },
  'river.zarr': {
    write: (path) => brook().run({ until: 1, every: 1, store: path }),
    read: async (path) => (await RiverResults.open(path)).profile(),
  },
  'village.inp': {
    write: (path) => writeSwmm(path, village(), { duration: 3600 }),
    read: async (path) => new Drainage((await readSwmm(path)).options).run({ until: 900, steps: 100 }),
  },
  'drainage.zarr': {
    write: (path) => new Drainage(village()).run({ until: 1, store: path }),
    read: async (path) => (await DrainageResults.open(path)).record(),
  },
  'store.zip': { write: (path) => cpSync(fixture('store-format-1.zip'), path), read: readAllResults },
  'wolfgpu.zip': {
    async write(path, folder) {
      await writeWolfgpu(folder);
      cpSync(fixture('wolfgpu-layout.zip'), path);
    },
    read: readAllResults,
  },
  'search.drift': {
    async write(path) {
      const flow = { depth: slope().add(1), qx: slope(), qy: slope() };
      await (await drift({ flow, release: { x: 2, y: 2 }, count: 3, until: 2, particle: 'tracer' })).save(
        path,
      );
    },
    read: async (path) => (await Drift.open(path)).counts(),
  },
};

/** A 2D model of WOLF takes WOLF to write, so its test names one. It is then the only specimen. */
const wolfModel = (source) => ({
  [basename(source)]: {
    write: (_, folder) => cpSync(dirname(source), folder, { recursive: true }),
    read: (path, folder) => convertWolfModel(path, join(`${folder}-${performance.now()}`, 'scenario.yaml')),
  },
});

export const SPECIMENS = process.env.FRESHET_FUZZ_WOLF ? wolfModel(process.env.FRESHET_FUZZ_WOLF) : BUILT_IN;
