import { formatNumber, niceRange } from '../../cartography/index.js';
import type { Extent } from '../camera.js';
import { COLOUR, POSITIVE, type Rule } from '../checks.js';
import { extentOf } from '../field.js';
import { derivedField, type Flow, FORMULAS, flowFields } from '../flow.js';
import { commonOptions, Layer, type LayerOptions, type Scene } from '../layer.js';
import { eachSample, Mosaic, strideFor } from '../tiles.js';
import { WET_DEPTH } from './water.js';

/** How an {@link ArrowLayer} is drawn. */
export interface ArrowLayerOptions extends LayerOptions {
  color?: string;
  /** The speed, in m/s, of an arrow of full length. By default about the greatest in view. */
  fullSpeed?: number;
  /** Shallower water has no arrows; 0.01 m by default. */
  wetDepth?: number;
  /** Another layer, with which this one is to share its full speed. */
  scaleOf?: ArrowLayer;
}

/** In arrows: few, so that a tile reaches little beyond the view. */
const TILE_SIDE = 24;
/** In pixels. */
const [SPACING, LONGEST, SHORTEST] = [30, 24, 2];

/** Arrows of the depth-averaged velocity, with lengths in proportion to speed. */
export class ArrowLayer extends Layer {
  readonly #east: Mosaic;
  readonly #north: Mosaic;
  readonly #options: ArrowLayerOptions;
  /** The layers that are drawn to one scale. */
  readonly #group: ArrowLayer[];
  #fullSpeed = 0;

  constructor(flow: Flow, options: ArrowLayerOptions = {}) {
    const other: Rule = ['an ArrowLayer', (value) => value instanceof ArrowLayer];
    super(
      commonOptions(
        options,
        { color: COLOUR, fullSpeed: POSITIVE, wetDepth: WET_DEPTH, scaleOf: other },
        'Flow arrows',
      ),
    );
    const fields = flowFields(flow);
    [this.#east, this.#north] = [FORMULAS.u, FORMULAS.v].map(
      (formula) => new Mosaic(derivedField(fields, formula, options.wetDepth ?? 0.01), TILE_SIDE),
    );
    const { scaleOf } = options;
    this.#options = {
      ...options,
      fullSpeed: options.fullSpeed ?? (scaleOf ? scaleOf.#options.fullSpeed : undefined),
    };
    this.#group = scaleOf ? scaleOf.#group : [];
    this.#group.push(this);
  }

  get extent(): Extent {
    return extentOf(this.#east.field.grid);
  }

  override get times(): readonly number[] {
    return this.#east.field.times ?? [];
  }

  #arrows(scene: Scene): { x: number; y: number; u: number; v: number; speed: number }[] {
    const { metresPerPixel, extent } = scene.camera;
    const stride = strideFor(this.#east.field.grid, SPACING * metresPerPixel);
    const [east, north] = [this.#east.tilesFor(scene, stride), this.#north.tilesFor(scene, stride)];
    const arrows: { x: number; y: number; u: number; v: number; speed: number }[] = [];
    for (const [k, tile] of east.entries()) {
      // While they load, one component may be a step ahead of the other.
      if (tile.place !== north[k]?.place) continue;
      eachSample(tile, extent, (index, x, y) => {
        const [u, v] = [tile.values[index], north[k].values[index]];
        if (u || v) arrows.push({ x, y, u, v, speed: Math.hypot(u, v) });
      });
    }
    return arrows;
  }

  draw(scene: Scene): void {
    const { context, camera } = scene;
    const arrows = this.#arrows(scene);
    const all = this.#group.flatMap((layer) =>
      layer === this ? arrows : layer.visible ? layer.#arrows(scene) : [],
    );
    const fastest = all.reduce((most, { speed }) => Math.max(most, speed), 0);
    // Water at rest keeps velocities of rounding size, which must not look like a current.
    this.#fullSpeed =
      arrows.length === 0 ? 0 : (this.#options.fullSpeed ?? niceRange(0, Math.max(fastest, 0.01))[1]);
    context.beginPath();
    for (const { x, y, u, v, speed } of arrows) {
      const length = LONGEST * Math.min(1, speed / this.#fullSpeed);
      if (length < SHORTEST) continue;
      const [left, top] = camera.toPixel(x, y);
      const [right, down] = [u / speed, -v / speed];
      const [tipX, tipY, head] = [
        left + (right * length) / 2,
        top + (down * length) / 2,
        Math.min(5, 0.45 * length),
      ];
      context.moveTo(tipX - right * length, tipY - down * length);
      context.lineTo(tipX, tipY);
      context.moveTo(tipX - head * (right + down / 2), tipY - head * (down - right / 2));
      context.lineTo(tipX, tipY);
      context.lineTo(tipX - head * (right - down / 2), tipY - head * (down + right / 2));
    }
    Object.assign(context, {
      lineCap: 'round',
      lineJoin: 'round',
      strokeStyle: '#ffffff99',
      lineWidth: 2.6,
    }).stroke();
    Object.assign(context, { strokeStyle: this.#options.color ?? '#14202b', lineWidth: 1.1 }).stroke();
  }

  override note(): string | undefined {
    return this.#fullSpeed > 0 ? `A full-length arrow is ${formatNumber(this.#fullSpeed)} m/s` : undefined;
  }
}
