import { readdirSync, readFileSync } from 'node:fs';
import { ROOT } from '../../support/cli.js';

export const pagesIn = (folder) =>
  readdirSync(ROOT + folder)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

export const PAGE_NAMES = ['README.md', ...pagesIn('docs')];

export const fencesOf = (page) =>
  [...readFileSync(ROOT + page, 'utf8').matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, text]) => ({
    language,
    text,
  }));

/** The fenced blocks of a page that name a language. The others are formulas and diagrams. */
export const blocksOf = (page) => fencesOf(page).filter(({ language }) => language);

const IMPORT = /^import \{(.*?)\} from '(.*?)';\n/gms;

/** One module, in which each piece sees what the earlier ones declared. */
export function joinScripts(pieces) {
  const imports = pieces.flatMap((piece) =>
    [...piece.matchAll(IMPORT)].flatMap(([, names, from]) =>
      names.match(/\w+/g).map((name) => `import { ${name} } from '${from}';`),
    ),
  );
  const body = pieces.reduceRight((inner, piece) => `{\n${piece.replace(IMPORT, '')}\n${inner}}`, '');
  return [...new Set(imports), body].join('\n');
}
