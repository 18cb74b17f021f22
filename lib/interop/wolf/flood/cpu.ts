import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { writeWhole } from '../../../core/index.js';
import { writeRaster } from '../../../formats/index.js';
import { mergeRuns, Raster, runsInPolygon } from '../../../raster/index.js';
import {
  type Boundary,
  type Condition,
  edgeFace,
  type Face,
  gatherBoundaries,
  KINDS,
  runsAlong,
} from './conditions.js';
import {
  type CpuModel,
  readBlockOutlines,
  readCpuModel,
  readFineArray,
  readZoneDischarges,
} from './cpu-files.js';
import { outlinesOf, patchesOf, type Save } from './cpu-moving.js';
import {
  agreed,
  blockOptionsOf,
  physicsOf,
  Settings,
  scheduleOf,
  takeFromAll,
  wetDepthOf,
} from './cpu-settings.js';

/** WOLF's mark for "no value". */
const UNSET = 99_999;

async function readTerrain(model: CpuModel): Promise<Raster> {
  const [top, computed] = [
    await readFineArray(model, '.top'),
    await readFineArray(model, '.napbin', 'int16'),
  ];
  const levels = Float32Array.from(top.data, (level, cell) =>
    computed.data[cell] && level !== UNSET ? level : Number.NaN,
  );
  return new Raster(model.grid, levels, { unit: 'm' });
}

function boundariesOf({ conditions }: CpuModel, terrain: Raster, notes: string[]): Boundary[] {
  const placed: [Condition, Face][] = [];
  const lost = new Map<string, number>(
    conditions.strong.length > 0 ? [['are imposed on cells, not on faces', conditions.strong.length]] : [],
  );
  const lose = (why: string): unknown => lost.set(why, (lost.get(why) ?? 0) + 1);
  for (const axis of [0, 1] as const) {
    for (const [i, j, type, value] of axis === 0 ? conditions.x : conditions.y) {
      const kind = KINDS.get(type);
      const condition = kind && { i, j, axis, kind, value };
      const face = condition && edgeFace(terrain, condition, 1);
      if (value === UNSET) continue;
      if (!condition) lose(`have type ${type}`);
      else if (!face) lose('are not on the edge of the computed cells');
      else if (runsAlong(condition) && value !== 0) lose('give a flow along their face');
      else placed.push([condition, face]);
    }
  }
  for (const [why, count] of lost) notes.push(`${count} boundary conditions ${why}, and are left out`);
  return gatherBoundaries(placed);
}

/** Older releases count a block's outline from the fine grid's origin. In the right frame the blocks cover all. */
async function blocksOf(
  model: CpuModel,
  terrain: Raster,
  settings: readonly Settings[],
  notes: string[],
): Promise<Record<string, unknown>[]> {
  const { grid, shift } = model;
  const outlines = await readBlockOutlines(model);
  const frames = [shift, [grid.x0, grid.y0]].map(([x0, y0]) => {
    const rings = outlines.map(({ ring }) => ring.map(([x, y]) => [x + x0, y + y0]));
    const runs = mergeRuns(rings.flatMap((ring) => runsInPolygon(grid, [ring])));
    const covered = runs.reduce(
      (sum, run) => sum + terrain.data.subarray(...run).filter((level) => !Number.isNaN(level)).length,
      0,
    );
    return { rings, covered };
  });
  const { rings } = frames[Number(frames[1].covered > frames[0].covered)];
  return outlines.map(({ size: [dx, dy] }, k) => {
    const factor = 2 ** Math.max(0, Math.floor(Math.log2(Math.min(dx / grid.dx, dy / grid.dy)) + 1e-6));
    const [cellSize, height] = [factor * grid.dx, factor * grid.dy];
    if (Math.abs(cellSize / dx - 1) + Math.abs(height / dy - 1) > 1e-6)
      notes.push(
        `block ${k + 1}: its cells of ${dx} × ${dy} m become ${cellSize} × ${height} m, a power of two times the fine ones`,
      );
    return { polygon: rings[k], cellSize, ...blockOptionsOf(settings[k]) };
  });
}

async function inflowsOf(
  model: CpuModel,
  blocks: readonly Settings[],
  save: Save,
  notes: string[],
): Promise<object[]> {
  const rows = await readZoneDischarges(model);
  if (rows.length === 0) return [];
  const mode = agreed(blocks, 'general', 16);
  if (mode <= 0) {
    notes.push('the discharges of the .fil file are left out, as not every block imposes them');
    return [];
  }
  if (mode === 1) takeFromAll(blocks, 'general', 16);
  const zones = await readFineArray(model, '.inf', 'int32');
  const raster = save('inflow-zones', zones);
  return rows[0].slice(1).flatMap((_, column) => {
    const value = column + 1;
    const discharge = rows.map((row) => [row[0], row[value]]);
    if (zones.data.includes(value)) return { name: `zone ${value}`, zone: { raster, value }, discharge };
    if (discharge.some(([, flow]) => flow !== 0))
      notes.push(`infiltration zone ${value} has a discharge but no cell, and is left out`);
    return [];
  });
}

/** Of the ground, and of the water at the start. */
async function highestLevel(model: CpuModel, terrain: Raster, level = -Infinity): Promise<number> {
  const depths = existsSync(`${model.stem}.hbin`) ? (await readFineArray(model, '.hbin')).data : [];
  let highest = level;
  for (const [cell, bed] of terrain.data.entries())
    if (!Number.isNaN(bed)) highest = Math.max(highest, bed + (depths[cell] < UNSET ? depths[cell] : 0));
  return highest;
}

async function optionsOf(model: CpuModel, save: Save, notes: string[]): Promise<Record<string, unknown>> {
  const [global, ...settings] = [model.global, ...model.blocks].map((values) => new Settings(values));
  const terrain = await readTerrain(model);
  const field = async (name: string, extension: string): Promise<string | number> => {
    const { data } = await readFineArray(model, extension);
    const values = Float32Array.from(data, (value, cell) =>
      Number.isNaN(terrain.data[cell]) || value === UNSET ? Number.NaN : value,
    );
    const raster = new Raster(model.grid, values);
    const { min, max } = raster.statistics();
    return min === max ? Number(min.toPrecision(7)) : save(name, raster);
  };
  const initial: Record<string, unknown> = {};
  const isLevelled =
    agreed(settings, 'general', 19) !== 0 &&
    settings.every((one) => one.peek('general', 20) === settings[0].peek('general', 20));
  if (isLevelled) initial.level = settings[0].peek('general', 20);
  if (isLevelled) takeFromAll(settings, 'general', 19, 20);
  for (const [name, extension] of [
    ['depth', '.hbin'],
    ['qx', '.qxbin'],
    ['qy', '.qybin'],
  ].slice(Number(isLevelled))) {
    if (existsSync(model.stem + extension)) initial[name] = await field(`initial-${name}`, extension);
    else notes.push(`there is no ${extension} file, so the initial ${name} is 0`);
  }
  const highest = await highestLevel(model, terrain, isLevelled ? Number(initial.level) : undefined);
  const physics = {
    ...physicsOf(global, settings, notes),
    movingOutlines: await outlinesOf(model, settings, highest, notes),
    movingPatches: await patchesOf(model, settings, save, notes),
  };
  const wetDepth = wetDepthOf(settings, notes);
  if (wetDepth && (initial.depth || 'level' in initial))
    notes.push(
      `the danger map's ${wetDepth} m as a rise above the initial water: as wetDepth it is a depth, so what starts deeper is wet from time 0`,
    );
  const schedule = scheduleOf(model, global, settings, notes);
  const all = await blocksOf(model, terrain, settings, notes);
  const [{ order, froudeCap, friction }] = all;
  const differing = all.filter(
    (one) =>
      one.cellSize !== model.grid.dx ||
      one.order !== order ||
      one.froudeCap !== froudeCap ||
      one.friction !== friction,
  );
  const obstacle =
    (['turbulence', 'steepBed', 'movingOutlines', 'movingPatches'] as const).find((key) => physics[key]) ??
    (schedule.step && 'a fixed step');
  if (obstacle && differing.length > 0)
    notes.push(
      `blocks cannot be combined with ${obstacle}, so all cells are fine, with the settings of block 1`,
    );
  const options = {
    terrain: save('terrain', terrain),
    roughness: global.take('debug', 6) || (await field('roughness', '.frot')),
    ...{ friction, order, froudeCap },
    ...physics,
    wetDepth,
    blocks: obstacle || differing.length === 0 ? undefined : differing,
    initial,
    inflows: await inflowsOf(model, settings, save, notes),
    ...schedule,
    boundaries: boundariesOf(model, terrain, notes),
  };
  // The number of blocks to compute.
  global.take('debug', 1);
  if (model.isPartial) notes.push('the choice of blocks to compute; all are computed');
  notes.push(...global.leftOver('model'), ...settings.flatMap((one, k) => one.leftOver(`block ${k + 1}`)));
  return options;
}

/** Writes a WOLF 2D model as a scenario, with its rasters in a folder beside it. Returns what was not carried over. */
export async function convertWolfModel(stem: string, path: string): Promise<string[]> {
  const folder = `${basename(path, extname(path))}-rasters`;
  const rasters = new Map<string, Raster>();
  const save: Save = (name, raster) => {
    rasters.set(`${folder}/${name}.tif`, raster);
    return `${folder}/${name}.tif`;
  };
  const notes: string[] = [];
  const options = await optionsOf(await readCpuModel(stem), save, notes);
  for (const [name, raster] of rasters) await writeRaster(join(path, '..', name), raster);
  const yaml = await import('yaml');
  const document = new yaml.Document(options, { aliasDuplicateObjects: false });
  yaml.visit(document, {
    Collection(_, node, parents) {
      node.flow = parents.length > 4;
    },
  });
  document.commentBefore = [
    ` From WOLF's model ${basename(stem)}. Not carried over:`,
    ...notes.map((note) => ` - ${note}`),
  ].join('\n');
  await writeWhole(path, /\.json$/i.test(path) ? `${JSON.stringify(options)}\n` : String(document));
  return notes;
}
