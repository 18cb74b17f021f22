import type { Reals } from '../../native/index.js';
import { inRows, Raster } from '../../raster/index.js';
import type { Recording } from '../../stepping/index.js';
import type { Model } from '../model.js';
import type { CheckedRun } from '../run-options.js';
import { coarseRecords } from './coarse-records.js';
import { hazards } from './hazards.js';
import { faceRecords } from './ugrid.js';

/** What a flood gives to its store. */
export function recordingOf(model: Model, run: CheckedRun, onCreate?: () => void): Recording {
  const { site, setup } = model;
  const { laid, visible } = model.layout;
  const { mapGrid, precision } = site;
  const split = site.pixels.split.ranks && site.pixels.split;
  const names = ['depth', 'qx', 'qy', ...Object.keys(visible)];
  const fieldsOf = (take: (name: string) => Reals): Record<string, Reals> =>
    Object.fromEntries(names.map((name) => [name, take(name)]));
  // Ranks write their own rows of pixels.
  const coarse =
    site.drawing && !split
      ? coarseRecords(site, site.drawing, () => fieldsOf((name) => model.field(name)))
      : undefined;
  const isManning =
    [setup, ...(setup.nesting?.plans ?? [])].every(({ friction }) => friction === 0) && !setup.fluid;
  return {
    split,
    threads: setup.threads,
    identity() {
      model.show();
      const own = {
        'initial water': [setup.depth, setup.qx, setup.qy],
        blocks: setup.nesting,
        precision,
        steady: run.steady || undefined,
      };
      return Object.assign({}, site.identity, own, ...laid.map((one) => one.identity?.()));
    },
    revisions: [...site.revisions, ...laid.flatMap((one) => one.revisions?.() ?? [])],
    warn: (warning) => site.warnings.push(warning),
    layout() {
      model.show();
      onCreate?.();
      const roughness = setup.roughnessByDepth?.deep ?? setup.roughness;
      const manning =
        typeof roughness === 'number' ? roughness : new Raster(mapGrid, site.pixels.toMap(roughness));
      return {
        grid: split?.whole ?? mapGrid,
        precision,
        ...(coarse?.layout() ?? { terrain: site.copyTerrain() }),
        roughness: !isManning ? undefined : coarse && manning instanceof Raster ? inRows(manning) : manning,
      };
    },
    fields: () => fieldsOf((name) => model.picture(name).data),
    coarse,
    units: Object.fromEntries(Object.entries(visible).map(([name, { unit }]) => [name, unit])),
    *maps() {
      for (const name of model.layout.of(hazards).maps.names)
        yield [name, model.mapRows(name) ?? model.map(name)];
    },
    companions: Object.assign(
      setup.mesh && !site.subgrid ? { mesh: faceRecords(model) } : {},
      ...laid.map((one) => one.companions?.()),
    ),
    save() {
      model.show();
      return site.state.save();
    },
    restore: (saved) => model.restore(saved),
  };
}
