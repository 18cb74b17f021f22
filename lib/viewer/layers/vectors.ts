import type { GeoJSON, Position } from 'geojson';
import { type Sketch, sketchOf, ValueRange } from '../../cartography/index.js';
import { invalidArgument } from '../../core/errors.js';
import type { Extent } from '../camera.js';
import { COLOUR, POSITIVE } from '../checks.js';
import { commonOptions, Layer, type LayerOptions, type Scene } from '../layer.js';

/** How a {@link VectorLayer} is drawn. */
export interface VectorLayerOptions extends LayerOptions {
  color?: string;
  /** Of polygons; none by default. */
  fill?: string;
  /** In pixels. */
  lineWidth?: number;
}

const LABEL_HEIGHT = 14;

/** GeoJSON in the map's coordinates. A point is labelled with its feature's `name`, where there is room. */
export class VectorLayer extends Layer {
  readonly #sketch: Sketch;
  readonly #options: VectorLayerOptions;
  readonly #extent: Extent | undefined;

  constructor(shapes: GeoJSON | readonly GeoJSON[], options: VectorLayerOptions = {}) {
    super(commonOptions(options, { color: COLOUR, fill: COLOUR, lineWidth: POSITIVE }, 'Vectors'));
    this.#sketch = sketchOf(shapes, (part) => invalidArgument('shapes', 'GeoJSON', part));
    this.#options = { ...options };
    const { points, lines, polygons } = this.#sketch;
    const positions = [...points.map(({ x, y }) => [x, y]), ...lines.flat(), ...polygons.flat(2)];
    const [xs, ys] = [0, 1].map((axis) => new ValueRange().addAll(positions.map((at) => at[axis])));
    if (positions.length > 0) this.#extent = { xMin: xs.low, yMin: ys.low, xMax: xs.high, yMax: ys.high };
  }

  get extent(): Extent | undefined {
    return this.#extent;
  }

  draw(scene: Scene): void {
    const { context, camera } = scene;
    const { color = '#14202b', fill, lineWidth = 1.5 } = this.#options;
    const trace = (line: Position[]): void => {
      for (const [k, [x, y]] of line.entries()) context[k ? 'lineTo' : 'moveTo'](...camera.toPixel(x, y));
    };
    Object.assign(context, { strokeStyle: color, fillStyle: fill ?? color, lineWidth, lineJoin: 'round' });
    for (const rings of this.#sketch.polygons) {
      context.beginPath();
      for (const ring of rings) {
        trace(ring);
        context.closePath();
      }
      if (fill) context.fill('evenodd');
      context.stroke();
    }
    context.beginPath();
    this.#sketch.lines.forEach(trace);
    context.stroke();
    this.#drawPoints(scene, color);
  }

  #drawPoints({ context, camera }: Scene, color: string): void {
    Object.assign(context, {
      fillStyle: color,
      strokeStyle: 'white',
      lineWidth: 3,
      font: '12px system-ui, sans-serif',
    });
    const labels: { left: number; right: number; top: number }[] = [];
    for (const { x, y, label } of this.#sketch.points) {
      const [across, top] = camera.toPixel(x, y);
      if (across < 0 || top < 0 || across > camera.width || top > camera.height) continue;
      context.beginPath();
      context.arc(across, top, 3.5, 0, 2 * Math.PI);
      context.stroke();
      context.fill();
      if (!label) continue;
      const { width } = context.measureText(label);
      const left = across + 8 + width > camera.width ? across - 8 - width : across + 8;
      const right = left + width;
      if (
        labels.some(
          (other) => left < other.right && right > other.left && Math.abs(top - other.top) < LABEL_HEIGHT,
        )
      )
        continue;
      labels.push({ left, right, top });
      context.strokeText(label, left, top + 4);
      context.fillText(label, left, top + 4);
    }
  }
}
