// What every build of the addon needs to know about this machine. Shipped, as installs use it.

import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** The running Node's prefix, if its headers are installed there. */
function prefixWithHeaders() {
  const prefix = dirname(dirname(realpathSync(process.execPath)));
  const has = (file) => existsSync(join(prefix, 'include', 'node', file));
  return has('node_api.h') && has('common.gypi') ? prefix : undefined;
}

/** The environment for node-gyp: all cores, and no download of headers that are already here. */
export function gypEnvironment(given = process.env) {
  const environment = { JOBS: 'max', ...given };
  // Whoever names headers or a target, as Electron's tools do, has the last word.
  const chosen = /^npm_(config|package_config_node_gyp)_(nodedir|target|dist[-_]?url)$/i;
  const prefix = prefixWithHeaders();
  if (prefix && !Object.keys(given).some((name) => chosen.test(name) && given[name])) {
    environment.npm_config_nodedir = prefix;
  }
  return environment;
}
