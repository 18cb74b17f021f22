// A reservoir empties down a valley. Nothing here is Electron's: a worker thread's port does as well.

import { Flood, Raster } from 'freshet';

const grid = { nx: 200, ny: 100, dx: 4, dy: 4, x0: 0, y0: 0 };

function ground(x, y) {
  const fromRiver = y - 200 - 50 * Math.sin(x / 90);
  return 20 - x / 100 + (fromRiver / 55) ** 2 + 5 * Math.exp(-((x - 480) ** 2 + (y - 170) ** 2) / 900);
}

// A live raster is in shared memory, which cannot go to another process.
const copyOf = ({ grid, data }) => ({ grid, data: new Float32Array(data) });

/** Posts `{ terrain }`, a `{ record }` at each interval, and at the end `{ balance }` or `{ error }`. */
export async function simulate(port, { until = 240, every = 2 } = {}) {
  try {
    const terrain = Raster.fromFunction(grid, ground);
    const flood = new Flood({
      terrain,
      roughness: 0.035,
      initial: { depth: Raster.fromFunction(grid, (x, y) => (x < 160 ? Math.max(0, 24 - ground(x, y)) : 0)) },
      boundaries: [{ side: 'east', type: 'free' }],
    });
    port.postMessage({ terrain: copyOf(terrain) });
    // The page answers each record, so that the model waits for it instead of filling the channel.
    const onRecord = () =>
      new Promise((resolve) => {
        port.once('message', resolve);
        const { time, depth, qx, qy } = flood;
        port.postMessage({ record: { time, depth: copyOf(depth), qx: copyOf(qx), qy: copyOf(qy) } });
      });
    await flood.run({ until, every, onRecord });
    port.postMessage({ balance: flood.balance });
  } catch (error) {
    port.postMessage({ error: error.message });
  }
}
