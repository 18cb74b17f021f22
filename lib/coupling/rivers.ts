import { FreshetError } from '../core/index.js';
import {
  type CheckedOptions,
  type Flood,
  type Laid,
  type Layout,
  type Meter,
  newCrossing,
  type Partner,
  type Site,
} from '../flood/index.js';
import type { CoupledRiverSetup } from '../native/index.js';
import { recordingOf, revisionsOf } from '../river/index.js';
import {
  type Companion,
  EDITION,
  identityBefore,
  LAWS_REVISED,
  type Ledger,
  namesOf,
  type Revision,
  revisionsAfter,
  sharedReals,
} from '../stepping/index.js';
import { CHANNEL_MAPS, type CutOut, fillChannel } from './channel-maps.js';
import { type LeveeAlong, leveesOf } from './levees.js';
import { cutOutChannel, findLevees, type Linked, linkBanks, linkContacts, linkEnd } from './links.js';
import type { Bank, CoupledRiver } from './options.js';
import { watchStart } from './start.js';

/** Unless it says otherwise, a river spills over both banks of every open reach. */
function banksOf({ river, banks, contacts }: CoupledRiver): Bank[] {
  if (banks || contacts.length > 0) return banks ?? [];
  const open = river.options.reaches.filter(({ sections }) => !sections.some(({ closed }) => closed));
  return open.map(({ name }) => ({ reach: name, coefficient: 0.577 }));
}

/** The rivers of a flood, which steps them, and keeps their water in its ledger and its store. */
export class Rivers implements Partner {
  readonly options = {};
  readonly worksIn = ['raster', 'subgrid', 'blocks', 'mesh', 'partners'] as const;
  readonly names: string[];
  readonly list: readonly CoupledRiver[];
  #cutOuts: CutOut[] = [];
  #leveeAlong: LeveeAlong = () => -Infinity;
  #hasLevees = false;

  constructor(list: readonly CoupledRiver[]) {
    this.list = list;
    this.names = namesOf(list, 'rivers', (k) => (list.length === 1 ? 'river' : `river-${k + 1}`));
    for (const [k, { river }] of list.entries()) {
      if (river.isCoupled || list.findIndex((other) => other.river === river) < k)
        throw new FreshetError('INVALID_ARGUMENT', `rivers[${k}].river: it is coupled to a flood already`);
      if (river.time > 0)
        throw new FreshetError(
          'INVALID_ARGUMENT',
          `rivers[${k}].river: it has run; start a new one from its profile, or from steady()`,
        );
    }
  }

  shape({ structures }: CheckedOptions, site: Site): void {
    // The banks of a channel that is cut out are no part of the outer edge.
    site.outerEdge();
    const banks = this.list.flatMap((one, k) =>
      banksOf(one).map((bank, n) => ({ river: one.river, bank, path: `rivers[${k}].banks[${n}]` })),
    );
    this.#cutOuts = banks.flatMap(({ river, bank, path }) => cutOutChannel(site, river, bank, path));
    if (!structures.some(({ type }) => type === 'levee')) return;
    this.#leveeAlong = leveesOf(site, structures);
    for (const { river, bank, path } of banks) findLevees(site, river, bank, this.#leveeAlong, path);
    this.#hasLevees = site.books.onBanks.size > 0;
    if (this.#hasLevees && structures.some(({ type }) => type === 'breach'))
      site.warnings.push(
        `${[...site.books.onBanks][0]}: where a levee stands on a river's bank, no breach cuts it.`,
      );
  }

  lay(_options: CheckedOptions, { site, ledger }: Layout): Laid {
    const { rivers, meters } = this.#link(site, ledger);
    const { list, names } = this;
    const cells = rivers.flatMap(({ banks, ends }) => [...banks, ...ends]).map((link) => link.cells);
    const identityAt = (edition: number): unknown => [
      this.#identity(edition),
      rivers.map(({ banks, ends }) => [banks, ends]),
    ];
    const watched = list.map(({ river }) => river.gaugeValues());
    return {
      setup: { rivers },
      identity: () => ({ rivers: identityAt(EDITION) }),
      revisions: () =>
        this.#revisions().map(({ edition, change, before }) => ({
          edition,
          part: 'rivers',
          change,
          before: before && (() => identityAt(edition - 1)),
        })),
      cells,
      ports: () => cells,
      meters,
      watch: {
        values: watched.flat(),
        add(time, values) {
          for (const [k, { river }] of list.entries())
            river.keepGauges(time, values.splice(0, watched[k].length));
        },
      },
      companions: () => this.#companions(),
      fill: (name, map) => {
        for (const cutOut of CHANNEL_MAPS.includes(name) ? this.#cutOuts : []) fillChannel(cutOut, name, map);
      },
      settle() {
        for (const { river } of list) river.model.settle();
      },
      read(isTimed) {
        for (const { river } of list) river.readGauges(isTimed);
      },
      warnings: () =>
        list.flatMap(({ river }, k) => river.ownWarnings.map((warning) => `${names[k]}: ${warning}`)),
    };
  }

  #link(site: Site, ledger: Ledger): { rivers: CoupledRiverSetup[]; meters: Meter[] } {
    const meters: Meter[] = [];
    const rivers = this.list.map((one, k): CoupledRiverSetup => {
      const { river, ends, contacts } = one;
      const [name, path] = [this.names[k], `rivers[${k}]`];
      const metered = <Setup>({
        label,
        ...setup
      }: Linked<Setup>): Omit<Linked<Setup>, 'label'> & { crossing: Float64Array } => {
        const full = this.list.length > 1 ? `${name} ${label}` : label;
        const meter = meters.find((other) => other.name === full) ?? {
          name: full,
          crossing: newCrossing(site, `spill-${meters.length}`),
        };
        if (!meters.includes(meter)) meters.push(meter);
        return { ...setup, crossing: meter.crossing };
      };
      const banks = [
        ...banksOf(one).flatMap((bank, n) =>
          linkBanks(site, river, bank, this.#leveeAlong, `${path}.banks[${n}]`),
        ),
        ...contacts.map((list, n) => linkContacts(site, river, list, `${path}.contacts[${n}]`)),
      ].map(metered);
      const opened = ends.map((end, n) => linkEnd(site, river, end, `${path}.ends[${n}]`)).map(metered);
      if (banks.length + opened.length === 0)
        throw new FreshetError('INVALID_ARGUMENT', `${path}: it has no banks, contacts or ends`);
      ledger.adopt(river.model.ledger, name);
      site.books.allSeries.push(
        ...river.model.layout.allSeries.map((series) => ({ ...series, name: `${name}: ${series.name}` })),
      );
      return {
        name: path,
        datum: site.datum,
        river: river.model.setup,
        account: river.model.floodplain,
        settlesAt: sharedReals('float64', 1),
        banks,
        ends: opened,
      };
    });
    for (const [k, { river }] of this.list.entries())
      site.state.include(this.names[k], river.model.layout.state);
    return { rivers, meters };
  }

  /** Once nothing can refuse the flood any more. */
  bind(setups: readonly CoupledRiverSetup[], { site, setup }: Flood['model']): void {
    if (setups.length === 0) return;
    const { drawing, pixels } = site;
    const depth = drawing?.whole(drawing.field('depth', setup.depth, setup.depth)) ?? setup.depth;
    const plain = { bed: pixels.bed, depth };
    for (const [k, { river }] of this.list.entries()) {
      river.model.layout.warnings.push(...watchStart(river, setups[k], plain));
      const spilling = setups[k].banks.flatMap(({ behind, ahead }) => [...behind, ...ahead]);
      river.couple(
        spilling,
        setups[k].ends.map(({ boundary }) => river.model.setup.boundaries[boundary].end),
      );
    }
  }

  #companions(): Record<string, Companion> {
    return Object.fromEntries(
      this.list.map(({ river }, k) => [
        this.names[k],
        recordingOf(river.model, river.options, (reach) => river.profile(reach)),
      ]),
    );
  }

  #identity(edition: number): unknown {
    return this.list.map(({ river }) => {
      const { identity, revisions } = recordingOf(river.model, river.options, (reach) =>
        river.profile(reach),
      );
      return identityBefore(identity(), revisionsAfter(edition, revisions));
    });
  }

  #revisions(): Revision[] {
    const spills = this.list.some((one) => banksOf(one).length + one.contacts.length > 0);
    return [
      ...this.list.flatMap(({ river }) => revisionsOf(river.model)),
      ...(this.#hasLevees
        ? [{ edition: 2, part: 'banks', change: 'a levee on a bank line raises that bank' }]
        : []),
      ...(spills ? [{ ...LAWS_REVISED, part: 'banks', before: () => undefined }] : []),
    ];
  }
}
