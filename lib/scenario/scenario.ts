import { basename, dirname, resolve } from 'node:path';
import * as z from 'zod';
import { FreshetError, parseOptions } from '../core/index.js';
import { readDocument, within } from '../formats/index.js';
import { hecRasProfiles } from '../interop/hec-ras/index.js';
import { wolfgpuFolderOf } from '../interop/wolf/index.js';
import type { Ranks } from '../native/index.js';
import { recallFirstRelease } from './calendar.js';
import { type Changes, withChanges } from './changes.js';
import { withoutDefaults } from './defaults.js';
import type { LoadSimulation, Simulation } from './kind.js';

/** What the key `model` may name. */
const KINDS = {
  flood: () => import('./flood/load.js'),
  river: () => import('./river/load.js'),
  drainage: () => import('./drainage/load.js'),
} satisfies Record<
  string,
  () => Promise<{ load: LoadSimulation; schemaOf(given: Record<string, unknown>): Promise<z.ZodType> }>
>;

export type ModelKind = keyof typeof KINDS;

const kindSchema = z.object({ model: z.enum(Object.keys(KINDS) as ModelKind[]).optional() });

/** A model that is ready to run. */
export interface Scenario {
  model: ModelKind;
  simulation: Simulation;
  /** The keys of the file, as they were written. */
  settings: Record<string, unknown>;
  /** Those of them that differ from their defaults. */
  changedOptions: Record<string, unknown>;
  /** Prepares it to resume a store of the first release. That may build a second model. */
  recall?(): Promise<void>;
}

/** A HEC-RAS project or plan. */
export const isHecRas = (path: string): boolean => /\.(prj|p\d\d)$/i.test(path);

/** An input file of SWMM. */
export const isSwmm = (path: string): boolean => /\.inp$/i.test(path);

/** The keys that no flood has. */
export const TELLING_KEYS = { river: ['reaches', 'hecRas', 'wolf'], drainage: ['swmm', 'layers', 'nodes'] };

/** The kind of model that the keys of a scenario speak of. */
export const kindOf = (settings: Record<string, unknown>): ModelKind =>
  (['river', 'drainage'] as const).find((kind) => TELLING_KEYS[kind].some((key) => key in settings)) ??
  'flood';

/**
 * Reads a scenario file and all that it names, a wolfgpu folder, a HEC-RAS plan or a SWMM file, and builds its model. `changes` replace
 * options of the file, by their paths.
 */
export async function loadScenario(path: string, changes: Changes = {}, ranks?: Ranks): Promise<Scenario> {
  const wolfgpu = wolfgpuFolderOf(path);
  const unsplit = (what: string): FreshetError =>
    new FreshetError('UNSUPPORTED', `${what} cannot be split over MPI ranks; run it without --mpi`);
  if (wolfgpu) {
    if (ranks) throw unsplit(`${path}: a wolfgpu folder`);
    const simulation = await (await KINDS.flood()).loadWolfgpu(wolfgpu, changes);
    const settings = { wolfgpu: basename(resolve(wolfgpu)), ...changes };
    return { model: 'flood', simulation, settings, changedOptions: settings };
  }
  if (isHecRas(path)) {
    if (ranks) throw unsplit(`${path}: a HEC-RAS model`);
    const isSteady = (await hecRasProfiles(path)).length > 0;
    const settings = withChanges(
      { hecRas: { file: basename(path) }, ...(isSteady && { steady: true }) },
      changes,
    );
    const simulation = await (await KINDS.river()).load(settings, dirname(path));
    return { model: 'river', simulation, settings, changedOptions: settings };
  }
  if (isSwmm(path)) {
    if (ranks) throw unsplit(`${path}: a SWMM model`);
    const settings = withChanges({ swmm: basename(path) }, changes);
    const simulation = await (await KINDS.drainage()).load(settings, dirname(path));
    return { model: 'drainage', simulation, settings, changedOptions: settings };
  }
  const document = await readDocument(path);
  return within(document, async () => {
    const settings = withChanges(document.content, changes);
    const { model = kindOf(settings) } = parseOptions(kindSchema, settings, 'scenario');
    if (ranks && model !== 'flood') throw unsplit(`model: a ${model}`);
    const { model: _, ...given } = settings;
    const { load, schemaOf } = await KINDS[model]();
    const simulation = await load(given, dirname(path), ranks);
    return {
      model,
      simulation,
      settings,
      changedOptions: Object(withoutDefaults([await schemaOf(given)], given)),
      recall: ranks
        ? undefined
        : () => recallFirstRelease(simulation, () => load(given, dirname(path), undefined, true)),
    };
  });
}
