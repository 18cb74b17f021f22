import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { Raster, Results, writeRaster } from '../../../lib/index.js';
import { expectColour, legendColour } from '../../support/browser.js';
import { freshet } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const NAME = '</script><b>x';

export function reportTests(open) {
  const { path, write } = scratchFolder();

  test("opens from disk with the run's own values, and keeps names as text", async () => {
    const grid = { nx: 40, ny: 20, dx: 2, dy: 2, x0: 1000, y0: 500 };
    await writeRaster(
      path('terrain.tif'),
      Raster.fromFunction(grid, (x, y) => (x - 1000) / 100 + (y - 500) / 40),
    );
    const scenario = {
      terrain: 'terrain.tif',
      roughness: 0.03,
      inflows: [{ name: `${NAME}<!--`, point: { x: 1071, y: 531 }, discharge: 10 }],
      gauges: [
        {
          name: NAME,
          x: 1011,
          y: 505,
          observed: {
            level: [
              [30, 0.4],
              [60, 0.6],
            ],
          },
        },
      ],
      duration: 60,
      output: { every: 20 },
    };
    const { stdout } = freshet(
      'run',
      write('scenario.json', JSON.stringify(scenario)),
      '--out',
      path('<b>out'),
    );
    const report = path('<b>out', 'report.html');
    expect(stdout.trim().split('\n').at(-1)).toContain(report);

    const { page, colourAt, hideArrows } = await open(pathToFileURL(report).href, {
      offline: true,
      viewport: { width: 380, height: 700 },
    });
    expect(await page.locator('h1').textContent()).toBe('<b>out');
    expect(await page.locator('td').first().textContent()).toBe(NAME);
    expect(await page.locator('figcaption').allTextContents()).toContain(NAME);
    expect(await page.locator('b', { hasText: /^(x|out)/ }).count()).toBe(0);
    expect(
      await page.locator('figure', { hasText: 'Observed' }).locator('[aria-label=dot] circle').count(),
    ).toBe(2);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);

    await hideArrows();
    const results = await Results.open(path('<b>out'));
    const expectCell = async ({ data }, palette) => {
      const colour = await colourAt([1051, 503]);
      expect(data[25 + 40]).toBeGreaterThan(0.01);
      expectColour(
        colour,
        legendColour(palette, await page.evaluate(() => viewer.layers[1].scale.limits), data[25 + 40]),
      );
    };
    await expectCell((await results.read(3)).depth, 'blues');
    await page.getByLabel('Time', { exact: true }).fill('2');
    await expectCell((await results.read(2)).depth, 'blues');
    await page.getByLabel('Colour by').selectOption('arrival-time');
    await expectCell(await results.readMap('arrival-time'), 'greens');
  });
}
