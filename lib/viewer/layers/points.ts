import { ValueRange } from '../../cartography/index.js';
import { invalidArgument } from '../../core/errors.js';
import type { Extent } from '../camera.js';
import { anyOf, check, POSITIVE, TEXT } from '../checks.js';
import { ColorScale, SCALE } from '../color-scale.js';
import { commonOptions, Layer, type LayerOptions, type Reading, type Scene } from '../layer.js';

/** A `PointCloud`, or just its columns. */
export interface PointValues {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly z?: ArrayLike<number> | undefined;
  readonly values?: Readonly<Record<string, ArrayLike<number> | readonly string[]>>;
}

/** How a {@link PointLayer} is drawn. */
export interface PointLayerOptions extends LayerOptions {
  /** The name of a column of numbers; z by default. Points without a value are grey. */
  colorBy?: string;
  scale?: ColorScale;
  /** Diameter in pixels; 4 by default. */
  size?: number;
}

function columnOf({ z, values = {} }: PointValues, name?: string): ArrayLike<number> | undefined {
  if (name === undefined || (name === 'z' && z)) return z;
  const numeric = Object.keys(values).filter((key) => typeof values[key][0] !== 'string');
  return values[check(name, anyOf(z ? ['z', ...numeric] : numeric), 'options.colorBy')] as ArrayLike<number>;
}

/** A cloud of points, coloured by one of their values. */
export class PointLayer extends Layer {
  /** x and y from the origin, as float32 has too few digits for national coordinates, and the value. */
  readonly #points: Float32Array;
  readonly #origin: [number, number];
  readonly #extent: Extent | undefined;
  readonly #range = new ValueRange();
  readonly #scale: ColorScale;
  readonly #size: number;

  constructor(cloud: PointValues, options: PointLayerOptions = {}) {
    super(commonOptions(options, { colorBy: TEXT, scale: SCALE, size: POSITIVE }, 'Points'));
    if (cloud?.x?.length === undefined) throw invalidArgument('cloud', 'columns x and y', cloud);
    const { x, y } = cloud;
    const values = columnOf(cloud, options.colorBy);
    for (const column of [y, values ?? x]) {
      if (column?.length !== x.length)
        throw invalidArgument('cloud', `${x.length} values in each column`, column?.length);
    }
    const [xs, ys] = [new ValueRange().addAll(x), new ValueRange().addAll(y)];
    if (xs.high >= xs.low) this.#extent = { xMin: xs.low, yMin: ys.low, xMax: xs.high, yMax: ys.high };
    this.#origin = [(xs.low + xs.high) / 2, (ys.low + ys.high) / 2];
    this.#points = new Float32Array(3 * x.length);
    for (let k = 0; k < x.length; k++) {
      this.#points[3 * k] = x[k] - this.#origin[0];
      this.#points[3 * k + 1] = y[k] - this.#origin[1];
      this.#points[3 * k + 2] = values?.[k] ?? NaN;
    }
    this.#range.addAll(values ?? []);
    this.#scale = options.scale ?? new ColorScale({ label: options.colorBy ?? this.name, palette: 'earth' });
    this.#size = options.size ?? 4;
  }

  get extent(): Extent | undefined {
    return this.#extent;
  }

  override get scale(): ColorScale | undefined {
    return this.#range.high >= this.#range.low ? this.#scale : undefined;
  }

  #eachWithin(
    { xMin, yMin, xMax, yMax }: Extent,
    visit: (x: number, y: number, value: number) => void,
  ): void {
    const [points, [x0, y0]] = [this.#points, this.#origin];
    for (let k = 0; k < points.length; k += 3) {
      const x = x0 + points[k];
      const y = y0 + points[k + 1];
      if (x >= xMin && x <= xMax && y >= yMin && y <= yMax) visit(x, y, points[k + 2]);
    }
  }

  /** @internal */
  override measure(_: Scene, range: ValueRange, within?: Extent): void {
    if (within) this.#eachWithin(within, (_x, _y, value) => range.add(value));
    else range.addAll([this.#range.low, this.#range.high]);
  }

  draw(scene: Scene): void {
    if (this.#extent) scene.painter.points(scene, this.#points, this.#origin, this.#scale, this.#size);
  }

  override async readAt(x: number, y: number, { camera }: Scene): Promise<Reading[]> {
    const reach = (this.#size / 2 + 3) * camera.metresPerPixel;
    let nearest = { distance: Infinity, value: NaN };
    this.#eachWithin(
      { xMin: x - reach, yMin: y - reach, xMax: x + reach, yMax: y + reach },
      (atX, atY, value) => {
        const distance = Math.hypot(atX - x, atY - y);
        if (distance < nearest.distance) nearest = { distance, value };
      },
    );
    return [{ label: this.#scale.label || this.name, unit: this.#scale.unit, value: nearest.value }];
  }
}
