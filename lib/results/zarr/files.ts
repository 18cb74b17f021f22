import { existsSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { FreshetError, fileSystemError, invalidArgument, systemCode } from '../../core/index.js';

/** Part of a file; shorter than asked for where the file ends. */
export type ReadPart = (from: number, length: number) => Promise<Buffer>;

/** The files of a folder or of a zip, by their keys: paths inside it, with forward slashes. */
export interface Files {
  readonly path: string;
  readonly isZip: boolean;
  has(key: string): boolean;
  withFile<Result>(key: string, use: (read: ReadPart) => Promise<Result>): Promise<Result>;
}

export const readAll = (files: Files, key: string): Promise<Buffer> =>
  files.withFile(key, (read) => read(0, Number.POSITIVE_INFINITY));

export function folderFiles(path: string): Files {
  const folder = resolve(path);
  return {
    path,
    isZip: false,
    has: (key) => existsSync(join(folder, key)),
    async withFile(key, use) {
      try {
        const file = await open(join(folder, key));
        try {
          const { size } = await file.stat();
          return await use(async (from, length) => {
            const bytes = Buffer.allocUnsafe(Math.max(Math.min(length, size - from), 0));
            return bytes.subarray(0, (await file.read(bytes, 0, bytes.length, from)).bytesRead);
          });
        } finally {
          await file.close();
        }
      } catch (error) {
        throw fileSystemError(error, 'read', join(path, key));
      }
    },
  };
}

/** Opens a folder or a zip. In a zip, the root is the outermost folder that holds one of `markers`. */
export async function openFiles(path: string, markers: readonly string[]): Promise<Files> {
  if (typeof path !== 'string' || path === '') throw invalidArgument('path', 'a folder or a zip file', path);
  const status = await stat(path).catch((error: unknown) => {
    if (systemCode(error) === 'ENOENT')
      throw new FreshetError('FILE_NOT_FOUND', `${path}: no such folder or file`);
    throw fileSystemError(error, 'read', path);
  });
  return status.isDirectory()
    ? folderFiles(path)
    : (await import('./zip.js')).zipFiles(path, status.size, markers);
}
