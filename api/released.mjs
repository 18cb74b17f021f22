// Checks that code which compiled against a release still does. Each released-VERSION.json.gz holds that release's
// API reports, by entry point. Never write one again; add one for each release.
//
// A class with private members fits no copy of itself. So the released declarations are made to speak of today's
// classes, and each class is checked member by member.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import ts from 'typescript';

const folder = fileURLToPath(new URL('.', import.meta.url));
const work = join(folder, '../build-api/released');
const DEEPEST = 6;

/** Classes that were exported as types alone, which a report does not show. */
const NO_VALUES = ['Camera', 'Clipping', 'FittedIdf', 'Surface'];

/** Results that grow with the options, and only for a caller who uses a new one: a released text, and what it is taken as. */
const GROWN = [
  ['get maps(): HazardMapName[]', "get maps(): import('freshet').FloodMapName[]"],
  ['    options: RiverOptions;', "    options: import('freshet').RiverOptions;"],
  [
    'readonly options: z.output<typeof riverOptionsSchema>',
    "readonly options: import('freshet').RiverOptions",
  ],
];

const has = (node, flag) => Boolean(ts.getCombinedModifierFlags(node) & ts.ModifierFlags[flag]);
const listOf = (nodes, open, close) =>
  `${open}${(nodes ?? []).map((one) => one.getText()).join(', ')}${close}`;
const genericsOf = ({ typeParameters }) => (typeParameters ? listOf(typeParameters, '<', '>') : '');
const nameOf = (statement) => (statement.name ?? statement.declarationList?.declarations[0].name)?.getText();

/** As the type of a function, whose parameters are compared strictly. Those of a method are not. */
const signatureOf = (node, result = node.type?.getText()) =>
  `${genericsOf(node)}${listOf(node.parameters, '(', ')')} => ${result}`;

function checksOfClass(node) {
  const name = nameOf(node);
  const self = `${name}${node.typeParameters ? `<${node.typeParameters.map((one) => one.name.text)}>` : ''}`;
  const isOpen = (member) => !has(member, 'NonPublicAccessibilityModifier') && !ts.isSetAccessor(member);
  return node.members.filter(isOpen).map((member) => {
    if (ts.isConstructorDeclaration(member)) {
      const made = `abstract new ${genericsOf(node)}${listOf(member.parameters, '(', ')')} => ${self}`;
      return [`new ${name}`, `{ const was: ${made} = ${name}; }`];
    }
    const key = member.name.getText();
    const access = `${has(member, 'Static') ? name : 'it'}${key.startsWith('[') ? key : `.${key}`}`;
    const own = ts.isMethodDeclaration(member) ? signatureOf(member) : (member.type?.getText() ?? 'unknown');
    const type = `(${own.replace(/\bthis\b(?!:)/g, self)})${member.questionToken ? ' | undefined' : ''}`;
    return [`${name}.${key}`, `(${genericsOf(node)}(it: ${self}) => { const was: ${type} = ${access}; });`];
  });
}

/** Writes the released declarations of one entry point, and a line for each thing that must still hold. */
function writeChecks(specifier, report, homeOf, base) {
  const text = GROWN.reduce((all, [was, now]) => all.replaceAll(was, now), report);
  const { statements } = ts.createSourceFile('released.d.ts', text, ts.ScriptTarget.Latest, true);
  const isShared = (node) => ts.isClassDeclaration(node) && homeOf(nameOf(node));
  const imports = statements.filter(ts.isImportDeclaration).map((node) => node.getText());
  const declared = statements.filter(nameOf);
  const old = declared.map((node) =>
    isShared(node)
      ? `import { ${nameOf(node)} } from '${homeOf(nameOf(node))}'; export { ${nameOf(node)} };`
      : node.getText().replace(/^(export )?/, 'export '),
  );
  writeFileSync(`${base}-was.d.ts`, [...imports, ...old].join('\n'));
  const checks = declared
    .filter(
      (node) =>
        has(node, 'Export') || (ts.isClassDeclaration(node) && has(node, 'Abstract') && isShared(node)),
    )
    .flatMap((node) => {
      const name = nameOf(node);
      if (ts.isClassDeclaration(node))
        return [
          ...(has(node, 'Export') && !NO_VALUES.includes(name) ? [[name, `now.${name};`]] : []),
          ...checksOfClass(node),
        ];
      if (ts.isFunctionDeclaration(node))
        return [[name, `{ const was: ${signatureOf(node)} = now.${name}; }`]];
      return ts.isVariableStatement(node) ? [[name, `{ const was: typeof ${name} = now.${name}; }`]] : [];
    });
  const head = [
    ...imports,
    `import * as now from '${specifier}';`,
    `import { ${[...new Set(declared.map(nameOf))]} } from '${base.replaceAll('\\', '/')}-was.js';`,
  ].join(' ');
  writeFileSync(`${base}.ts`, [head, ...checks.map(([, code]) => code.replace(/\s+/g, ' '))].join('\n'));
  const types = declared.filter(
    (node) => has(node, 'Export') && (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)),
  );
  return {
    specifier,
    base,
    subjects: [specifier, ...checks.map(([subject]) => subject)],
    types: types.map(nameOf),
  };
}

/** An optional key may vanish and leave two types assignable, so keys are followed by name. */
function* lostKeys(checker, was, now, path, depth = 0) {
  const partsOf = (types) => types.flatMap((type) => (type.isUnion() ? type.types : type));
  const [old, current] = [partsOf(was).filter((type) => !partsOf(now).includes(type)), partsOf(now)];
  if (depth === DEEPEST || current.some((type) => type.getStringIndexType())) return;
  const isList = (type) => checker.isArrayType(type);
  const itemsOf = (types) => types.filter(isList).flatMap((type) => checker.getTypeArguments(type));
  if (old.some(isList)) yield* lostKeys(checker, itemsOf(old), itemsOf(current), `${path}[]`, depth + 1);
  const keysOf = (types) =>
    types
      .filter(
        (type) =>
          type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && !checker.isArrayLikeType(type),
      )
      .flatMap((type) => type.getProperties());
  const [oldKeys, keys] = [keysOf(old), keysOf(current)];
  for (const key of new Set(oldKeys.map(({ name }) => name))) {
    const typesOf = (some) =>
      some.filter(({ name }) => name === key).map((one) => checker.getTypeOfSymbol(one));
    if (typesOf(keys).length === 0) yield `${path}.${key}`;
    else yield* lostKeys(checker, typesOf(oldKeys), typesOf(keys), `${path}.${key}`, depth + 1);
  }
}

const compile = (files, oldProgram) =>
  ts.createProgram({
    rootNames: files,
    oldProgram,
    options: {
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      strict: true,
      types: ['node'],
      noEmit: true,
    },
  });

function exportsOf(program, file) {
  const checker = program.getTypeChecker();
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return new Map(symbols.map((symbol) => [symbol.name, resolved(symbol)]));
}

function* breaksIn(program, { specifier, base, subjects, types }, today) {
  const checker = program.getTypeChecker();
  for (const file of [`${base}-was.d.ts`, `${base}.ts`].map((name) => program.getSourceFile(name))) {
    const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    for (const { start, messageText } of found) {
      const subject = file.isDeclarationFile
        ? 'its declarations'
        : subjects[file.getLineAndCharacterOfPosition(start).line];
      yield `${specifier}: ${subject}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    }
  }
  const both = [`${base}-was.d.ts`, today].map((file) => exportsOf(program, file));
  for (const name of types) {
    const [was, now] = both.map((all) => all.has(name) && checker.getDeclaredTypeOfSymbol(all.get(name)));
    if (!now) {
      yield `${specifier}: the type ${name} is gone`;
      continue;
    }
    // Options may widen and results may grow. The functions that take or give them have settled which this is.
    if (!was.typeParameters && !checker.isTypeAssignableTo(was, now) && !checker.isTypeAssignableTo(now, was))
      yield `${specifier}: the type ${name} neither takes nor gives what it did`;
    for (const key of lostKeys(checker, [was], [now], name)) yield `${specifier}: ${key} is gone`;
  }
}

/** What today's `entries`, each a `specifier` and the `path` of its types, have lost of some reports. */
export function breaksOf(reports, entries) {
  mkdirSync(work, { recursive: true });
  const today = compile(entries.map(({ path }) => path));
  const exported = entries.map(({ specifier, path }) => [specifier, exportsOf(today, path)]);
  const homeOf = (name) => exported.find(([, all]) => all.get(name)?.flags & ts.SymbolFlags.Class)?.[0];
  const pathOf = (specifier) => entries.find((entry) => entry.specifier === specifier)?.path;
  const gone = Object.keys(reports).filter((specifier) => !pathOf(specifier));
  const written = Object.keys(reports)
    .filter(pathOf)
    .map((specifier) =>
      writeChecks(specifier, reports[specifier], homeOf, join(work, specifier.replace('/', '-'))),
    );
  const program = compile(
    written.map(({ base }) => `${base}.ts`),
    today,
  );
  return [
    ...gone.map((specifier) => `${specifier} is gone`),
    ...written.flatMap((one) => [...breaksIn(program, one, pathOf(one.specifier))]),
  ];
}

/** The reports of every release, by its version. */
export const releases = () =>
  readdirSync(folder).flatMap((file) => {
    const version = /^released-(.*)\.json\.gz$/.exec(file)?.[1];
    return version ? [[version, JSON.parse(gunzipSync(readFileSync(join(folder, file))))]] : [];
  });
