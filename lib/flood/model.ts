import { availableParallelism } from 'node:os';
import { GRAVITY, rounded } from '../core/index.js';
import {
  addon,
  chooseInstructionSet,
  ELSEWHERE,
  type FloodSetup,
  type FloodSolver,
  type InstructionSet,
  type Reals,
} from '../native/index.js';
import type { Split } from '../ranks/index.js';
import type { Grid, Raster, RasterData, RasterRows } from '../raster/index.js';
import { FLOOD_MAPS, type FloodMapName } from '../results/index.js';
import { forcingWarnings, Kernel } from '../stepping/index.js';
import { layGround } from './cells/ground.js';
import type { Site } from './cells/site.js';
import type { Painter } from './cells/subgrid/drawing.js';
import type { Declaration, Setting } from './features/feature.js';
import { requireRoom } from './features/memory.js';
import { subgridLimits } from './features/subgrid.js';
import { requireSupported } from './features/support.js';
import { type Intake, isSubgrid, takeIn, type Whole } from './intake.js';
import { FloodLayout, type Partner } from './layout.js';
import { DECLARATIONS } from './list.js';
import { type CheckedOptions, moversOf, traitsOf } from './options.js';
import { gauges } from './outputs/gauges.js';
import { hazards } from './outputs/hazards.js';
import { Pictures } from './outputs/pictures.js';

/** Far beyond rounding: a ledger this open means that the answer cannot be trusted. */
const OPEN_LEDGER = { float32: 1e-4, float64: 1e-9 };

/** What other parts of the package may give a flood. */
export interface Internals {
  split?: Split;
  whole?: Whole;
  partners?: readonly Partner[];
  /** The terrain was read for this flood alone. The pixels of subgrid terrain then take over its memory. */
  ownsTerrain?: boolean;
}

function settingsOf(options: CheckedOptions, { split, whole, partners = [] }: Internals): Setting[] {
  const { mesh, blocks } = options;
  const subgrid = isSubgrid(options, whole);
  const isIn = {
    ranks: split,
    mesh,
    blocks: blocks.length > 0,
    subgrid,
    raster: !mesh && !subgrid && blocks.length === 0,
    partners: partners.length > 0,
  };
  return (Object.keys(isIn) as Setting[]).filter((setting) => isIn[setting]);
}

/** The native solver, with the memory that it steps and the books that it keeps. */
export class Model extends Kernel<FloodSolver> {
  readonly site: Site;
  /** The grid of the terrain as it was given. */
  readonly source: Grid | undefined;
  readonly layout: FloodLayout;
  readonly setup: FloodSetup;
  /** Whether the solver itself moves it. */
  readonly groundMoves: boolean;
  readonly simd: InstructionSet = chooseInstructionSet();
  bytes: number;
  /** Puts a frame of rain that comes later into the model's system. */
  readonly takeRain: Intake['takeRain'];
  readonly #pictures: Pictures;
  /** The pictures that the user has taken, once he has looked at anything. They are kept up at every pause. */
  #watched: Set<string> | undefined;
  #inspections: (() => string[]) | undefined;

  constructor(asGiven: CheckedOptions, internals: Internals = {}) {
    const { split, whole, partners = [] } = internals;
    const settings = settingsOf(asGiven, internals);
    const limits = settings.includes('subgrid') ? [subgridLimits] : [];
    const declarations: readonly Declaration<CheckedOptions>[] = [...limits, ...DECLARATIONS, ...partners];
    requireSupported(declarations, asGiven, settings);
    const intake = takeIn(asGiven, split, whole);
    const spendsTerrain = internals.ownsTerrain && settings.includes('subgrid') && !asGiven.mesh;
    const options = { ...intake.options, ...traitsOf(intake.options), spendsTerrain };
    const bytes = requireRoom(declarations, options, split);
    const threads = options.threads ?? availableParallelism();
    const ground = layGround(options, split);
    super(ground.state, OPEN_LEDGER[ground.precision]);
    this.bytes = bytes;
    this.takeRain = intake.takeRain;
    this.source = intake.source;
    this.groundMoves = moversOf(options).includes('solver');
    ground.warnings.unshift(...intake.notes);
    ground.revisions.push(...intake.revisions);
    this.layout = new FloodLayout(ground, this.ledger, options, partners);
    this.site = this.layout.site;
    const own = { clock: this.clock, threads, simd: this.simd };
    this.setup = Object.assign(this.layout.setup, own) as FloodSetup;
    const { depth, qx, qy, maxDepth } = this.setup;
    this.#pictures = new Pictures(this.site, {
      depth: { values: depth, unit: 'm' },
      qx: { values: qx, unit: 'm2/s' },
      qy: { values: qy, unit: 'm2/s' },
      maxDepth: { values: maxDepth, unit: 'm' },
      ...this.layout.visible,
    });
    this.start();
  }

  protected newSolver(): FloodSolver {
    return new (addon().FloodSolver)(this.setup);
  }

  /** Brings the arrays up to date, unless the solver is at work. Call it before reading or writing them. */
  show(): void {
    if (!this.isAdvancing) this.solver.show();
  }

  /** The same for the user, who may go on looking at any time. */
  watched(): this {
    this.#watched ??= new Set();
    this.show();
    return this;
  }

  /** One of the water's fields, or of the features' visible ones, by cell. */
  field(name: string): Reals {
    this.show();
    return this.#pictures.fields[name].values;
  }

  /** The same on the grid of the maps. */
  picture(name: string): Raster<Reals> {
    this.show();
    return this.#pictures.get(name);
  }

  /** The same for the user. */
  livePicture(name: string): Raster<Reals> {
    this.watched().#watched?.add(name);
    return this.#pictures.get(name);
  }

  protected override settled(): void {
    this.#pictures.outdate();
    if (this.#watched) this.show();
    for (const name of this.#watched ?? []) this.#pictures.get(name);
    for (const laid of this.layout.laid) laid.settle?.();
  }

  /** Has the solver take up what an injector did to some parts of the set-up. */
  change(parts: readonly (keyof FloodSetup)[]): void {
    this.solver.change(Object.fromEntries(parts.map((part) => [part, this.setup[part]])));
    this.#pictures.outdate();
  }

  restore(saved: Record<string, RasterData>): void {
    this.site.state.restore(saved);
    this.rebuild();
    this.settled();
  }

  /** How likely a cell is to be the cause of a failure, and what to say of it. */
  #blame(place: number): { weight: number; words: string } {
    if (place === ELSEWHERE) return { weight: -1, words: '' };
    const { site, setup } = this;
    const [depth, qx, qy] = [setup.depth[place], setup.qx[place], setup.qy[place]];
    const speed = depth && Math.hypot(qx, qy) / depth + Math.sqrt(GRAVITY * depth);
    const isSound = Number.isNaN(site.bed[place]) || Number.isFinite(depth + qx + qy + speed);
    const water = `depth ${rounded(depth)} m, qx ${rounded(qx)} and qy ${rounded(qy)} m²/s`;
    return {
      weight: isSound ? speed || 0 : Infinity,
      words: `${site.describe(site.cellIn(place))}, which has ${water}`,
    };
  }

  /** Each rank names its own worst cell. */
  protected describeCell(place: number): string {
    return this.site.split
      .gather(this.#blame(place))
      .reduce((worst, one) => (one.weight > worst.weight ? one : worst)).words;
  }

  /** A copy, with the water of any partner. */
  map(name: FloodMapName): Raster<Reals> {
    this.show();
    return this.fill(name, this.layout.of(hazards).maps.map(name, this.time));
  }

  /** On subgrid terrain, what draws a map on any pixels. Partners and ranks need theirs whole. */
  mapPainter(name: FloodMapName | 'final-depth'): Painter | undefined {
    const { site, layout, setup } = this;
    if (!site.drawing || site.split.ranks || layout.laid.some((laid) => laid.fill)) return undefined;
    this.show();
    return name === 'final-depth'
      ? site.drawing.field('depth', setup.depth, setup.depth)
      : layout.of(hazards).maps.painter(site.drawing, name, this.time);
  }

  /** That map, drawn as it is read. */
  mapRows(name: FloodMapName | 'final-depth'): RasterRows | undefined {
    const painter = this.mapPainter(name);
    return painter && this.site.drawing?.rows(painter, name === 'final-depth' ? 'm' : FLOOD_MAPS[name]);
  }

  fill<Map extends Raster>(name: string, map: Map): Map {
    for (const laid of this.layout.laid) laid.fill?.(name, map);
    return map;
  }

  /** At a record. */
  read(): void {
    const isTimed = this.setup.gauges?.interval !== undefined && this.steps > 0;
    for (const laid of this.layout.laid) laid.read?.(isTimed);
    if (isTimed) return;
    const own = this.layout.of(gauges);
    if (own.points.cells.length > 0) this.show();
    own.readNow(this.time, this.solver);
  }

  /** Depth, qx, qy and bed of each gauge. */
  gaugesNow(): number[] {
    return this.layout.of(gauges).points.now(this.solver);
  }

  protected override keep(readings: Float64Array): void {
    this.layout.of(gauges).keep(readings);
  }

  /** After a run. The looks take several steps' time, so they wait until the warnings are read. Ranks must look at once. */
  inspect(): void {
    const look = (): string[] => {
      this.show();
      return this.layout.laid.flatMap((laid) => laid.inspect?.() ?? []);
    };
    let found = this.site.split.ranks && look();
    this.#inspections = () => (found ??= look());
  }

  /** What a user should know about a model that has run, or is to run, up to a time. */
  warningsUpTo(time: number): string[] {
    const { site, layout, ledger } = this;
    return [
      ...site.warnings,
      ...(this.#inspections?.() ?? []),
      ...layout.laid.flatMap((laid) => laid.warnings?.() ?? []),
      ...forcingWarnings(site.books.allSeries, ledger, time),
    ];
  }
}
