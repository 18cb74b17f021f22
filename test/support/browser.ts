import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { type Browser, chromium } from 'playwright-core';
import { paletteStops } from '../../lib/cartography/index.js';
import { ROOT } from './cli.js';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
};
const BLANK =
  '<!doctype html><link rel="icon" href="data:,"><body style="margin:0"><div id="map" style="height:100vh"></div>';

export const launchBrowser = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--enable-unsafe-swiftshader'],
  });

/** Serves the repository, and at / a page with an empty `#map`. */
export async function serveRepository() {
  const server = createServer(async ({ url }, response) => {
    const path = new URL(url, 'http://localhost').pathname.replace(/.*\/node_modules\/freshet/, '');
    const body = path === '/' ? BLANK : await readFile(join(ROOT, path)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { 'Content-Type': TYPES[extname(path) || '.html'] }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

/** The colour that a legend gives a value, from its stops alone. */
export function legendColour(palette, [low, high], value) {
  const stops = paletteStops(palette).map((hex) => [...Buffer.from(hex.slice(1), 'hex')]);
  const place = Math.min(1, Math.max(0, (value - low) / (high - low))) * (stops.length - 1);
  const [below, above] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
  return below.map((channel, k) => channel + (above[k] - channel) * (place % 1));
}

/** A palette has 256 entries, between which a channel moves by up to 2. */
export function expectColour(found, expected) {
  const near = expected.every((channel, k) => Math.abs(channel - found[k]) <= 2);
  expect(near ? expected : found).toEqual(expected);
}

function handleOf(page, errors) {
  const drawn = () => page.evaluate(() => viewer.drawn());
  /** Where a point of the world is in the window. */
  const screenOf = async (point) => {
    const box = await page.locator('canvas').boundingBox();
    const [left, top] = await page.evaluate((at) => viewer.camera.toPixel(...at), point);
    return [box.x + left, box.y + top];
  };
  const colourAt = async (point) => {
    await drawn();
    return page.locator('canvas').evaluate((canvas, at) => {
      const [left, top] = viewer.camera.toPixel(...at).map((pixel) => Math.floor(pixel * devicePixelRatio));
      return [...canvas.getContext('2d').getImageData(left, top, 1, 1).data];
    }, point);
  };
  const drag = async (from, to) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 2 });
    await page.mouse.up();
    await drawn();
  };
  const hideArrows = () =>
    page.evaluate(() => {
      for (const layer of viewer.layers) if (layer.name.startsWith('Flow arrows')) layer.visible = false;
      return viewer.drawn();
    });
  return { page, errors, drawn, screenOf, colourAt, drag, hideArrows };
}

/** One Chromium for a test file. A test fails if its page logs an error or asks for anything not its own. */
export function sharedBrowser() {
  let browser: Browser;
  const opened = [];
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterEach(async () => {
    for (const { page, errors, foreign } of opened.splice(0)) {
      await page.close();
      expect({ errors, foreign }).toEqual({ errors: [], foreign: [] });
    }
  });
  afterAll(() => browser?.close());
  return async (url, { alsoFrom = [], ...options } = {}) => {
    const page = await browser.newPage({ viewport: { width: 640, height: 420 }, ...options });
    const [errors, foreign] = [[], []];
    const own = url.startsWith('file:') ? url : `${new URL(url).origin}/`;
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    page.on(
      'request',
      (request) =>
        [own, ...alsoFrom].some((start) => request.url().startsWith(start)) ||
        /^(data|blob):/.test(request.url()) ||
        foreign.push(request.url()),
    );
    opened.push({ page, errors, foreign });
    await page.goto(url);
    return handleOf(page, errors);
  };
}
