import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import {
  readMultiBlockRaster,
  readRaster,
  readVectors,
  writeRaster,
  writeVectors,
} from '../../lib/formats/index.js';
import { ARRAY_CLASSES, MultiBlockRaster, Raster } from '../../lib/raster/index.js';
import { collection, feature, SAMPLES, square } from '../formats/shapes.js';
import { fuzz } from '../fuzz/supervise.mjs';
import { freshet } from '../support/cli.js';
import { describeWithProgram } from '../support/outside.js';
import { python } from '../support/python.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();

// WOLF needs GDAL's bindings to load, and takes Debian's. They come last, so that Debian's NumPy is not used.
const WOLF = `
import sys, json, numpy as np
sys.path.append('/usr/lib/python3/dist-packages')
from wolfhece_core.arrays.array import WolfArrayModel as Array
from wolfhece_core.arrays.header import header_wolf
from wolfhece_core.arrays.multiblock import WolfArrayMBModel as Blocks
from wolfhece_core.vectors.models import ZonesModel, zoneModel, vectorModel
from wolfhece_core.vectors.vertex import wolfvertex
def make(code=1, x=100.5, size=2.0, shift=0.0):
    header = header_wolf()
    header.shape = (3, 2)
    header.set_resolution(size, size / 2)
    header.set_origin(x, 200.25)
    header.set_translation(shift, 2 * shift)
    array = Array(srcheader=header, whichtype=code)
    array.array[:, :] = [[0, 4], [2, 5], [3, 6]]
    return array
def seen(array):
    return {'bounds': array.get_bounds(), 'type': str(array.array.dtype), 'cells': array.array.T.ravel().tolist()}
`;
const wolf = (source) => python(WOLF + source, scratch.folder);

const GRID = { nx: 3, ny: 2, dx: 2, dy: 1, x0: 100.5, y0: 200.25 };
const CODES = { float32: 1, float64: 2, int32: 6, int8: 8, uint8: 88, int16: 11 };
const CELLS = [null, 2, 3, 4, 5, 6];
const BOUNDS = [
  [100.5, 106.5],
  [200.25, 202.25],
];
const COARSE = { ...GRID, dx: 4, dy: 2, x0: 106.5 };

const cellsOf = ({ data, nodata }) =>
  Array.from(data, (value) => (value === nodata || Number.isNaN(value) ? null : value));
const rasterOf = (type, grid = GRID) =>
  type.startsWith('float')
    ? new Raster(
        grid,
        ARRAY_CLASSES[type].from(CELLS, (value) => value ?? NaN),
      )
    : new Raster(grid, ARRAY_CLASSES[type].from(CELLS), { nodata: 0 });

describeWithProgram(['python3', '-c', WOLF], "WOLF's own reader and writer", () => {
  test('we read its arrays of every type, translated, and in blocks', async () => {
    const codes = [...Object.entries(CODES), ['int16', 0], ['int16', 4]];
    wolf(`
for code in [${codes.map(([, code]) => code)}]: make(code, shift=1000.0).write_all(f'theirs{code}.bin')
for ending in ['npy', 'flt']: make(shift=1000.0).write_all('theirs.' + ending)
for name, code, inner in [('float32', 3, 1), ('int32', 9, 6)]:
    blocks = Blocks(whichtype=code)
    for block in [make(inner), make(inner, x=106.5, size=4.0)]: blocks.add_block(block, force_idx=True)
    blocks.set_header_from_added_blocks()
    blocks.write_all(name + '.bin')`);
    const files = [
      ...codes.map(([type, code]) => [type, `theirs${code}.bin`]),
      ['float32', 'theirs.npy'],
      ['float32', 'theirs.flt'],
    ];
    for (const [type, name] of files) {
      const raster = await readRaster(scratch.path(name));
      expect([name, raster.type, raster.grid, cellsOf(raster)]).toEqual([
        name,
        type,
        { ...GRID, x0: 1100.5, y0: 2200.25 },
        CELLS,
      ]);
    }
    for (const type of ['float32', 'int32']) {
      const { blocks } = await readMultiBlockRaster(scratch.path(`${type}.bin`));
      expect(blocks.map((block) => [block.type, block.grid, cellsOf(block)])).toEqual(
        [GRID, COARSE].map((grid) => [type, grid, CELLS]),
      );
    }
  });

  test('it reads our arrays of every type and in blocks, with missing cells masked', async () => {
    const types = Object.keys(CODES);
    for (const type of types) await writeRaster(scratch.path(`ours-${type}.bin`), rasterOf(type));
    await writeRaster(scratch.path('ours.npy'), rasterOf('int16'));
    await writeRaster(scratch.path('ours.flt'), rasterOf('float32'));
    // WOLF reads no cells from integer blocks, not even from its own.
    const blocked = ['float32'];
    for (const type of blocked) {
      await writeRaster(
        scratch.path(`blocks-${type}.bin`),
        new MultiBlockRaster([rasterOf(type), rasterOf(type, COARSE)]),
      );
    }
    const names = [...types.map((type) => `ours-${type}.bin`), 'ours.npy', 'ours.flt'];
    const [plain, blocks] = wolf(`
print(json.dumps([[seen(Array(name)) for name in ${JSON.stringify(names)}],
  [[seen(block) for block in Blocks(f'blocks-{type}.bin').myblocks.values()] for type in ${JSON.stringify(blocked)}]]))`);
    expect(plain).toEqual(
      [...types, 'int16', 'float32'].map((type) => ({ type, bounds: BOUNDS, cells: CELLS })),
    );
    const coarse = [
      [106.5, 118.5],
      [200.25, 204.25],
    ];
    expect(blocks).toEqual(
      blocked.map((type) => [BOUNDS, coarse].map((bounds) => ({ type, bounds, cells: CELLS }))),
    );
  });

  test('vectors pass both ways with their zones, names, heights and closure', async () => {
    const [line, ring] = [SAMPLES.lines.features[0].geometry.coordinates, square(10, 20, 5)];
    const ours = collection(
      feature('LineString', line, { zone: 'Liège', name: 'levee' }),
      feature('Polygon', [ring], { zone: 'town', name: 'hall' }),
    );
    await writeVectors(scratch.path('ours.vecz'), ours);
    await writeVectors(scratch.path('ours.vec'), ours, { onWarning: () => {} });
    const [spatial, flat] = wolf(`
zones = ZonesModel()
for zone_name, name, vertices in ${JSON.stringify([
      ['Liège', 'levee', line],
      ['town', 'hall', ring],
    ])}:
    zone, vector = zoneModel(name=zone_name), vectorModel(name=name, is2D=False)
    zones.add_zone(zone, forceparent=True)
    zone.add_vector(vector, forceparent=True)
    for vertex in vertices: vector.add_vertex(wolfvertex(*vertex))
    if name == 'hall': vector.close_force()
zones.saveas('theirs.vecz')
zones.saveas('theirs.vec')
print(json.dumps([[[zone.myname, vector.myname, vector.closed, vector.asnparray3d()[:, :axes].tolist()]
  for zone in ZonesModel(name).myzones for vector in zone.myvectors] for name, axes in [('ours.vecz', 3), ('ours.vec', 2)]]))`);
    const expected = (axes) => [
      ['Liège', 'levee', false, line.map((p) => p.slice(0, axes))],
      ['town', 'hall', true, ring.map((p) => p.slice(0, axes))],
    ];
    expect([spatial, flat]).toEqual([expected(3), expected(2)]);
    for (const name of ['theirs.vecz', 'theirs.vec'])
      expect(await readVectors(scratch.path(name))).toEqual(ours);
  });
});

// The Fortran mesher is not in the package, so the fine grid is set as it would leave it.
const TUTORIAL = `
from wolfhece_core.sim2d.cpu import prev_sim2DModel
from wolfhece_core.sim2d.boundary_conditions import BCType_2D as Type
def tutorial(name):
    import os; os.mkdir(name)
    model = prev_sim2DModel(fname=os.path.abspath(name + '/model'), clear=True)
    model.set_magnetic_grid(dx=1., dy=1., origx=0., origy=0.)
    model.set_external_border_xy(100., 101., 200., 201.)
    model.set_mesh_fine_size(dx=.1, dy=.1)
    model.add_block(model.external_border, dx=.2, dy=.2)
    model.mesh()
    for key, value in [('Nx', 18), ('Ny', 18), ('Origin X', -.4), ('Origin Y', -.4)]:
        model.set_parameter('Geometry', key, value)
    model.create_napbin()
    model.create_fine_arrays(default_frot=0.04)
    model.create_sux_suy()
    model.top.array[:, :] = 0
    model.hbin.array[:, :] = 1
    for j in range(5, 15):
        model.add_weak_bc_x(15, j, Type.H, 1.)
        model.add_weak_bc_x(5, j, Type.QX, 1.)
        model.add_weak_bc_x(5, j, Type.QY, 0.)
    return model
def save(model):
    model.save()
    model.save_arrays_modifications()
`;

describeWithProgram(['python3', '-c', WOLF], "WOLF's 2D models", () => {
  const convert = (name) => freshet('convert', scratch.path(name), scratch.path(`${name}.yaml`));

  test('the tutorial converts, and ends with the depths that friction gives', async () => {
    wolf(`${TUTORIAL}
model = tutorial('plain')
model.qxbin.array[:, :] = 1
model.set_parameter('Duration of simulation', 'Total steps', 4000)
model.set_parameter('Results', 'Only one result', 1)
model.set_parameter('Results', 'Writing interval', 1000)
save(model)`);
    expect(convert('plain').stderr.trim().split('\n')).toEqual([expect.stringContaining('after 4000 steps')]);
    expect(freshet('run', scratch.path('plain.yaml'), '--out', scratch.path('run')).status).toBe(0);
    const depth = await readRaster(scratch.path('run', 'maps', 'final-depth.tif'));
    // dh/dx = -n² q² / (1 - Fr²)
    const depths = [...depth.sample([100.15, 100.85], [200.55, 200.55])];
    expect(depths).toEqual([0.85, 0.15].map((x) => expect.closeTo(1 + (x * 0.04 ** 2) / (1 - 1 / 9.81), 3)));
    expect(depth.statistics().count).toBe(100);
  });

  test('physics and inflows are carried over, and all else is listed', () => {
    wolf(`${TUTORIAL}
model = tutorial('rich')
model.inf.array[7, 7] = 1
model.infiltration.add_infiltration(0., [1.])
model.infiltration.add_infiltration(10., [3.])
model.add_weak_bc_y(6, 5, Type.QBY, .5)
model.add_weak_bc_y(6, 15, Type.QY, .5)
for group, key, value in [('Friction', 'Surface computation method', -3), ('Options', 'Modified infiltration', 1),
        ('Turbulence', 'Model type', 2), ('Turbulence', 'alpha coefficient', .3), ('Sediment', 'Porosity', .4),
        ('Reconstruction', 'Reconstruction method', 1)]:
    model.set_parameter(group, key, value, 1)
for group, key, value in [('Numerical options', 'Latitude position', 50.), ('Temporal scheme', 'Optimized time step', 0),
        ('Duration of simulation', 'Time step', .001), ('Boundary conditions', 'Unsteady BC', 1)]:
    model.set_parameter(group, key, value)
save(model)`);
    const { stderr } = convert('rich');
    expect(stderr.match(/(?<=over: ).*/g)).toEqual(
      [
        'blocks cannot be combined',
        '1 boundary conditions have type 6',
        'parameter 35 = 1: boundary',
        'parameter 2 = 0.3: turbulence',
        'parameter 9 = 0.4: sediment',
      ].map((words) => expect.stringContaining(words)),
    );
    const options = parse(readFileSync(scratch.path('rich.yaml'), 'utf8'));
    expect(options).toMatchObject({
      friction: 'colebrook',
      order: 2,
      coriolis: { latitude: 50 },
      turbulence: { type: 'fischer' },
      step: 0.001,
      duration: 1,
      inflows: [
        {
          discharge: [
            [0, 1],
            [10, 3],
          ],
        },
      ],
    });
    expect(options.boundaries.at(-1)).toEqual({
      type: 'unit-discharge',
      value: -0.5,
      faces: [{ i: 5, j: 13, side: 'north' }],
    });
    expect(freshet('check', scratch.path('rich.yaml')).stdout).toContain('zone 1: inflow on 1 cells');
  });

  test('blocks, walls, further conditions and the schedule are carried over', () => {
    wolf(`${TUTORIAL}
model = tutorial('further')
model.qybin.array[:, :] = .5
for i, kind, value in [(6, Type.NONE, 0.), (7, Type.HMOD, 2.), (8, Type.FROUDE_NORMAL, .7), (9, Type.SPEED_Y, .3)]:
    model.add_weak_bc_y(i, 5, kind, value)
model.add_weak_bc_x(15, 5, Type.SPEED_X, .25)
for group, key, value in [('Friction', 'Surface computation method', 3), ('Friction', 'Lateral Manning coefficient', .015),
        ('Reconstruction', 'Froude maximum', 3.), ('Options', 'Topography', 2), ('Stopping criteria', 'Stop computation on', 1)]:
    model.set_parameter(group, key, value, 1)
for group, key, value in [('Friction', 'Global friction coefficient', .05), ('Results', 'Writing interval mode', 1),
        ('Results', 'Writing interval', 30), ('Duration of simulation', 'Total steps', 77)]:
    model.set_parameter(group, key, value)
model.bloc_description.my_blocks[0].dx = model.bloc_description.my_blocks[0].dy = .3
save(model)
model = tutorial('viscous')
model.set_parameter('Turbulence', 'Model type', 1, 1)
model.set_parameter('Turbulence', 'Maximum value of the turbulent viscosity', 2., 1)
save(model)`);
    const optionsOf = (name) => parse(readFileSync(scratch.path(`${name}.yaml`), 'utf8'));
    expect(convert('further').stderr).toContain('its cells of 0.3 × 0.3 m become 0.2 × 0.2 m');
    const { boundaries, ...options } = optionsOf('further');
    expect(options).toMatchObject({
      ...{ roughness: 0.05, wallRoughness: 0.015, slopeCorrection: true, froudeCap: 3, initial: { qy: 0.5 } },
      ...{
        blocks: [{ cellSize: 0.2, terrain: 'max', froudeCap: 3 }],
        steady: true,
        steps: 77,
        output: { every: 30 },
      },
    });
    const single = boundaries.filter(({ faces }) => faces.length === 1);
    expect(single.map(({ type, value, faces: [{ side }] }) => [type, value, side])).toEqual([
      ['velocity', -0.25, 'east'],
      ['free', undefined, 'south'],
      ['outflow-level', 2, 'south'],
      ['froude', 0.7, 'south'],
      ['velocity', 0.3, 'south'],
    ]);
    convert('viscous');
    expect(optionsOf('viscous').turbulence).toEqual({ type: 'smagorinsky', maxViscosity: 2 });
  });

  test("the danger map's least depth becomes wetDepth, or is listed", () => {
    wolf(`${TUTORIAL}
for name, compute, least, depth in [('dry', 1, .25, 0), ('wet', 2, .25, 1), ('none', 1, 0., 0), ('off', 0, .25, 0)]:
    model = tutorial(name)
    model.hbin.array[:, :] = depth
    model.set_parameter('Danger map', 'Compute', compute, 1)
    model.set_parameter('Danger map', 'Minimal water depth', least, 1)
    save(model)`);
    const outcomes = ['dry', 'wet', 'none', 'off'].map((name) => [
      convert(name).stderr.match(/danger map.*/)?.[0],
      parse(readFileSync(scratch.path(`${name}.yaml`), 'utf8')).wetDepth,
    ]);
    expect(outcomes).toEqual([
      [undefined, 0.25],
      [expect.stringContaining('as a rise above the initial water'), 0.25],
      [expect.stringContaining('least depth of 0 m'), undefined],
      [undefined, undefined],
    ]);
  });

  const MOVING = `
import numpy as np
def moving(name, flux=6, later=1.):
    model = tutorial(name)
    for group, key, value in [('Splitting', 'Splitting type', flux), ('Mobile contour', 'Active', 1)]:
        model.set_parameter(group, key, value, 1)
    model.parameters.blocks[0].set_params_mobile_forcing(True)
    model.set_parameter('Duration of simulation', 'Total steps', 50)
    save(model)
    texts = {'cmxy': '1,4\\n4,1\\n.1,.1\\n.4,.1\\n.4,.4\\n.1,.4', 'cmch': '2\\n0,.2,.2,0\\n2,.6,.2,0',
        'fmpar': '.1,.2\\n3,2', 'fmch': '0,.5,.5\\n4,.6,.5'}
    for extension, text in texts.items(): open(f'{name}/model.{extension}', 'w').write(text)
    frame = np.concatenate([np.arange(6) / 1024, np.full(6, -.125), np.zeros(6)])
    np.concatenate([frame, later * frame]).astype('<f4').tofile(name + '/model.fm')
`;
  const converted = (name) => ({
    notes: convert(name).stderr,
    options: parse(readFileSync(scratch.path(`${name}.yaml`), 'utf8')),
  });

  test('VAM5 and inclined axes are carried over', () => {
    wolf(`${TUTORIAL}
for name, flux, viscosity, axes in [('vam', 2, .02, 0), ('vam-w', 3, 0., 2), ('flat-axes', 1, 0., 4)]:
    model = tutorial(name)
    for group, key, value in [('Splitting', 'Splitting type', flux), ('VAM5 - Turbulence', 'Vertical viscosity', viscosity),
            ('Options', 'Inclined axes', axes)]:
        model.set_parameter(group, key, value, 1)
    save(model)`);
    const [vam, steep, flat] = ['vam', 'vam-w', 'flat-axes'].map(converted);
    expect(vam.options).toMatchObject({ secondaryFlow: { viscosity: 0.02 }, blocks: [{ cellSize: 0.2 }] });
    expect(vam.notes).not.toContain('parameter');
    expect(steep.options).toMatchObject({ secondaryFlow: true, steepBed: true });
    expect(steep.notes).toMatch(/vertical velocities.*angles of the inclined axes.*combined with steepBed/s);
    expect([flat.options.steepBed, flat.notes]).toEqual([
      undefined,
      expect.stringContaining('18 = 4: inclined'),
    ]);
    for (const name of ['vam', 'vam-w'])
      expect(freshet('check', scratch.path(`${name}.yaml`)).status).toBe(0);
  });

  test('a mobile contour and a mobile forcing are carried over, in world coordinates', async () => {
    wolf(`${TUTORIAL}${MOVING}\nmoving('lock')\nmoving('held', 1, 2.)`);
    const [lock, held] = ['lock', 'held'].map(converted);
    const [outline] = lock.options.movingOutlines;
    expect([outline.polygons[1], outline.top, outline.path[1]]).toEqual([
      [100.4, 200.1],
      11,
      { time: 2, x: 100.6, y: 200.2 },
    ]);
    expect(lock.options.movingPatches).toHaveLength(1);
    const stress = await readRaster(scratch.path(lock.options.movingPatches[0].stressX));
    expect([...stress.sample([100.65], [200.8])]).toEqual([expect.closeTo(4000 / 1024, 4)]);
    expect(lock.notes).toMatch(/column acm.*stress over density/s);
    expect(lock.notes).not.toContain('parameter');
    expect(held.options.movingOutlines[0].path).toHaveLength(1);
    expect(held.options.movingPatches.map(({ strength }) => strength.flat())).toEqual([
      [0, 1, 4, 0],
      [0, 0, 4, 1],
    ]);
    for (const name of ['lock', 'held'])
      expect(freshet('run', scratch.path(`${name}.yaml`), '--out', scratch.path(`${name}-run`)).status).toBe(
        0,
      );
    scratch.write('lock/model.fm', 'short');
    expect(freshet('convert', scratch.path('lock'), scratch.path('short.yaml')).stderr).toContain(
      'model.fm: expected 2 × 3 arrays',
    );
  });

  test('no damage to a model does worse than a FreshetError', async () => {
    wolf(`${TUTORIAL}${MOVING}\nmoving('fuzzed')`);
    const env = { FRESHET_FUZZ_WOLF: scratch.path('fuzzed', 'model') };
    const { refusals, faults } = await fuzz('parsers', { rounds: 40, env });
    expect([refusals > 40, faults]).toEqual([true, []]);
  });

  test('a damaged model is refused with its file and line', () => {
    wolf(`${TUTORIAL}\nsave(tutorial('torn'))`);
    const lines = readFileSync(scratch.path('torn', 'model.par'), 'utf8').split('\n');
    scratch.write('torn/model.par', lines.toSpliced(20, 1).join('\n'));
    expect(convert('torn')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/model.par, line \d+: expected/),
    });
    scratch.write('torn/model.par', lines.join('\n'));
    scratch.write('torn/model.top', 'short');
    expect(convert('torn').stderr).toContain('model.top: expected 18 × 18 values');
  });
});
