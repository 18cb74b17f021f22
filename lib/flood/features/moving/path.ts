import * as z from 'zod';
import { optionsObject, toSeries } from '../../../core/index.js';
import type { Position } from '../../../geometry/index.js';
import type { PathSetup } from '../../../native/index.js';
import type { Site } from '../../cells/site.js';

export const pathSchema = z
  .array(
    optionsObject({
      time: z.number().describe('Seconds'),
      x: z.number(),
      y: z.number(),
      turn: z.number().default(0).describe('Degrees anticlockwise about this point, from how it is drawn'),
    }),
  )
  .min(1)
  .superRefine((stops, context) => {
    const row = stops.findIndex(({ time }, k) => k > 0 && time <= stops[k - 1].time);
    if (row < 0) return;
    const message = `expected a time after ${stops[row - 1].time} s, got ${stops[row].time}`;
    context.addIssue({ code: 'custom', path: [row, 'time'], message });
  })
  .describe('Where one point of it is, in time. It is drawn with that point at the first of these places');

export type Path = z.output<typeof pathSchema>;

/** From where a point is drawn to the frame that travels. */
export const inOwnFrame = ([first]: Path, [x, y]: Position): [number, number] => [x - first.x, y - first.y];

/** `drawn` has the points of what follows it. That must come near the model at some time. */
export function layPath(site: Site, path: Path, drawn: Position[], name: string): PathSetup {
  const { x0, y0, nx, ny, dx, dy } = site.mapGrid;
  const radius = drawn.reduce((most, point) => Math.max(most, Math.hypot(...inOwnFrame(path, point))), 0);
  const passes = (axis: 'x' | 'y', from: number, to: number): boolean =>
    path.some((stop) => stop[axis] + radius > from) && path.some((stop) => stop[axis] - radius < to);
  if (!passes('x', x0, x0 + nx * dx) || !passes('y', y0, y0 + ny * dy))
    throw site.missed(name, 'never comes over the model', drawn);

  const radians = (degrees: number): number => (degrees * Math.PI) / 180;
  const speeds = path.map((from, k): [number, number] => {
    const to = path[k + 1];
    const way =
      to && Math.hypot(to.x - from.x, to.y - from.y) + radius * radians(Math.abs(to.turn - from.turn));
    return [from.time, to ? way / (to.time - from.time) : 0];
  });
  site.books.lastEvent = Math.max(site.books.lastEvent, path[path.length - 1].time);
  return {
    x: toSeries(path.map(({ time, x }) => [time, x - x0])),
    y: toSeries(path.map(({ time, y }) => [time, y - y0])),
    turn: toSeries(path.map(({ time, turn }) => [time, radians(turn)])),
    fastest: toSeries([[path[0].time, 0], ...speeds], 'step'),
  };
}
