// Follows each page of docs/guide from top to bottom. FRESHET_RECORD=1 renews their pictures.

import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { launchBrowser } from '../support/browser.js';
import { ROOT } from '../support/cli.js';
import { dataPath, describeWithData } from '../support/outside.js';
import { fencesOf } from './manual/blocks.js';
import { readersFolder, runCommands } from './manual/shell.js';

const scratch = readersFolder();

/** What the reader has at the start, by the name that the page gives it. */
const GIVEN = {
  tutorial: {
    'dem.tif': dataPath('merewether', 'topography1.tif'),
    'survey.csv': dataPath('merewether', 'point_observations.csv'),
    houses: dataPath('merewether', 'houses'),
  },
  'rain-on-a-town': { 'dem.tif': dataPath('newcastle', 'dem-2m.tif') },
  'hec-ras-river': { '.': dataPath('hecras-examples', 'guide', 'Example 2 - Beaver Creek') },
  'dam-break': {},
  drains: { 'street.inp': `${ROOT}examples/street/street.inp` },
  'cell-size': { 'dem.tif': dataPath('merewether', 'topography1.tif') },
};

const textOf = (page) => readFileSync(`${ROOT}docs/guide/${page}.md`, 'utf8');

async function photographReport(folder) {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 900, height: 760 } });
    await page.goto(pathToFileURL(join(folder, 'wall', 'report.html')).href);
    await page.screenshot({ path: join(folder, 'report.png') });
  } finally {
    await browser.close();
  }
}

describeWithData('merewether', 'the guide', () => {
  test.each(Object.keys(GIVEN))(
    '%s prints what it quotes, and draws what it shows',
    async (page) => {
      const folder = scratch.path(page);
      mkdirSync(folder);
      for (const [name, from] of Object.entries(GIVEN[page]))
        cpSync(from, join(folder, name), { recursive: true });
      let printed = '';
      for (const { language, text } of fencesOf(`docs/guide/${page}.md`)) {
        if (language === '') expect(printed).toContain(text.trim());
        else if (language !== 'sh') writeFileSync(join(folder, /^(?:#|\/\/) (\S+)\n/.exec(text)[1]), text);
        else if (!text.startsWith('npm ')) printed = runCommands(text.replace(/^npx /gm, ''), folder);
      }
      if (page === 'tutorial') await photographReport(folder);
      const pictures = [...textOf(page).matchAll(/\]\(([\w-]+\.png)\)/g)].map(([, name]) => name);
      expect(pictures.filter((name) => !existsSync(join(folder, name)))).toEqual([]);
      if (process.env.FRESHET_RECORD)
        for (const name of pictures) copyFileSync(join(folder, name), `${ROOT}docs/guide/${name}`);
    },
    300_000,
  );
});

test('every page of the guide that has blocks is followed', () => {
  const pages = readdirSync(`${ROOT}docs/guide`).flatMap((name) => /(.*)\.md$/.exec(name)?.[1] ?? []);
  expect(pages.filter((page) => textOf(page).includes('```')).sort()).toEqual(Object.keys(GIVEN).sort());
});

test('the page on warnings quotes words that the library has', () => {
  const source = readdirSync(`${ROOT}lib`, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(`${ROOT}lib/${name}`, 'utf8'))
    .join('');
  const quotes = [...textOf('warnings').matchAll(/^\| "(.*?)"/gm)].map(([, words]) => words);
  expect(quotes.length).toBeGreaterThan(10);
  expect(quotes.filter((words) => !source.includes(words))).toEqual([]);
});
