import * as z from 'zod';
import {
  exactlyOneOf,
  fromFile,
  optionsObject,
  type TimeSeries,
  timeSeriesSchema,
} from '../../core/index.js';
import { type CellArrays, DRY_DEPTH, type FloodSolver } from '../../native/index.js';
import { namesOf, Readings, withSeries } from '../../stepping/index.js';
import type { Site } from '../cells/site.js';
import type { Feature, Laid, OptionsOf, WetLayout } from '../features/feature.js';
import { type Barriers, barriers as lines } from '../features/structures/barriers.js';
import type { Hazards } from './hazards.js';
import { hydrographs } from './hydrographs.js';

const gaugeSchema = optionsObject({
  name: z.string().min(1).optional(),
  x: z.number(),
  y: z.number(),
  observed: optionsObject({
    level: timeSeriesSchema('length').optional(),
    depth: timeSeriesSchema('length').optional(),
  })
    .superRefine(exactlyOneOf('level', 'depth'))
    .optional()
    .describe('A measured peak or series, which the report draws beside the computed one'),
});

const gaugesSchema = fromFile(z.array(gaugeSchema), { kind: 'points' });

/** What a gauge has seen in the cell that it stands on. */
export interface Gauge {
  name: string;
  x: number;
  y: number;
  observed?: { level?: TimeSeries; depth?: TimeSeries };
  /** Level of the ground, m. */
  bed: number;
  /** Over all steps, not only the readings. */
  maxDepth: number;
  /** Null if the cell stayed dry. */
  maxLevel: number | null;
  times: Float64Array;
  depth: Float64Array;
  /** NaN while the cell is dry. */
  level: Float64Array;
  qx: Float64Array;
  qy: Float64Array;
}

/** Keeps the readings of a model's gauges. */
export class Gauges {
  readonly cells: Uint32Array;
  /** On subgrid terrain, those that the gauges stand on. */
  readonly pixels: Uint32Array | undefined;
  readonly names: string[];
  readonly #given: z.output<typeof gaugesSchema>;
  readonly #site: Site;
  readonly #arrays: CellArrays;
  /** Depth, qx, qy and bed of each gauge. */
  readonly #readings: Readings;

  constructor(site: Site, arrays: CellArrays, gauges: z.output<typeof gaugesSchema>, barriers: Barriers) {
    this.#site = site;
    this.#arrays = arrays;
    this.#given = gauges;
    this.#readings = new Readings(site.state, 'gauges', 4 * gauges.length);
    this.names = namesOf(gauges, 'gauges', (k) => `G${k + 1}`);
    const { pixels, subgrid } = site;
    const places = Uint32Array.from(gauges, ({ x, y }, k) => {
      const cell = barriers.cellFor([x, y]);
      if (!pixels.isValid(cell))
        throw pixels.missed(`gauges[${k}]`, `"${this.names[k]}" is on no valid cell`, [[x, y]]);
      return cell;
    });
    this.cells = subgrid?.ownersOf(places) ?? places;
    this.pixels = subgrid && places;
    if (gauges.some(({ x, y }, k) => pixels.cellAt(x, y) !== places[k]))
      site.revisions.push({
        edition: 2,
        part: 'gauges',
        change: 'a gauge beside a levee reads its own side',
      });
  }

  /** Depth, qx, qy and bed of each gauge, as they are now. */
  now(solver: FloodSolver): number[] {
    if (this.pixels) return [...solver.readGauges().subarray(0, 4 * this.pixels.length)];
    const { depth, qx, qy, bed } = this.#arrays;
    return this.#site.split.ask(this.cells, (at) => [depth[at], qx[at], qy[at], bed[at]]).flat();
  }

  #peaksOnPixels(): Pick<Gauge, 'bed' | 'maxDepth' | 'maxLevel'>[] | undefined {
    const [{ drawing, datum, pixels }, places] = [this.#site, this.pixels];
    if (!(drawing && places)) return undefined;
    const [depths] = drawing.valuesAt(places, ['maxDepth'], { maxDepth: this.#arrays.maxDepth });
    return Array.from(depths, (maxDepth, k) => {
      const bed = pixels.bed[places[k]] + datum;
      return { bed, maxDepth, maxLevel: maxDepth > DRY_DEPTH ? bed + maxDepth : null };
    });
  }

  add(time: number, values: readonly number[]): void {
    const { datum } = this.#site;
    this.#readings.add(
      time,
      values.map((value, k) => (k % 4 === 3 ? value + datum : value)),
    );
  }

  list(hazards: Hazards): Gauge[] {
    const { bed, datum, split } = this.#site;
    const peaks =
      this.#peaksOnPixels() ??
      split.ask(this.cells, (at) => {
        const maxDepth = this.#arrays.maxDepth[at];
        return {
          bed: bed[at] + datum,
          maxDepth,
          maxLevel: maxDepth > DRY_DEPTH ? hazards.maxLevelAt(at) : null,
        };
      });
    const column = this.#readings.snapshot();
    return this.#given.map((given, k) =>
      withSeries(
        { ...given, name: this.names[k], ...peaks[k] },
        {
          times: () => column(-1),
          depth: () => column(4 * k),
          level() {
            const beds = column(4 * k + 3);
            return column(4 * k).map((depth, row) => (depth > DRY_DEPTH ? beds[row] + depth : Number.NaN));
          },
          qx: () => column(4 * k + 1),
          qy: () => column(4 * k + 2),
        },
      ),
    );
  }
}

const options = {
  gauges: gaugesSchema.default([]).describe('Points whose water is followed in time'),
  gaugeInterval: z
    .number()
    .positive()
    .optional()
    .describe('Seconds between readings of gauges and hydrographs; by default they are read at each record'),
};

export interface LaidGauges extends Laid {
  points: Gauges;
  /** Reads the gauges and the hydrographs. */
  readNow(time: number, solver: FloodSolver): void;
  /** Takes what the solver has read on its way. */
  keep(readings: Float64Array): void;
}

export const gauges = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],

  lay(given: OptionsOf<typeof options>, { site, arrays, laid, of }: WetLayout): LaidGauges {
    const points = new Gauges(site, arrays, given.gauges, of(lines).barriers);
    const flows = of(hydrographs).lines;
    const watches = laid.flatMap(({ watch }) => watch ?? []);
    const own = { cells: points.cells, crossings: flows.crossings, interval: given.gaugeInterval };
    const readers = [
      { reader: points, width: 4 * points.cells.length },
      { reader: flows, width: 2 * flows.crossings.length },
      ...watches.map((reader) => ({ reader, width: reader.values.length })),
    ];
    return {
      points,
      setup: { gauges: { ...own, pixels: points.pixels, values: watches.flatMap(({ values }) => values) } },
      identity: () => ({ gauges: [own, points.names] }),
      readNow(time, solver) {
        points.add(time, points.now(solver));
        flows.add(time, flows.now());
      },
      keep(readings) {
        for (let at = 0; at < readings.length; ) {
          const time = readings[at++];
          for (const { reader, width } of readers) {
            reader.add(time, [...readings.subarray(at, at + width)]);
            at += width;
          }
        }
      },
    };
  },
} satisfies Feature<OptionsOf<typeof options>>;
