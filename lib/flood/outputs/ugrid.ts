import { FreshetError, NOMINAL_START } from '../../core/index.js';
import type { MeshData, MeshRecord } from '../../mesh/index.js';
import type { Reals } from '../../native/index.js';
import {
  cellRow,
  companionPath,
  describeQuantity,
  FLOOD_MAPS,
  type FloodMapName,
  MESH_ARRAYS,
  ON_A_MESH,
  Results,
  readCellRecords,
} from '../../results/index.js';
import type { Companion } from '../../stepping/index.js';
import { MeshSite } from '../cells/mesh/mesh-site.js';
import type { Model } from '../model.js';
import { hazards } from './hazards.js';

const FIELDS = ['depth', 'qx', 'qy'] as const;

/** What a flood on a mesh has for each face. */
export type FaceQuantity =
  | 'bed'
  | 'depth'
  | 'qx'
  | 'qy'
  | 'eddyViscosity'
  | 'turbulentEnergy'
  | 'dissipation'
  | 'profileX'
  | 'profileY'
  | FloodMapName;

function meshSiteOf({ site }: Model): MeshSite {
  if (site instanceof MeshSite) return site;
  throw new FreshetError(
    'INVALID_ARGUMENT',
    'this flood is on a raster, and has no faces: see the option mesh',
  );
}

export function onFaces(model: Model, name: FaceQuantity): Reals {
  const site = meshSiteOf(model);
  if (name === 'bed') return site.toFaces(site.levels());
  if (name === 'depth' || name === 'qx' || name === 'qy') return site.toFaces(model.setup[name]);
  const { layout, time } = model;
  return site.toFaces(
    layout.visible[name]?.values ?? layout.of(hazards).maps.valuesOf(name as FloodMapName, time),
  );
}

/** The records face by face, which the store keeps beside their rasters. */
export const faceRecords = (model: Model): Companion => ({
  layout() {
    const terrain = cellRow(onFaces(model, 'bed'));
    const { mesh } = meshSiteOf(model);
    const arrays = Object.entries(MESH_ARRAYS).map(([key, name]) => {
      const values = Float64Array.from(mesh[key as keyof typeof MESH_ARRAYS]);
      return [
        name,
        { values, sizes: { [name.startsWith('node') ? 'node' : `${name}-entry`]: values.length } },
      ];
    });
    return {
      grid: terrain.grid,
      precision: model.site.precision,
      terrain,
      cells: { model: ON_A_MESH, arrays: Object.fromEntries(arrays) },
    };
  },
  fields: () =>
    Object.fromEntries(
      [...FIELDS, ...Object.keys(model.layout.visible)].map((name) => [
        name,
        onFaces(model, name as FaceQuantity),
      ]),
    ),
  maps: () =>
    model.layout.of(hazards).maps.names.map((name) => [name, cellRow(onFaces(model, name))] as const),
});

type Water = { time: number; values: Record<string, Reals> };

async function* withVelocity(records: AsyncIterable<Water> | Water[]): AsyncGenerator<MeshRecord> {
  for await (const { time, values } of records) {
    const along = (q: Reals): Reals =>
      values.depth.map((depth, face) => (depth > 0 ? q[face] / depth : depth));
    yield { time, values: { ...values, velocity_x: along(values.qx), velocity_y: along(values.qy) } };
  }
}

export async function writeUgrid(model: Model, path: string, store?: string): Promise<void> {
  const { mesh } = meshSiteOf(model);
  const { writeMesh } = await import('../../mesh/index.js');
  const fixed = (['bed', ...model.layout.of(hazards).maps.names] as const).map((name): [string, MeshData] => [
    name.replaceAll('-', '_'),
    { location: 'faces', unit: name === 'bed' ? 'm' : FLOOD_MAPS[name], values: onFaces(model, name) },
  ]);
  const changing = [...FIELDS, 'velocity-x', 'velocity-y'].map((name): [string, MeshData] => {
    const { units, long_name } = describeQuantity(name);
    return [name.replace('-', '_'), { location: 'faces', unit: units, description: long_name }];
  });
  const records = store
    ? readCellRecords(companionPath(store, 'mesh'), ON_A_MESH, FIELDS)
    : [{ time: model.time, values: Object.fromEntries(FIELDS.map((name) => [name, onFaces(model, name)])) }];
  const start = (store && (await Results.open(store)).start) || NOMINAL_START;
  await writeMesh(path, mesh, {
    data: Object.fromEntries([...fixed, ...changing]),
    records: withVelocity(records),
    start,
  });
}
