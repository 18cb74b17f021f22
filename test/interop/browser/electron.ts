import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { expect, test } from '@jest/globals';
import { serveRepository } from '../../support/browser.js';
import { ROOT } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const WORKER = `
  const { parentPort, workerData } = require('node:worker_threads');
  import(workerData).then(({ simulate }) => simulate(parentPort, { until: 20, every: 10 }));`;

export function electronTests(open) {
  const { path } = scratchFolder();

  test('shows the records of a model in a worker as they come', async () => {
    // As `npm install` leaves it, but for Electron.
    mkdirSync(path('node_modules'));
    symlinkSync(ROOT, path('node_modules', 'freshet'));
    cpSync(`${ROOT}examples/electron/simulation.mjs`, path('simulation.mjs'));
    const server = await serveRepository();
    const { page } = await open(`${server.url}examples/electron/index.html`);
    const worker = new Worker(WORKER, {
      eval: true,
      workerData: pathToFileURL(path('simulation.mjs')).href,
    });
    try {
      // What main.mjs and preload.cjs do in Electron.
      await page.exposeFunction('toModel', (message) => worker.postMessage(message));
      await page.evaluate(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = ({ data }) => toModel(data);
        globalThis.fromModel = port1;
        postMessage('model', '*', [port2]);
      });
      const messages = [];
      worker.on('message', (message) => {
        messages.push(message);
        const text = JSON.stringify(message, (key, value) => (key === 'data' ? [...value] : value));
        void page.evaluate((json) => fromModel.postMessage(JSON.parse(json)), text);
      });
      await page.getByText(/^Done/).waitFor();
      const records = messages.flatMap(({ record }) => record ?? []);
      expect(records.map(({ time }) => time)).toEqual([0, 10, 20]);
      expect(String(records[0].depth.data.buffer)).toBe('[object ArrayBuffer]');

      // Cell (45, 62), below the dam, is dry at first.
      const box = await page.locator('canvas').boundingBox();
      const scale = Math.min(box.width / 200, box.height / 100);
      await page.mouse.move(
        box.x + box.width / 2 + (45.5 - 100) * scale,
        box.y + box.height / 2 - (62.5 - 50) * scale,
      );
      const [before, , after] = records.map(({ depth }) => depth.data[45 + 62 * 200]);
      expect([before, after > 0.5]).toEqual([0, true]);
      await page.locator('.readout', { hasText: `Depth ${after.toFixed(3)} m` }).waitFor();
    } finally {
      await worker.terminate();
      server.close();
    }
  });
}
