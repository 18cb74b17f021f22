// Where Windows treats files and signals otherwise than Linux and macOS do.
import { readdir, rename, rm, rmdir, stat } from 'node:fs/promises';
import { parse, relative, resolve, sep } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { FreshetError } from './errors.js';

const IS_WINDOWS = process.platform === 'win32';
/** How long a reader, a virus scanner or a backup may keep a file from being renamed. */
const PATIENCE_MS = 10_000;

/** What asks a process to stop. Windows says SIGBREAK for Ctrl-Break, and SIGHUP when its console is closed. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', ...(IS_WINDOWS ? ['SIGBREAK', 'SIGHUP'] : [])];

/** Whether Windows keeps the name for a device, as it does `aux` and `nul.txt`. */
export const isDeviceName = (name: string): boolean => /^(con|prn|aux|nul|com\d|lpt\d) *(\..*)?$/i.test(name);

/** The same for all names that this system's disks take for one. Those of Windows and macOS ignore letter case. */
export const nameOnDisk = (name: string): string =>
  IS_WINDOWS || process.platform === 'darwin' ? name.normalize().toLowerCase() : name;

/** A relative path with forward slashes, for a file that may be read on another system. */
export const portablePath = (from: string, to: string): string => relative(from, to).replaceAll(sep, '/');

/**
 * On Windows, refuses a path that other programs could not open or delete. Node would make it all the same, and takes
 * what follows a colon for a hidden stream of another file.
 */
export function checkWritableName(path: string): void {
  if (!IS_WINDOWS) return;
  const whole = resolve(path);
  const parts = whole.slice(parse(whole).root.length).split(sep);
  const bad = parts.find((part) => isDeviceName(part) || /[<>:"|?*]|[. ]$/.test(part));
  if (bad === undefined) return;
  const cause = isDeviceName(bad)
    ? 'keeps that name for a device'
    : 'allows none of < > : " | ? * in a name, and no dot or space at its end';
  throw new FreshetError('INVALID_ARGUMENT', `cannot write ${path}: rename "${bad}", as Windows ${cause}`);
}

const refusal = (code: string, cause: unknown): Error => Object.assign(new Error(code, { cause }), { code });

/**
 * Renames as POSIX does. Windows gives one error for a file that is open, a folder in which one is, and a folder that
 * is in the way. So this waits for the first two, and replaces the last if it is empty.
 */
export async function move(from: string, to: string): Promise<void> {
  if (!IS_WINDOWS) return rename(from, to);
  const deadline = performance.now() + PATIENCE_MS;
  for (let pause = 1; ; pause = Math.min(2 * pause, 50)) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY', 'EEXIST'].includes(Object(error).code)) throw error;
      const inTheWay = await readdir(to).catch(() => undefined);
      if (inTheWay && !(await stat(from)).isDirectory()) throw refusal('EISDIR', error);
      if (inTheWay?.length) throw refusal('ENOTEMPTY', error);
      if (inTheWay) await rmdir(to).catch(() => undefined);
      if (performance.now() > deadline) throw refusal('EBUSY', error);
      await setTimeout(pause);
    }
  }
}

/** Deletes a file or a folder, if it is there. On Windows a deleted file stays in its folder until its readers close it. */
export async function removeTree(path: string): Promise<void> {
  const deadline = performance.now() + (IS_WINDOWS ? PATIENCE_MS : 0);
  for (;;) {
    try {
      return await rm(path, { recursive: true, force: true });
    } catch (error) {
      const isHeld = ['EPERM', 'EBUSY', 'ENOTEMPTY'].includes(Object(error).code);
      if (!isHeld || performance.now() > deadline) throw error;
      await setTimeout(50);
    }
  }
}
