import { Flood, Raster } from 'freshet';
import { bedOf, CHANNELS, isSupercritical } from './macdonald.mjs';
import { atMost, relativeL1 } from './scores.mjs';

async function steadyChannel(channel) {
  const { q, n, rain = 0, depth } = channel;
  const grid = { nx: 200, ny: 1, dx: 5, dy: 5, x0: 0, y0: 0 };
  const flood = new Flood({
    terrain: Raster.fromFunction(grid, (x) => bedOf(channel, x), 'float64'),
    roughness: n,
    rain: { mmPerHour: rain * 3.6e6 },
    boundaries: [
      {
        side: 'west',
        type: 'unit-discharge',
        value: q,
        depth: isSupercritical(channel, 0) ? depth(0) : undefined,
      },
      isSupercritical(channel, 1000)
        ? { side: 'east', type: 'free' }
        : { side: 'east', type: 'depth', value: depth(1000) },
    ],
  });
  await flood.run({ until: 4000 });
  return [
    atMost('L1 error of depth', relativeL1(flood.depth.data, Raster.fromFunction(grid, depth).data), 1, '%'),
  ];
}

export default Object.entries(CHANNELS).map(([name, channel]) => ({
  name: `MacDonald's channel, ${name}, 200 cells from dry`,
  measure: () => steadyChannel(channel),
}));
