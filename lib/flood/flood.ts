import type { FeatureCollection, LineString } from 'geojson';
import * as z from 'zod';
import { FreshetError, optionsObject, parseOptions } from '../core/index.js';
import type { InstructionSet } from '../native/index.js';
import type { Grid, MultiBlockRaster, Raster } from '../raster/index.js';
import type { FloodMapName } from '../results/index.js';
import type { Balance, Exchange, RunResult } from '../stepping/index.js';
import { inBlocks } from './cells/blocks/lattice.js';
import { Squares } from './cells/raster/squares.js';
import { boundaries } from './features/boundaries/boundaries.js';
import { type EdgeFace, edgeFacesOf } from './features/boundaries/edge-faces.js';
import { type SedimentBalance, sediment } from './features/sediment.js';
import { type Failure, structures } from './features/structures/structures.js';
import { type Internals, Model } from './model.js';
import { type FloodOptions, floodOptionsSchema } from './options.js';
import { mapOfCellSizes } from './outputs/cell-sizes.js';
import { type Gauge, gauges } from './outputs/gauges.js';
import { hazards } from './outputs/hazards.js';
import { type Hydrograph, hydrographs } from './outputs/hydrographs.js';
import { type FaceQuantity, onFaces, writeUgrid } from './outputs/ugrid.js';
import { runModel } from './run.js';
import type { RunOptions } from './run-options.js';

/**
 * A flood on a raster or a mesh, by the full 2D shallow-water equations.
 *
 * The model copies its inputs once. `depth`, `qx`, `qy` and `maxDepth` are the very memory that the solver
 * steps: they change during a run, and what you write to them between runs or at a record takes effect.
 * Cells outside the model hold NaN. On a mesh they are pictures of it, renewed whenever the solver pauses.
 */
export class Flood {
  readonly grid: Grid;
  /** The instruction set in use. */
  readonly simd: InstructionSet;
  /** The most threads that it will use; a small flood takes fewer. */
  readonly threads: number;
  /** @internal */
  readonly model: Model;

  constructor(options: FloodOptions);
  /** @internal */
  constructor(options: FloodOptions, internals: Internals);
  constructor(options: FloodOptions, internals?: Internals) {
    const model = new Model(parseOptions(floodOptionsSchema, options, 'options'), internals);
    this.model = model;
    this.grid = model.site.mapGrid;
    this.simd = model.simd;
    this.threads = model.setup.threads;
  }

  /** Water depth, m. */
  get depth(): Raster<Float32Array | Float64Array> {
    return this.model.livePicture('depth');
  }

  /** Unit discharge eastwards, m²/s. */
  get qx(): Raster<Float32Array | Float64Array> {
    return this.model.livePicture('qx');
  }

  /** Unit discharge northwards, m²/s. */
  get qy(): Raster<Float32Array | Float64Array> {
    return this.model.livePicture('qy');
  }

  /** The greatest depth of each cell at any step so far, m. */
  get maxDepth(): Raster<Float32Array | Float64Array> {
    return this.model.livePicture('maxDepth');
  }

  /** With `turbulence`, m²/s. */
  get eddyViscosity(): Raster<Float32Array | Float64Array> | undefined {
    return this.#ifAny('eddyViscosity');
  }

  /** k, with k-ε turbulence, m²/s². */
  get turbulentEnergy(): Raster<Float32Array | Float64Array> | undefined {
    return this.#ifAny('turbulentEnergy');
  }

  /** ε, with k-ε turbulence, m²/s³. */
  get dissipation(): Raster<Float32Array | Float64Array> | undefined {
    return this.#ifAny('dissipation');
  }

  /** With `secondaryFlow`: by how much the surface runs faster eastwards than the mean, and the bed slower, m/s. */
  get profileX(): Raster<Float32Array | Float64Array> | undefined {
    return this.#ifAny('profileX');
  }

  /** The same northwards. */
  get profileY(): Raster<Float32Array | Float64Array> | undefined {
    return this.#ifAny('profileY');
  }

  /** With `steepBed`: the pressure on the bed, in metres of water. */
  get bedPressure(): Raster<Float32Array | Float64Array> | undefined {
    return this.#ifAny('bedPressure');
  }

  #ifAny(name: string): Raster<Float32Array | Float64Array> | undefined {
    return name in this.model.layout.visible ? this.model.livePicture(name) : undefined;
  }

  /**
   * Steps the flood on its own threads. It may be called again with a later time, also after an abort.
   * `onRecord` is awaited at time 0, at every multiple of `every` and at the end, while the solver stands still.
   */
  async run(options: RunOptions): Promise<RunResult> {
    return this.model.exclusively(() => runModel(this.model, options));
  }

  /** Simulated seconds. */
  get time(): number {
    return this.model.time;
  }

  get steps(): number {
    return this.model.steps;
  }

  /** Wall-clock seconds spent stepping. */
  get solverSeconds(): number {
    return this.model.solverSeconds;
  }

  /** The volume ledger. While the solver is at work, it is that of the last record. */
  get balance(): Balance {
    this.model.audit();
    return this.model.ledger.balance;
  }

  /** The ledger of the bed load, with `sediment`. Read it while the solver stands still. */
  get sedimentBalance(): SedimentBalance | undefined {
    return this.model.watched().layout.of(sediment).bed?.balance;
  }

  /** The volumes of each open boundary, then of each inflow, then of whatever else takes water out. */
  get exchanges(): Exchange[] {
    return this.model.ledger.exchanges;
  }

  get gauges(): Gauge[] {
    const { layout } = this.model.watched();
    return layout.of(gauges).points.list(layout.of(hazards).maps);
  }

  /** Those of the lines, then those of the structures. */
  get hydrographs(): Hydrograph[] {
    return this.model.layout.of(hydrographs).lines.list();
  }

  /** The breaches that have started and the buildings that have collapsed, in order of time. */
  get failures(): Failure[] {
    return this.model.layout.of(structures).failures();
  }

  /** The names of the hazard maps that it tracks. */
  get maps(): FloodMapName[] {
    return [...this.model.layout.of(hazards).maps.names];
  }

  /** A copy of one of its hazard maps, over all steps so far. */
  map(name: FloodMapName): Raster<Float32Array | Float64Array> {
    return this.model.watched().map(name);
  }

  /** Things about the input or the run so far that may not be what was meant. */
  get warnings(): string[] {
    return this.model.warningsUpTo(this.time);
  }

  /** A copy of the ground as the solver has it: edited, and NaN outside the domain. */
  copyTerrain(): Raster<Float32Array | Float64Array> {
    return this.model.watched().site.copyTerrain();
  }

  /** With `sediment`: how far transport has raised the bed, m. Erosion is negative. */
  bedChange(): Raster<Float32Array | Float64Array> | undefined {
    return this.model.watched().layout.of(sediment).bed?.bedChange();
  }

  /** A copy of a raster on the terrain's grid, such as a map, at the resolution of each block. */
  inBlocks(raster: Raster = this.depth): MultiBlockRaster {
    const { site, setup } = this.model;
    if (site.subgrid)
      throw new FreshetError(
        'UNSUPPORTED',
        'on subgrid terrain all results are by pixel; cellSizes() shows the cells',
      );
    if (!(site instanceof Squares))
      throw new FreshetError('INVALID_ARGUMENT', 'a flood on a mesh has no blocks');
    return inBlocks(site, setup.nesting, raster);
  }

  /** A map of the size of the cell that holds each place, m. For a face of a mesh it is the root of its area. */
  cellSizes(): Raster<Float32Array | Float64Array> {
    return mapOfCellSizes(this.model);
  }

  /** On a mesh: a copy of the bed, the water, a field of turbulence or a hazard map, with a value for each face. */
  onFaces(name: FaceQuantity): Float32Array | Float64Array {
    return onFaces(this.model, name);
  }

  /** On a mesh: writes it as UGRID with the bed, the maps and the water, as it is now or at every record of its `store`. */
  async writeUgrid(path: string, options: { store?: string } = {}): Promise<void> {
    const { store } = parseOptions(
      optionsObject({ store: z.string().min(1).optional() }),
      options,
      'options',
    );
    await writeUgrid(this.model, path, store);
  }

  /** The faces that can take a boundary condition, as lines to list or draw. */
  edgeFaces(): FeatureCollection<LineString, EdgeFace> {
    const { site, setup, layout } = this.model;
    return edgeFacesOf(site.pixels, setup.boundaries ?? [], layout.of(boundaries).names);
  }
}
