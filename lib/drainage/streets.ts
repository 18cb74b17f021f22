import * as z from 'zod';
import { parseOptions, type Series, toSeries } from '../core/index.js';
import {
  type FloodOptions,
  type Laid,
  type Layout,
  newCrossing,
  type Partner,
  rainSchema,
} from '../flood/index.js';
import { DRAIN_PORT, type DrainInletSetup } from '../native/index.js';
import type { River } from '../river/index.js';
import { sharedReals } from '../stepping/index.js';
import { MM_PER_HOUR } from './forcing.js';
import type { Model } from './model.js';
import { type Opening, Openings, under } from './openings.js';
import { recordingOf } from './recording.js';
import type { Streets } from './street-options.js';

/** What falls on the catchments in place of the rain of their gauges, if anything does. */
function rainOfCatchments(
  model: Model,
  rainOn: Streets['rainOn'],
  given: FloodOptions['rain'],
): Series | undefined {
  const { catchments, signals } = model.setup;
  const refusal = under('rainOn').error;
  if (given === undefined) {
    if (rainOn) throw refusal('the flood has no rain to share out');
    return undefined;
  }
  if (!rainOn) {
    if (!catchments.some(({ rain }) => signals[rain].series.values.some((rate) => rate > 0)))
      return undefined;
    throw refusal(
      `it rains both on the flood's cells and on the network's ${catchments.length} catchments, which would count it twice. Give "grid" or "catchments" for where the flood's rain falls, or "both" if they cover different ground`,
    );
  }
  if (rainOn === 'grid') return toSeries(0);
  if (catchments.length === 0) throw refusal('the network has no catchments');
  const { mmPerHour, interpolation } = parseOptions(
    z.object({ rain: rainSchema }),
    { rain: given },
    'options',
  ).rain;
  if (typeof mmPerHour === 'number' || (mmPerHour && !('grid' in mmPerHour)))
    return toSeries(mmPerHour, interpolation, (rate) => rate * MM_PER_HOUR);
  if (rainOn === 'catchments')
    throw refusal('rain from rasters cannot fall on catchments, which have no place');
  return undefined;
}

/** A network under a flood, which steps it, and keeps its water in its ledger and its store. */
export class UnderStreets implements Partner {
  readonly options = {};
  readonly worksIn = ['raster', 'subgrid', 'blocks', 'mesh', 'partners'] as const;
  readonly #model: Model;
  readonly #streets: Streets;
  readonly #rain: Series | undefined;
  readonly #rivers: readonly { name: string; river: River }[];

  /** The flood lays the `rivers` first, in that order. */
  constructor(
    model: Model,
    streets: Streets,
    rivers: readonly { name: string; river: River }[],
    rain: FloodOptions['rain'],
  ) {
    [this.#model, this.#streets, this.#rivers] = [model, streets, rivers];
    if (model.isCoupled || model.time > 0)
      throw under('network').error('it has run, or is coupled to a flood already; make a new one');
    this.#rain = rainOfCatchments(model, streets.rainOn, rain);
  }

  #riverCell({ river: name, reach, chainage }: Exclude<Streets['outfalls'][number], string>, key: string) {
    const rivers = this.#rivers;
    const place =
      name === undefined && rivers.length === 1 ? 0 : rivers.findIndex((one) => one.name === name);
    if (place < 0)
      throw under(`${key}.river`).error(
        `expected one of the flood's rivers: ${rivers.map((one) => one.name).join(', ') || 'it has none'}`,
      );
    const { network } = rivers[place].river.model.layout;
    const path = `drainage.${key}`;
    return {
      place,
      section: network.cellAt(network.reachNamed(reach, `${path}.reach`), chainage, `${path}.chainage`),
    };
  }

  /** A node that opens onto the flood loses no water and keeps no pond: its shaft goes up to its opening. */
  #openNodes(openings: readonly Opening[], sealed: Iterable<number>): void {
    const { setup, forcing } = this.#model;
    for (const k of [...sealed, ...openings.map(({ node }) => node)])
      Object.assign(setup.nodes[k], { spill: Infinity, pondedArea: 0 });
    for (const { node, rim, takesIn } of openings)
      if (takesIn && setup.nodes[node].storage === undefined)
        setup.nodes[node].rim = Math.max(setup.nodes[node].rim, rim);
    const mouths = new Set(openings.map(({ node }) => node));
    setup.outfalls = setup.outfalls.filter(({ node }) => !mouths.has(node));
    if (this.#rain && this.#streets.rainOn === 'grid') {
      const dry = forcing.add({ series: this.#rain });
      for (const catchment of setup.catchments) catchment.rain = dry;
    } else if (this.#rain) forcing.replaceRain(this.#rain);
    this.#model.couple();
  }

  lay(_options: unknown, { site, ledger, setup }: Layout): Laid {
    const [model, streets] = [this.#model, this.#streets];
    const { options, network } = model;
    const sealed = new Set(streets.sealed.map((name) => network.nodeNames.require(name, under('sealed'))));
    const openings = new Openings(model, site);
    openings.addInlets(streets, sealed);
    const inRivers = new Map<Opening, { place: number; section: number }>();
    for (const [k, mouth] of streets.outfalls.entries()) {
      const key = `outfalls[${k}]`;
      const node = network.nodeNames.require(typeof mouth === 'string' ? mouth : mouth.node, under(key));
      const given = options.nodes[node];
      if (
        given.type !== 'outfall' ||
        typeof given.level !== 'string' ||
        openings.list.some((one) => one.node === node)
      )
        throw under(key).error(
          `expected an outfall that has no level of its own, and each once; got "${given.name}"`,
        );
      if (typeof mouth === 'string') openings.addMouth(node, key);
      else inRivers.set(openings.addMouth(node), this.#riverCell(mouth, key));
    }
    if (streets.manholes === 'sealed')
      for (const [k, { type }] of options.nodes.entries()) if (type !== 'outfall') sealed.add(k);
    if (openings.list.length === 0) throw under('manholes').error('nothing joins the network to the flood');
    this.#openNodes(openings.list, sealed);

    const users = new Map<number, number>();
    for (const { cells } of openings.list)
      for (const cell of cells) users.set(cell, (users.get(cell) ?? 0) + 1);
    const ports = site.state.keep(
      'drainage-ports',
      sharedReals('float64', DRAIN_PORT.length * openings.list.length),
    );
    const inlets = openings.list.map((opening, k): DrainInletSetup => {
      const port = ports.subarray(k * DRAIN_PORT.length, (k + 1) * DRAIN_PORT.length);
      const { place = -1, section = 0 } = inRivers.get(opening) ?? {};
      const river = setup.rivers?.[place];
      if (river) river.mouths = [...(river.mouths ?? []), { section, port }];
      return {
        ...opening,
        port,
        share: 1 / opening.cells.reduce((most, cell) => Math.max(most, users.get(cell) ?? 1), 1),
      };
    });
    const [intake, spill, outfalls] = ['intake', 'spill', 'outfalls'].map((name) => ({
      name: `drainage ${name}`,
      crossing: newCrossing(site, `drainage-${name}`),
    }));
    ledger.adopt(model.ledger, 'drainage');
    site.state.include('drainage', model.state);
    site.books.allSeries.push(
      ...model.forcing.allSeries.map((one) => ({ ...one, name: `drainage: ${one.name}` })),
    );
    const cells = inlets.map((inlet) => inlet.cells);
    const crossings = { intake: intake.crossing, spill: spill.crossing, outfalls: outfalls.crossing };
    return {
      setup: {
        drainage: { network: model.setup, inlets, datum: site.datum, account: model.streets, ...crossings },
      },
      identity: () => ({
        drainage: [recordingOf(model).identity(), JSON.stringify(streets), openings.list, this.#rain ?? 0],
      }),
      cells,
      ports: () => cells,
      meters: [intake, spill, ...(streets.outfalls.length > 0 ? [outfalls] : [])],
      companions: () => ({ drainage: recordingOf(model) }),
      settle: () => model.settle(),
      warnings: () => [...openings.warnings, ...model.ownWarnings].map((warning) => `drainage: ${warning}`),
    };
  }
}
