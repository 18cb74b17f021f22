// A flood is a kind of cells times a list of features. A feature says here what it is; refusals, the memory estimate,
// checkpoints, records, warm starts and the store's fingerprint follow from that.

import type * as z from 'zod';
import type { CellArrays, FloodSetup, Reals, SectionSetup } from '../../native/index.js';
import type { Raster } from '../../raster/index.js';
import type { Companion, Ledger, Revision } from '../../stepping/index.js';
import type { Site } from '../cells/site.js';
import type { Claim } from '../cells/subgrid/cells.js';
import type { Subgrid } from '../cells/subgrid/subgrid.js';

/** The kinds of cells, and what else a flood may be part of. A flood is in one or more of them. */
export const SETTINGS = ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'] as const;
export type Setting = (typeof SETTINGS)[number];

export type OptionsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** What follows from all of a flood's options. */
export interface Traits {
  movesGround: boolean;
}

/** One value for each cell that changes as the flood runs. It starts at zero, and checkpoints keep it. */
export interface FieldSpec<Given> {
  isUsed(options: Given & Traits): boolean;
  /** With one, the user can see it and stores record it. It is NaN in walls. */
  unit?: string;
  /** A run may start from it, by `initial.fields` or from a record. */
  start?: { least?: number };
  /** Whatever the flood's precision. */
  isFloat64?: boolean;
  /** With `isFloat64`: on subgrid terrain it has a value for each step of each cell's ground. */
  isBySteps?: boolean;
}

/** Some options of a flood, and where they work. */
export interface Declaration<Given> {
  options: z.ZodRawShape;
  /** Any of its options is refused in every other setting. */
  worksIn: readonly Setting[];
  /** Refuses what cannot go with other options, or would have no effect. */
  check?(options: Given): void;
  /** By whose hand. */
  movesGround?(options: Given): 'solver' | 'caller' | undefined;
  fields?: Record<string, FieldSpec<Given>>;
  /** The bytes that it needs beside its `fields`, here and in the solver. `real` is the size of a number. */
  memory?(options: Given, size: { cells: number; wholeCells: number; real: number }): number;
}

/** Counts the flow through some faces or, without a section, whatever the solver adds to it. */
export interface Meter {
  name: string;
  /** A `CROSSING`. */
  crossing: Float64Array;
  section?: SectionSetup;
}

/** What a feature has made of its options. */
export interface Laid {
  /** Its part of the solver's set-up. */
  setup?: Partial<FloodSetup>;
  /** All that shapes its runs, by the names that a refusal to resume gives. */
  identity?(): Record<string, unknown>;
  /** Beside those that it gave to the site while it was laid. */
  revisions?(): Revision[];
  /** Every cell that it acts on or reads. Blocks keep them fine. */
  cells?: Iterable<number>[];
  /** On subgrid terrain, where all those lists name pixels: what it asks of the cells, and does once they are there. */
  claim?(): Claim;
  takeCells?(site: Site, subgrid: Subgrid, arrays: CellArrays): void;
  /** Those through which it trades water with somewhere else. */
  ports?(): Iterable<number>[];
  /** They are followed as hydrographs. */
  meters?: Meter[];
  /** Numbers in its memory that are read whenever the gauges are, if those keep their own time. */
  watch?: { values: Float64Array[]; add(time: number, values: number[]): void };
  /** Stores of its own within the flood's. */
  companions?(): Record<string, Companion>;
  /** Adds water of its own to a map of the flood. */
  fill?(name: string, map: Raster): void;
  /** Before every advance. */
  prepare?(): Promise<void>;
  /** After every advance. */
  settle?(): void;
  /** At every record. `isTimed`: what it has under `watch` has been read already. */
  read?(isTimed: boolean): void;
  /** After an injector has raised a cell. */
  groundMoved?(cell: number, rise: number): void;
  warnings?(): string[];
  /** Warnings that take a look at all the water after a run. All ranks call it together. */
  inspect?(): string[];
}

/** What a feature is laid on. Until the water comes, the site of subgrid terrain is its pixels. */
export interface Layout {
  site: Site;
  ledger: Ledger;
  /** So far. */
  setup: Partial<FloodSetup>;
  laid: readonly Laid[];
  /** What an earlier feature has made. */
  of<Result extends Laid>(feature: { lay(...given: never[]): Result }): Result;
}

/** The same once the ground has its shape and its water. */
export interface WetLayout extends Layout {
  arrays: CellArrays;
  /** Those that the feature has declared and uses. */
  fields: Record<string, Reals>;
}

export interface Feature<Given, On extends Layout = WetLayout> extends Declaration<Given> {
  /** Changes the terrain, before any feature is laid. */
  shape?(options: Given, site: Site): void;
  /** It is called even if none of its options is given. */
  lay(options: Given & Traits, layout: On): Laid;
}
