// The parts of the reference that come from the schemas: docs/options.md, and the types in docs/api.md.

import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import ts from 'typescript';

const root = fileURLToPath(new URL('..', import.meta.url));
/** A type with more keys than this at all depths lists only those at its top. */
const MOST_ROWS = 45;
const LONGEST_TYPE = 400;

const cell = (text) => text.replaceAll('|', '\\|');
const oneLine = (text) => text.replace(/\s+/g, ' ').trim();

function rowOf({ path, types, takes, unit, usual, isRequired, description }) {
  const meaning = [types.length > 0 && `For ${types.join(', ')}`, description].filter(Boolean).join('. ');
  const otherwise = usual === undefined ? (isRequired ? 'needed' : '') : `\`${JSON.stringify(usual)}\``;
  const kind = takes.replaceAll(' | ', ', ');
  return `| ${[`\`${path}\``, kind, unit ?? '', otherwise, meaning].map(cell).join(' | ')} |`;
}

const tableOf = (options) => [
  '| Key | Type | Unit | Default | Meaning |',
  '| --- | --- | --- | --- | --- |',
  ...options.map(rowOf),
  '',
];

const isWithin = (path, parent) => path.startsWith(`${parent}.`) || path.startsWith(`${parent}[`);

/** Keys that have been listed under one option are not listed again under another. */
function withoutRepeats(options) {
  const [firstWith, skipped] = [new Map(), []];
  return options.flatMap((option) => {
    const { path, description } = option;
    if (skipped.some((parent) => isWithin(path, parent))) return [];
    const inner = options.filter((other) => isWithin(other.path, path));
    const keys = JSON.stringify(
      inner.map((one) => [one.path.slice(path.length), one.takes, one.usual, one.description]),
    );
    const first = firstWith.get(keys) ?? path;
    firstWith.set(keys, first);
    if (first === path || inner.length < 3) return option;
    skipped.push(path);
    return {
      ...option,
      description: [description, `Its keys are those of \`${first}\``].filter(Boolean).join('. '),
    };
  });
}

/** `lists` are those of `freshet help options`. */
export function optionsPage(lists) {
  const ofNetwork = new Set(lists['model: drainage'].map(({ path }) => `drainage.${path}`));
  const sections = Object.entries(lists).flatMap(([heading, all]) => {
    const options = withoutRepeats(all.filter(({ path }) => !ofNetwork.has(path)));
    const tops = options.filter(({ path }) => !path.includes('.'));
    const groups = [...new Set(tops.map(({ path }) => path))].flatMap((top) => {
      const inner = options.filter(({ path }) => isWithin(path, top));
      const note = top === 'drainage' ? ['Beside the keys of [a network](#model-drainage):', ''] : [];
      return inner.length > 0 ? [`### \`${top}\``, '', ...note, ...tableOf(inner)] : [];
    });
    return [`## ${heading[0].toUpperCase()}${heading.slice(1)}`, '', ...tableOf(tops), ...groups];
  });
  return [
    '# Options',
    '',
    'Every key of a scenario or a study, as `npm run api` writes it from the schemas that check them. `freshet help options WORD`',
    'searches them. Code takes the same keys, with a `Raster`, GeoJSON or rows where a file has a path.',
    '',
    'A series is `[seconds, value]` rows or a file, and its unit is that of the values. `{…}` is an object and `[…]` a list. Where',
    'no default is shown, the meaning gives it, or else the option is off.',
    '',
    ...sections,
  ].join('\n');
}

/** The schemas that some types are inferred from. Few are exported, so their modules are built with one more export. */
async function loadSchemas(sources) {
  const outfile = join(root, 'build-api/schemas/all.mjs');
  const lines = sources.map(({ file }, k) => `export { schema${k} } from ${JSON.stringify(file)};`);
  const expose = ({ path }) => ({
    loader: 'ts',
    contents: [
      readFileSync(path, 'utf8'),
      ...sources.flatMap(({ file, code }, k) => (file === path ? `export const schema${k} = ${code};` : [])),
    ].join('\n'),
  });
  await build({
    stdin: {
      contents: [...lines, "export * from './lib/scenario/written/index.ts';"].join('\n'),
      resolveDir: root,
    },
    ...{ outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external', logLevel: 'warning' },
    plugins: [{ name: 'expose', setup: (builder) => builder.onLoad({ filter: /\.ts$/ }, expose) }],
  });
  const { listOptions, ...schemas } = await import(pathToFileURL(outfile));
  return sources.map((_, k) => listOptions(schemas[`schema${k}`], true));
}

/** Where the schema of a type such as `z.input<typeof schema>` is, and how to get it. */
function sourceOf({ declarations: [node] }) {
  const [, schema, shape] =
    /^z\.(?:in|out)put<(?:typeof (\w+)|z\.ZodObject<typeof (\w+)>)>$/.exec(node.type?.getText()) ?? [];
  const file = join(root, 'lib', relative(join(root, 'dist'), node.getSourceFile().fileName)).replace(
    /\.d\.ts$/,
    '.ts',
  );
  return (schema ?? shape) && { file, code: schema ?? `(await import('zod')).object(${shape})` };
}

function describeType(checker, name, symbol, options) {
  const commentOf = (one) =>
    oneLine(
      ts.displayPartsToString(one.getDocumentationComment(checker)).replace(/\{@link ([\w.]+) ?\}/g, '`$1`'),
    );
  const written = (node) =>
    oneLine(node.getText().replace(/\/\*\*.*?\*\//gs, '')).replace(/import\(.*?\)\.|;$/g, '');
  const [node] = symbol.declarations;
  const parents =
    node.heritageClauses?.map((clause) => ` It extends \`${clause.types.map(written).join('`, `')}\`.`) ?? [];
  const about = `${commentOf(symbol)}${parents.join('')}`.trim();
  const head = [`#### ${name}`, '', ...(about ? [about, ''] : [])];
  if (options?.length > MOST_ROWS) {
    const tops = options.filter(({ path }) => !path.includes('.'));
    return [...head, ...tableOf(tops), 'The keys within these are among [the options](options.md).', ''];
  }
  if (options) return [...head, ...tableOf(options)];
  if (node.members)
    return [
      ...head,
      ...node.members.map((one) => `- \`${written(one)}\` ${one.symbol ? commentOf(one.symbol) : ''}`.trim()),
      '',
    ];
  const flags = ts.TypeFormatFlags.InTypeAlias | ts.TypeFormatFlags.NoTruncation;
  const resolved = checker.typeToString(checker.getDeclaredTypeOfSymbol(symbol), undefined, flags);
  const isPlain = resolved.length < LONGEST_TYPE && /\btypeof\b/.test(node.type.getText());
  return [...head, `\`${isPlain ? resolved : written(node.type)}\``, ''];
}

/** For each of the package's `entries`, with the `path` of its declarations: the text on its types. */
export async function typeSections(entries) {
  const paths = entries.map(({ path }) => path);
  const program = ts.createProgram(paths, { module: ts.ModuleKind.NodeNext, strict: true, types: ['node'] });
  const checker = program.getTypeChecker();
  const types = paths.map((path) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
      .map((one) => [one.name, one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one])
      .filter(([, symbol]) => symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias))
      .sort(([a], [b]) => a.localeCompare(b, 'en')),
  );
  const inferred = [...new Set(types.flat().map(([, symbol]) => symbol))].filter(sourceOf);
  const lists = await loadSchemas(inferred.map(sourceOf));
  return types.map((own) =>
    own
      .flatMap(([name, symbol]) => describeType(checker, name, symbol, lists[inferred.indexOf(symbol)]))
      .join('\n'),
  );
}
