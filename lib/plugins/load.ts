import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeValue, FreshetError, invalidFile, messageOf } from '../core/index.js';
import { ENTRY, printable } from './folder.js';
import { type PluginStatus, pluginStatus } from './trust.js';

export interface Plugin {
  name: string;
  /** Of its files. A resumed run must have the same. */
  digest: string;
  /** Each makes an injector from the options that a scenario gives it. */
  injectors: Record<string, (options: unknown) => unknown>;
}

const MOST_CHANGES_SHOWN = 3;

/** The digest that each folder had when it was imported. Node never imports a file twice. */
const imported = new Map<string, string>();

/** A path as a shell must be given it. */
function quoted(path: string): string {
  if (/^[\w./:-]+$/.test(path)) return path;
  return process.platform === 'win32' ? `"${path}"` : `'${printable(path).replaceAll("'", "'\\''")}'`;
}

export function describeChanges({ changes = [] }: PluginStatus): string {
  const more = changes.length - MOST_CHANGES_SHOWN;
  return changes.slice(0, MOST_CHANGES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Imports a plugin if the user has approved it as it is now. Otherwise none of it runs. */
export async function loadPlugin(given: string): Promise<Plugin> {
  const status = await pluginStatus(given);
  const { folder, name, digest, state } = status;
  if (state !== 'approved') {
    const cause =
      state === 'changed'
        ? `has changed since it was approved (${describeChanges(status)})`
        : 'is not approved';
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `the plugin "${name}" ${cause}. It would run with all your rights. If you trust it: freshet plugins approve ${quoted(folder)}`,
    );
  }
  if ((imported.get(folder) ?? digest) !== digest) {
    throw new FreshetError(
      'UNSUPPORTED',
      `this process has loaded an earlier state of the plugin "${name}". Restart it.`,
    );
  }
  imported.set(folder, digest);
  const entry = join(folder, ENTRY);
  const { injectors }: { injectors?: unknown } = await import(pathToFileURL(entry).href).catch(
    (cause: unknown) => {
      throw new FreshetError('INVALID_FILE', `${entry}: it failed to load: ${messageOf(cause)}`, { cause });
    },
  );
  if (typeof injectors !== 'object' || injectors === null || Array.isArray(injectors)) {
    throw invalidFile(
      entry,
      `expected it to export injectors, an object of functions, got ${describeValue(injectors)}`,
    );
  }
  for (const [key, make] of Object.entries(injectors)) {
    if (typeof make !== 'function')
      throw invalidFile(entry, `injectors.${key}: expected a function, got ${describeValue(make)}`);
  }
  return { name, digest, injectors: { ...injectors } };
}
