import { z } from 'zod';
import { optionsObject } from '../core/index.js';
import { linesOf, type Position, shapesSchema } from '../geometry/index.js';
import { type SectionSetup, SIDES } from '../native/index.js';
import { firstCentreFrom } from '../raster/index.js';
import { type Side, validCell } from './faces.js';
import { namesOf } from './names.js';
import { Readings } from './readings.js';
import { type Site, sharedReals } from './site.js';

export const hydrographsSchema = z.array(
  optionsObject({
    name: z.string().min(1).optional(),
    line: shapesSchema('lines').describe('Flow from its left to its right is positive'),
  }),
);

/** The flow across a line: positive from left to right, looking along it. */
export interface Hydrograph {
  name: string;
  /** The discharge furthest from zero over all steps, m³/s. */
  peak: number;
  timeOfPeak: number;
  times: Float64Array;
  /** In the step that ended at each time, m³/s. */
  discharge: Float64Array;
  /** All that has crossed by each time, m³. */
  volume: Float64Array;
}

interface Crossed {
  cell: number;
  side: Side;
  sign: number;
}

/**
 * The staircase of faces that parts the cell centres left of a segment from those right of it. It is walked
 * from corner to corner, so that the staircases of a line's segments join up and let no water slip between.
 */
function facesBetween(site: Site, from: Position, to: Position): Crossed[] {
  const { nx, ny, dx, dy, x0, y0 } = site.grid;
  const cornerAt = ([x, y]: Position): number[] => [
    firstCentreFrom(x, x0, dx, nx),
    firstCentreFrom(y, y0, dy, ny),
  ];
  let [i, j] = cornerAt(from);
  const [lastI, lastJ] = cornerAt(to);
  const [east, north] = [Math.sign(lastI - i), Math.sign(lastJ - j)];
  const faces: Crossed[] = [];
  while (i !== lastI || j !== lastJ) {
    const toColumn = i === lastI ? Infinity : (x0 + (i + east / 2) * dx - from[0]) / (to[0] - from[0]);
    const toRow = j === lastJ ? Infinity : (y0 + (j + north / 2) * dy - from[1]) / (to[1] - from[1]);
    let sides: Crossed[];
    if (toRow < toColumn) {
      const row = Math.min(j, j + north);
      sides = [
        { cell: validCell(site, i - 1, row), side: 'east', sign: north },
        { cell: validCell(site, i, row), side: 'west', sign: -north },
      ];
      j += north;
    } else {
      const column = Math.min(i, i + east);
      sides = [
        { cell: validCell(site, column, j), side: 'south', sign: east },
        { cell: validCell(site, column, j - 1), side: 'north', sign: -east },
      ];
      i += east;
    }
    faces.push(...sides.filter(({ cell }) => cell >= 0).slice(0, 1));
  }
  return faces;
}

function laySection(site: Site, lines: Position[][], k: number): SectionSetup {
  const faces = lines.flatMap((line) => line.slice(1).flatMap((to, at) => facesBetween(site, line[at], to)));
  if (faces.length === 0)
    throw site.missed(`hydrographs[${k}].line`, 'passes between no valid cells', lines.flat());
  return {
    cells: Uint32Array.from(faces, ({ cell }) => cell),
    sides: Uint32Array.from(faces, ({ side }) => SIDES.indexOf(side)),
    signs: Float64Array.from(faces, ({ sign }) => sign),
    // Volume in two parts, discharge, peak, time of the peak: `Crossing` in native/flood.
    crossing: site.state.keep(`crossing-${k}`, sharedReals('float64', 5)),
  };
}

/** Keeps the readings of a model's sections. */
export class Hydrographs {
  readonly sections: SectionSetup[];
  readonly names: string[];
  /** Discharge and volume of each section. */
  readonly #readings: Readings;

  constructor(site: Site, given: z.output<typeof hydrographsSchema>) {
    this.names = namesOf(given, 'hydrographs', (k) => `H${k + 1}`);
    this.sections = given.map(({ line }, k) => laySection(site, linesOf(line, `hydrographs[${k}].line`), k));
    this.#readings = new Readings(site.state, 'hydrographs', 2 * given.length);
  }

  now(): number[] {
    return this.sections.flatMap(({ crossing }) => [crossing[2], crossing[0] + crossing[1]]);
  }

  add(time: number, values: readonly number[]): void {
    this.#readings.add(time, values);
  }

  list(): Hydrograph[] {
    return this.sections.map(({ crossing }, k) => ({
      name: this.names[k],
      peak: crossing[3],
      timeOfPeak: crossing[4],
      times: this.#readings.times,
      discharge: this.#readings.column(2 * k),
      volume: this.#readings.column(2 * k + 1),
    }));
  }
}
