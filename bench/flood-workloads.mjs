import { Raster } from 'freshet';

const square = (n) => ({ nx: n, ny: n, dx: 1, dy: 1, x0: 0, y0: 0 });

/** A circular dam break on a flat bed that is wet all over. */
export function wet(n = 1008) {
  const depth = Raster.fromFunction(square(n), (x, y) =>
    Math.hypot(x - n / 2, y - n / 2) < 0.2 * n ? 2 : 1,
  );
  const terrain = Raster.fromFunction(square(n), () => 0);
  return { options: { terrain, roughness: 0.03, initial: { depth } }, until: 20 };
}

/** A reservoir that runs down a valley, of which a tenth at most is wet. */
export function dry() {
  const terrain = Raster.fromFunction(square(1000), (x, y) => 0.002 * x + 0.01 * Math.abs(y - 500));
  const level = Raster.fromFunction(square(1000), (x) => (x > 800 ? 3 : 0));
  return { options: { terrain, roughness: 0.03, initial: { level } }, until: 120 };
}

/** The wet workload with a slow current, so that there is no still water to skip. */
export function moving(n) {
  const { options, until } = wet(n);
  return { options: { ...options, initial: { ...options.initial, qx: 0.01 } }, until };
}
