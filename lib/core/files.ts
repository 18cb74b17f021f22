import { randomBytes } from 'node:crypto';
import { mkdir, open, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { FreshetError, messageOf } from './errors.js';
import { noteInput, noteOutput, spareInput } from './inputs.js';
import { checkWritableName, move } from './windows.js';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EBUSY: 'another program has it open, or it is read-only',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is a file, not a folder',
  EROFS: 'the disk is read-only',
};

/** The `code` of an error from the operating system, such as 'ENOENT'. */
export function systemCode(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
}

/** Words an error from the file system. Our own errors pass through. */
export function fileSystemError(error: unknown, action: 'read' | 'write', path: string): FreshetError {
  if (error instanceof FreshetError) return error;
  const code = systemCode(error) ?? '';
  if (code === 'ENOENT' && action === 'read')
    return new FreshetError('FILE_NOT_FOUND', `${path}: no such file`);
  const isMistake = action === 'read' && ['EISDIR', 'ENOTDIR'].includes(code);
  return new FreshetError(
    isMistake ? 'INVALID_FILE' : 'IO_FAILED',
    `cannot ${action} ${path}: ${CAUSES[code] ?? messageOf(error)}`,
    {
      cause: error,
    },
  );
}

/** The whole of a file. */
export async function readBytes(path: string): Promise<Buffer> {
  noteInput(path);
  try {
    return await readFile(path);
  } catch (error) {
    throw fileSystemError(error, 'read', path);
  }
}

/**
 * Lets `write` fill a temporary file beside `path`, then renames it, so that a reader sees the old file or
 * the new one and never half of either. Creates the folder.
 */
export async function replaceFile(path: string, write: (temporary: string) => Promise<void>): Promise<void> {
  checkWritableName(path);
  spareInput(path);
  const temporary = join(dirname(path), `.${basename(path)}.${randomBytes(4).toString('hex')}.partial`);
  try {
    await mkdir(dirname(path), { recursive: true });
    await write(temporary);
    await move(temporary, path);
    noteOutput(path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw fileSystemError(error, 'write', path);
  }
}

/** {@link replaceFile} for content that is already in memory. */
export function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  return replaceFile(path, (temporary) => writeFile(temporary, content));
}

/** Deletes a file, if it is there. */
export async function removeFile(path: string): Promise<void> {
  spareInput(path);
  await rm(path, { force: true }).catch((error: unknown) => {
    throw fileSystemError(error, 'write', path);
  });
}

/** What a system says when it cannot sync a folder, as Windows and some network shares cannot. */
const CANNOT_SYNC = ['EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'];

/** Waits until the content of a file, or the list of a folder, is on the disk. */
export async function syncToDisk(path: string): Promise<void> {
  try {
    const file = await open(path, process.platform === 'win32' ? 'r+' : 'r');
    await file.sync().finally(() => file.close());
  } catch (error) {
    if (!CANNOT_SYNC.includes(systemCode(error) ?? '')) throw fileSystemError(error, 'write', path);
  }
}

/** {@link writeWhole}, such that a power cut too leaves the old file or the new one. */
export async function writeDurably(path: string, content: string | Uint8Array | Uint8Array[]): Promise<void> {
  await replaceFile(path, async (temporary) => {
    await writeFile(temporary, content);
    await syncToDisk(temporary);
  });
  await syncToDisk(dirname(path));
}
