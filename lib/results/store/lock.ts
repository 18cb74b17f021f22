// Each would-be writer leaves a file that names its process, and then looks for the others'. No file is
// ever taken over, so two writers cannot both win, and the file of a dead process counts for nothing.
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isMainThread } from 'node:worker_threads';
import { FreshetError, fileSystemError, systemCode } from '../../core/index.js';
import { RUN } from './manifest.js';

const LOCK = /^lock-(\w+)-(\d+)-(\w+)-[\da-f]*(?:t(\d+))?\w*$/;
const HEARTBEAT_MS = 5000;
/** A process on another machine cannot be asked, so it counts as dead once its file is this old. */
const SILENCE_MS = 40_000;
const ATTEMPTS = 3;

function fromProc(read: () => string): string | undefined {
  try {
    return process.platform === 'linux' ? read() : undefined;
  } catch {
    return undefined;
  }
}

/** Tells apart the machines and containers within which a process number means something. */
function machine(): string {
  const name = `${hostname()} ${fromProc(() => readlinkSync('/proc/self/ns/pid'))}`;
  return createHash('sha256').update(name).digest('hex').slice(0, 12);
}

/** On Linux, when a process started, which tells it from a later one with its number. */
function birthOf(pid: number): string | undefined {
  const fields = fromProc(() => readFileSync(`/proc/${pid}/stat`, 'latin1'))
    ?.replace(/^.*\) /s, '')
    .split(' ');
  return fields && (fields[0] === 'Z' ? 'ended' : fields[19]);
}

/** A worker thread can end without its process. Linux numbers threads; elsewhere the number is 0. */
const threadMark = (): string =>
  isMainThread ? '' : `t${fromProc(() => readlinkSync('/proc/thread-self'))?.replace(/.*\//, '') ?? 0}`;

const isBeating = (file: string): Promise<boolean> =>
  stat(file).then(
    ({ mtimeMs }) => Date.now() - mtimeMs < SILENCE_MS,
    () => false,
  );

async function isHeld(file: string, [, host, pid, birth, thread]: RegExpExecArray): Promise<boolean> {
  if (host !== machine()) return isBeating(file);
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (systemCode(error) !== 'EPERM') return false;
  }
  const born = birthOf(Number(pid));
  // Windows soon gives a dead process's number to another.
  if (born === undefined) return isBeating(file);
  if (born !== birth) return false;
  if (thread === undefined) return true;
  return thread !== '0' ? existsSync(`/proc/${pid}/task/${thread}`) : isBeating(file);
}

/** The right to write a store, or another folder. */
export class Lock {
  /** Set it after renaming the store, which takes the lock's file along. */
  store: string;
  readonly #name =
    `lock-${machine()}-${process.pid}-${birthOf(process.pid) ?? 0}-${randomBytes(4).toString('hex')}${threadMark()}`;
  readonly #inner: string;
  #heartbeat: NodeJS.Timeout | undefined;

  private constructor(store: string, inner: string) {
    this.store = store;
    this.#inner = inner;
  }

  /** `inner` is the folder within it that gets the lock's file. */
  static async take(store: string, inner = RUN): Promise<Lock> {
    const lock = new Lock(store, inner);
    try {
      await mkdir(join(store, inner), { recursive: true });
      for (let attempt = 1; ; attempt++) {
        await writeFile(lock.#file, '');
        const rival = await lock.#findRival();
        if (rival === undefined) break;
        await lock.release();
        if (attempt === ATTEMPTS) throw new FreshetError('BUSY', `${store} is being written by ${rival}.`);
        await setTimeout(5 + 40 * Math.random());
      }
    } catch (error) {
      await lock.release();
      throw fileSystemError(error, 'write', store);
    }
    lock.#heartbeat = setInterval(() => lock.confirm().catch(() => undefined), HEARTBEAT_MS).unref();
    return lock;
  }

  /** Whether a living run writes a store. It changes nothing. */
  static async isTaken(store: string): Promise<boolean> {
    for (const name of await readdir(join(store, RUN)).catch(() => [])) {
      const parts = LOCK.exec(name);
      if (parts && (await isHeld(join(store, RUN, name), parts))) return true;
    }
    return false;
  }

  get #file(): string {
    return join(this.store, this.#inner, this.#name);
  }

  async #findRival(): Promise<string | undefined> {
    for (const name of await readdir(join(this.store, this.#inner))) {
      const [parts, file] = [LOCK.exec(name), join(this.store, this.#inner, name)];
      if (!parts || name === this.#name) continue;
      if (await isHeld(file, parts)) {
        if (parts[1] === machine()) return `another run (process ${parts[2]})`;
        return 'a run on another machine or in another container. If that has died, try again in a minute';
      }
      await rm(file, { force: true });
    }
    return undefined;
  }

  /** Shows that the writer lives, and throws if the store has been taken from it. */
  async confirm(): Promise<void> {
    await utimes(this.#file, new Date(), new Date()).catch((error: unknown) => {
      if (systemCode(error) !== 'ENOENT') return;
      throw new FreshetError('IO_FAILED', `cannot write ${this.store}: it was moved, deleted or taken over`);
    });
  }

  /** A file that cannot be removed does no harm once this process has ended. */
  async release(): Promise<void> {
    clearInterval(this.#heartbeat);
    await rm(this.#file, { force: true }).catch(() => undefined);
  }
}
