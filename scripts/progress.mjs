// Tells whoever waits for a build how far it is. Shipped, as installs use it.

import { writeFileSync } from 'node:fs';
import { leavesOutAvx512, units } from './units.mjs';

const PATIENCE_MS = 4000;
const EVERY_MS = 10_000;

/** npm hides what the install script of a dependency prints, so that goes straight to the terminal, if there is one. */
export function tell(line) {
  const { npm_lifecycle_event: event, npm_config_loglevel: level } = process.env;
  if (event === 'install' && level !== 'silent' && !process.stderr.isTTY) {
    try {
      const terminal = process.platform === 'win32' ? '\\\\.\\CONOUT$' : '/dev/tty';
      return writeFileSync(terminal, `\r${line}\r\n`, { flag: 'r+' });
    } catch {}
  }
  console.error(line);
}

/** How far a build is, from 0 to 1, by what Ninja, CMake's make or node-gyp's make has printed. */
export function shareBuilt(output) {
  const [, done, of = 100] = [...output.matchAll(/^\[ *(\d+)(?:%|\/(\d+))\]/gm)].at(-1) ?? [];
  if (done) return done / of;
  const begun = output.match(/CXX\(target\)/g)?.length;
  return begun && begun / (units(leavesOutAvx512()).length + 1);
}

/** Says nothing of a task that ends soon, and else repeats its `shareDone()`. Returns what ends that. */
export function showProgress(doing, shareDone) {
  const start = performance.now();
  const show = () => {
    const share = shareDone?.();
    const seconds = Math.round((performance.now() - start) / 1000);
    tell(share ? `${doing}: ${Math.floor(100 * share)} % after ${seconds} s` : `${doing}...`);
    if (shareDone) timer = setTimeout(show, EVERY_MS);
  };
  let timer = setTimeout(show, PATIENCE_MS);
  return () => clearTimeout(timer);
}
