import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { ROOT } from '../support/cli.js';
import { describeWithProgram } from '../support/outside.js';
import { blocksOf, joinScripts, PAGE_NAMES, pagesIn } from './manual/blocks.js';
import { PAGES } from './manual/pages.js';
import { readersFolder, runCommands } from './manual/shell.js';
import { writeSite } from './manual/site.js';

const scratch = readersFolder();

/** JavaScript that exports something, or that draws on a web page, is a file. */
const isScript = ({ language, text }) => language === 'js' && !/^export |document\./m.test(text);
const isFile = (block) => !isScript(block) && !['sh', 'python'].includes(block.language);

describeWithProgram(['gdalinfo', '--version'], 'the manual', () => {
  test.each(PAGE_NAMES.filter((page) => blocksOf(page).length > 0))(
    'every block of %s runs',
    async (page) => {
      const {
        place = [],
        given = {},
        before = [],
        files = [],
        after = [],
        script = '',
        elsewhere = {},
      } = PAGES[page] ?? {};
      const blocks = blocksOf(page);
      const textsOf = (keep) => blocks.filter(keep).map(({ text }) => text);
      const folder = scratch.path(page.replace('/', '-'));
      const write = (name, text) => writeFileSync(join(folder, name), text);
      mkdirSync(folder);
      await writeSite(folder, ...place);
      for (const [name, text] of Object.entries(given)) write(name, text);
      for (const command of before) runCommands(command, folder);

      expect(textsOf(isFile)).toHaveLength(files.length);
      for (const [k, text] of textsOf(isFile).entries()) {
        const [name, head = ''] = [files[k]].flat();
        write(name, head + text);
      }
      expect(Object.values(elsewhere).filter((file) => !existsSync(ROOT + file))).toEqual([]);
      const commands = textsOf(({ language }) => language === 'sh')
        .flatMap((text) => text.trim().split('\n'))
        .filter((line) => !new RegExp(`^(${['#', ...Object.keys(elsewhere)].join('|')})`).test(line))
        .map((line) => line.replace(/^npx /, ''));
      write('page.mjs', joinScripts([script, ...textsOf(isScript)]));
      write('page.py', textsOf(({ language }) => language === 'python').join('\n'));
      for (const command of [...commands, ...after, 'node page.mjs', 'python3 page.py'])
        runCommands(command, folder);
    },
  );
});

const anchorsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );

test('the index leads to every page', () => {
  const index = readFileSync(`${ROOT}docs/README.md`, 'utf8');
  const pages = [...pagesIn('docs'), ...pagesIn('docs/guide')].map((page) => page.slice('docs/'.length));
  expect(pages.filter((page) => !index.includes(`(${page})`))).toEqual(['README.md']);
});

test.each([...PAGE_NAMES, ...pagesIn('docs/guide')])('the links of %s lead somewhere', (page) => {
  const links = [...readFileSync(ROOT + page, 'utf8').matchAll(/\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = path ? resolve(ROOT, dirname(page), path) : ROOT + page;
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
