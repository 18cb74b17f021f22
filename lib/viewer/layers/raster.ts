import type { ValueRange } from '../../cartography/index.js';
import type { Extent } from '../camera.js';
import { NUMBER } from '../checks.js';
import { ColorScale, SCALE } from '../color-scale.js';
import { fieldsOf, type Surface } from '../field.js';
import { commonOptions, type History, Layer, type LayerOptions, type Reading, type Scene } from '../layer.js';
import { Blocks } from './blocks.js';

/** How a {@link RasterLayer} is drawn. */
export interface RasterLayerOptions extends LayerOptions {
  /** By default one of its own, labelled with the layer's name. */
  scale?: ColorScale;
  /** Smaller values are not drawn. */
  hideBelow?: number;
}

/** Any raster in colour. */
export class RasterLayer extends Layer {
  readonly #blocks: Blocks;
  readonly #scale: ColorScale;
  readonly #least: number | undefined;

  constructor(values: Surface, options: RasterLayerOptions = {}) {
    super(commonOptions(options, { scale: SCALE, hideBelow: NUMBER }, 'Raster'));
    this.#blocks = new Blocks(fieldsOf(values, 'values'));
    const first = 'blocks' in values ? values.blocks[0] : values;
    this.#scale =
      options.scale ?? new ColorScale({ label: this.name, unit: first && 'unit' in first ? first.unit : '' });
    this.#least = options.hideBelow;
  }

  get extent(): Extent | undefined {
    return this.#blocks.extent;
  }

  override get times(): readonly number[] {
    return this.#blocks.times;
  }

  override get scale(): ColorScale {
    return this.#scale;
  }

  /** @internal */
  override measure(scene: Scene, range: ValueRange, within?: Extent): void {
    this.#blocks.measure(scene, range, within, this.#least);
  }

  draw(scene: Scene): void {
    scene.painter.tiles(scene, this.#blocks.tiles(scene), this.#scale, this.#least);
  }

  override async readAt(x: number, y: number, { time }: Scene): Promise<Reading[]> {
    return [{ label: this.name, unit: this.#scale.unit, value: await this.#blocks.valueAt(x, y, time) }];
  }

  override async historyAt(x: number, y: number): Promise<History | undefined> {
    const history = await this.#blocks.historyAt(x, y);
    return history && { label: this.#scale.label, unit: this.#scale.unit, ...history };
  }
}
