import type { Extent } from '../camera.js';
import { fieldsOf, type Surface } from '../field.js';
import { commonOptions, Layer, type LayerOptions, type Reading, type Scene } from '../layer.js';
import { Blocks } from './blocks.js';

/** Ground as shaded relief, lit from the north-west. */
export class TerrainLayer extends Layer {
  readonly #blocks: Blocks;

  constructor(terrain: Surface, options: LayerOptions = {}) {
    super(commonOptions(options, {}, 'Terrain'));
    this.#blocks = new Blocks(fieldsOf(terrain, 'terrain'));
  }

  get extent(): Extent | undefined {
    return this.#blocks.extent;
  }

  draw(scene: Scene): void {
    scene.painter.tiles(scene, this.#blocks.tiles(scene));
  }

  override async readAt(x: number, y: number, { time }: Scene): Promise<Reading[]> {
    return [{ label: 'Ground', unit: 'm', value: await this.#blocks.valueAt(x, y, time) }];
  }
}
