import type { Pair } from 'yaml';
import { FreshetError, invalidFile, messageOf } from '../core/index.js';
import { readText } from './text.js';

/** The content of a YAML or JSON file, and the lines that its parts stand on. */
export interface Document {
  path: string;
  content: Record<string, unknown>;
  /** Puts the file and line before a message that starts with the path of an option. */
  place(message: string): string;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function leadingPath(message: string): (string | number)[] {
  const keys = /^([^:]+):/.exec(message)?.[1].match(/[^.[\]]+/g) ?? [];
  return keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
}

export async function readDocument(path: string): Promise<Document> {
  const [yaml, text] = await Promise.all([import('yaml'), readText(path)]);
  const lineCounter = new yaml.LineCounter();
  const source = text.replace(/\r\n?/g, '\n').replace(/\u00a0/g, ' ');
  const parsed = yaml.parseDocument(source, {
    lineCounter,
    prettyErrors: false,
    merge: true,
    logLevel: 'error',
  });
  const [fault] = [...parsed.errors, ...parsed.warnings];
  if (fault) throw invalidFile(path, fault.message, lineCounter.linePos(fault.pos[0]).line);
  let content: unknown;
  try {
    content = parsed.toJS();
  } catch (error) {
    throw invalidFile(path, messageOf(error));
  }
  if (!isRecord(content))
    throw invalidFile(path, 'expected options as YAML or JSON, with lines of "key: value"');
  // It tells an editor what to check the file by.
  delete content.$schema;

  const place = (message: string): string => {
    let node: unknown = parsed.contents;
    let offset: number | undefined;
    for (const key of leadingPath(message)) {
      const pair: Pair | undefined = yaml.isMap(node)
        ? node.items.find((item) => String(item.key) === String(key))
        : undefined;
      node = yaml.isSeq(node) ? node.get(key, true) : pair?.value;
      const start = pair?.key ?? node;
      if (yaml.isNode(start)) offset = start.range?.[0];
    }
    return `${path}${offset === undefined ? '' : `, line ${lineCounter.linePos(offset).line}`}: ${message}`;
  };
  return { path, content, place };
}

/** Runs something that may refuse the document's options, and adds the file and line to its error. */
export async function within<Result>(
  document: Document,
  action: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof FreshetError) || error.code === 'ADDON_MISSING') throw error;
    throw new FreshetError(error.code, document.place(error.message), { cause: error });
  }
}
