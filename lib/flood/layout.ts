import { type CellArrays, type FloodSetup, type Reals, SUBGRID_STEPS } from '../native/index.js';
import { type Ledger, sharedReals } from '../stepping/index.js';
import { layBlocks } from './cells/blocks/blocks.js';
import { fillField } from './cells/field.js';
import { Squares } from './cells/raster/squares.js';
import type { Site } from './cells/site.js';
import { cellsOn, isOnSubgrid } from './cells/subgrid/cells.js';
import { layWater } from './cells/water.js';
import type { Feature, FieldSpec, Laid, Layout, Traits, WetLayout } from './features/feature.js';
import { IN_THE_WATER, ON_DRY_GROUND } from './list.js';
import type { CheckedOptions } from './options.js';

/** Another model that a flood steps with itself, such as a river. */
export type Partner = Feature<CheckedOptions, Layout>;

type Given = CheckedOptions & Traits;

/** Lays every feature of a flood on its site. */
export class FloodLayout implements Layout {
  /** On subgrid terrain it is the pixels, until cells have been laid over them. */
  site: Site;
  readonly setup: Partial<FloodSetup> = {};
  readonly laid: Laid[] = [];
  readonly arrays: CellArrays;
  /** The features' fields that the user can see. */
  readonly visible: Record<string, { values: Reals; unit: string }> = {};
  readonly #byFeature = new Map<object, Laid>();

  constructor(
    ground: Site,
    readonly ledger: Ledger,
    options: Given,
    partners: readonly Partner[],
  ) {
    const early: readonly Partner[] = [...ON_DRY_GROUND, ...partners];
    const late: readonly Feature<CheckedOptions>[] = IN_THE_WATER;
    for (const feature of [...early, ...late]) feature.shape?.(options, ground);
    this.site = ground;
    for (const feature of early) this.#keep(feature, feature.lay(options, this));
    if (isOnSubgrid(options))
      this.site = cellsOn(
        ground,
        options,
        this.laid.flatMap(({ claim }) => claim?.() ?? []),
      );
    const { site } = this;
    const { roughness = 0 } = this.setup;
    const pinned = this.laid.flatMap(({ cells = [] }) => cells);
    const settled =
      options.blocks.length > 0 && site instanceof Squares && !site.subgrid
        ? layBlocks(site, options, roughness, pinned)
        : { roughness };
    this.arrays = { bed: site.bed, roughness: settled.roughness, ...layWater(site, options.initial) };
    Object.assign(this.setup, site.setup, settled, this.arrays);
    if (options.movesGround) site.state.keep('bed', ground.bed);
    if (site.subgrid) for (const laid of this.laid) laid.takeCells?.(site, site.subgrid, this.arrays);
    for (const feature of late) {
      const { setup, laid, arrays } = this;
      const fields = this.#layFields(feature.fields ?? {}, options);
      const layout: WetLayout = { site, ledger, setup, laid, arrays, fields, of: (other) => this.of(other) };
      this.#keep(feature, feature.lay(options, layout));
    }
    const unused = Object.entries(options.initial?.fields ?? {}).find(
      ([name, start]) => start !== undefined && !this.visible[name],
    );
    if (unused)
      site.warnings.push(`initial.fields: the model has no ${unused[0]}, so it does not start from that.`);
  }

  of<Result extends Laid>(feature: { lay(...given: never[]): Result }): Result {
    return this.#byFeature.get(feature) as Result;
  }

  #keep(feature: object, laid: Laid): void {
    this.#byFeature.set(feature, laid);
    this.laid.push(laid);
    Object.assign(this.setup, laid.setup);
  }

  #layFields(specs: Record<string, FieldSpec<CheckedOptions>>, options: Given): Record<string, Reals> {
    const { site } = this;
    const fields: Record<string, Reals> = {};
    for (const [name, { isUsed, unit, start, isFloat64, isBySteps }] of Object.entries(specs)) {
      if (!isUsed(options)) continue;
      const count = site.cells * (isBySteps && site.subgrid ? SUBGRID_STEPS : 1);
      const values = isFloat64 ? sharedReals('float64', count) : site.newField(unit !== undefined);
      fields[name] = site.state.keep(name, values);
      if (unit === undefined) continue;
      const least = start?.least;
      const rule = {
        expected: `a finite number${least === undefined ? '' : ` from ${least}`}`,
        least,
        missing: 0,
      };
      const given = options.initial?.fields?.[name] ?? 0;
      fillField(site, values.fill(Number.NaN), given, `initial.fields.${name}`, rule);
      this.visible[name] = { values, unit };
    }
    return fields;
  }
}
