import {
  FreshetError,
  type Interpolation,
  invalidArgument,
  parseOptions,
  type Series,
  suggest,
  type TimeSeries,
  toSeries,
} from '../../core/index.js';
import {
  BOUNDARY_LAWS,
  type BoundarySetup,
  DRY_DEPTH,
  type FloodSetup,
  type InflowSetup,
} from '../../native/index.js';
import type { Raster } from '../../raster/index.js';
import type { Ledger } from '../../stepping/index.js';
import type { Site } from '../cells/site.js';
import type { Zone } from '../cells/zone.js';
import { datumOf } from '../features/boundaries/boundaries.js';
import { boundarySchema } from '../features/boundaries/options.js';
import type { Layout } from '../features/feature.js';
import { type InflowChange, inflowChangeSchema } from '../features/inflows.js';
import { findCells } from '../features/places.js';
import { gauges } from '../outputs/gauges.js';
import { hydrographs } from '../outputs/hydrographs.js';
import { WATER, waterIn } from './zone-water.js';

type Rows = [seconds: number, value: number][];

/**
 * What an injector sees and may change. The rasters are copies of the window around its zone, with NaN outside
 * the zone. On a mesh each face takes the mean of its pixels. What it writes to them and sets takes effect when it returns.
 */
export interface Injection {
  readonly time: number;
  readonly steps: number;
  readonly depth: Raster<Float64Array>;
  readonly qx: Raster<Float64Array>;
  readonly qy: Raster<Float64Array>;
  /** Changing the ground keeps the depth on it, and so the volume. */
  readonly terrain: Raster<Float64Array>;
  /** Whatever JSON can hold, kept from call to call and across a restart. */
  readonly memory: Record<string, unknown>;
  /** The water at one of the model's gauges, in or outside the zone. `level` is NaN where it is dry. */
  gauge(name: string): { depth: number; level: number; qx: number; qy: number };
  /** The discharge across one of the model's hydrograph lines or structures, m³/s. */
  discharge(name: string): number;
  /** An inflow's time table, and a raster that is 1 on those of its cells that lie in the zone. */
  inflow(name: string): { discharge: Rows; zone: Raster<Float64Array> };
  /** Gives an inflow that lies in the zone another time table, or other cells of the zone. */
  setInflow(name: string, change: InflowChange): void;
  boundary(name: string): Rows;
  setBoundary(name: string, value: TimeSeries, interpolation?: Interpolation): void;
}

/** What an injection needs of a model. */
export interface Steerable {
  readonly time: number;
  readonly steps: number;
  readonly site: Site;
  readonly setup: FloodSetup;
  readonly ledger: Ledger;
  readonly layout: Layout;
  show(): void;
  gaugesNow(): number[];
  /** Takes up changes to some parts of the set-up. */
  change(parts: readonly (keyof FloodSetup)[]): void;
  audit(): void;
}

/** The ground of a zone's window after a change. */
export interface TerrainChange {
  injector?: string;
  cells: number;
  terrain: Raster<Float64Array>;
}

function indexNamed(names: readonly string[], name: string, kind: string): number {
  const index = names.indexOf(name);
  if (index >= 0) return index;
  const hint = names.length > 0 ? suggest(String(name), names) : 'The model has none.';
  throw new FreshetError('INVALID_ARGUMENT', `there is no ${kind} "${name}". ${hint}`);
}

const rowsOf = ({ times, values }: Series, datum = 0): Rows =>
  Array.from(times, (time, k) => [time, values[k] + datum]);

/** The inflows and boundaries of an injection. Changes are queued. */
function forcings(
  model: Steerable,
  zone: Zone,
  queue: (() => void)[],
): Pick<Injection, 'inflow' | 'setInflow' | 'boundary' | 'setBoundary'> {
  const [site, { setup, ledger }] = [model.site.pixels, model];
  const { inflows = [], boundaries = [] } = setup;
  const namesOf = (ofInflows: boolean): string[] =>
    ledger.exchanges
      .filter(({ type }) => (ofInflows ? type === 'inflow' : BOUNDARY_LAWS.some((law) => law === type)))
      .map(({ name }) => name);
  const inflowNamed = (name: string): InflowSetup => inflows[indexNamed(namesOf(true), name, 'inflow')];
  const boundaryNamed = (name: string): BoundarySetup =>
    boundaries[indexNamed(namesOf(false), name, 'open boundary')];
  return {
    inflow(name) {
      const { cells, discharge } = inflowNamed(name);
      const own = new Set(cells);
      return { discharge: rowsOf(discharge), zone: zone.copy((cell) => Number(own.has(cell))) };
    },
    setInflow(name, change) {
      const inflow = inflowNamed(name);
      const { discharge, interpolation, ...place } = parseOptions(inflowChangeSchema, change, 'change');
      const moves = Object.values(place).some((shape) => shape !== undefined);
      const cells = moves ? Uint32Array.from(findCells(site, place, name, zone)) : undefined;
      const outside = [...inflow.cells, ...(cells ?? [])].find((cell) => !zone.holds(cell));
      if (outside !== undefined) {
        throw new FreshetError(
          'INVALID_ARGUMENT',
          `inflow "${name}" has ${site.describe(outside)}, outside the zone`,
        );
      }
      const coarse = cells?.find((cell) => Boolean(setup.nesting?.owners[cell]));
      if (coarse !== undefined) {
        throw new FreshetError(
          'UNSUPPORTED',
          `inflow "${name}" cannot move to ${site.describe(coarse)}, which lies in a block`,
        );
      }
      const series = discharge === undefined ? {} : toSeries(discharge, interpolation);
      queue.push(() => {
        inflow.cells = cells ?? inflow.cells;
        Object.assign(inflow.discharge, series);
      });
    },
    boundary(name) {
      const { law, value } = boundaryNamed(name);
      return rowsOf(value, datumOf(site, BOUNDARY_LAWS[law]));
    },
    setBoundary(name, value, interpolation) {
      const boundary = boundaryNamed(name);
      const type = BOUNDARY_LAWS[boundary.law];
      if (type === 'free' || value === undefined)
        throw invalidArgument(`the value of "${name}"`, type === 'free' ? 'none' : 'a series', value);
      parseOptions(boundarySchema, { type, side: 'west', value, interpolation }, name);
      const series = toSeries(value, interpolation, (given) => given - datumOf(site, type));
      queue.push(() => Object.assign(boundary.value, series));
    },
  };
}

/** `commit` checks all that the injector did, and only then applies it. */
export function openInjection(
  model: Steerable,
  zone: Zone,
  memory: Record<string, unknown>,
): { injection: Injection; commit(): TerrainChange | undefined } {
  const [site, { setup, layout, time, steps }] = [model.site.pixels, model];
  const [{ points }, { lines }] = [layout.of(gauges), layout.of(hydrographs)];
  model.show();
  const { bed, datum } = site;
  const queue: (() => void)[] = [];
  const water = waterIn(model.site, setup, zone);
  const [depth, qx, qy] = WATER.map((name) => zone.copy(water.at[name]));
  const groundAt = (cell: number): number => bed[cell] + datum;
  const terrain = zone.copy(groundAt);
  const injection: Injection = {
    time,
    steps,
    depth,
    qx,
    qy,
    terrain,
    memory,
    gauge(name) {
      const [h, east, north, ground] = model.gaugesNow().slice(4 * indexNamed(points.names, name, 'gauge'));
      return { depth: h, level: h > DRY_DEPTH ? ground + datum + h : Number.NaN, qx: east, qy: north };
    },
    discharge: (name) => lines.now()[2 * indexNamed(lines.names, name, 'hydrograph')],
    ...forcings(model, zone, queue),
  };

  const readBack = (
    name: string,
    { data }: Raster<Float64Array>,
    valueAt: (cell: number) => number,
  ): Float64Array => {
    const values = zone.readBack(data, valueAt);
    const bad = values.findIndex((value) => !(Math.abs(value) < 1e30) || (name === 'depth' && value < 0));
    if (bad < 0) return values;
    const expected = `${name === 'depth' ? '0 or more' : 'a finite number'} in ${site.describe(zone.cells[bad])}`;
    throw invalidArgument(name, expected, values[bad]);
  };

  const commit = (): TerrainChange | undefined => {
    const [h, east, north] = WATER.map((name) => readBack(name, injection[name], water.at[name]));
    const levels = readBack('terrain', terrain, groundAt);
    water.write({ depth: h, qx: east, qy: north });
    let cells = 0;
    for (const [k, cell] of zone.cells.entries()) {
      if (levels[k] === groundAt(cell)) continue;
      const before = bed[cell];
      bed[cell] = levels[k] - datum;
      if (bed[cell] === before) continue;
      for (const laid of layout.laid) laid.groundMoved?.(cell, bed[cell] - before);
      cells++;
    }
    for (const change of queue) change();
    if (queue.length > 0) model.change(['inflows', 'boundaries', 'puddles']);
    if (cells > 0) model.change(['bed']);
    // Blocks even out what was written to their cells.
    if (setup.nesting) model.audit();
    return cells > 0 ? { cells, terrain: zone.onMaps(groundAt) } : undefined;
  };
  return { injection: Object.freeze(injection), commit };
}
