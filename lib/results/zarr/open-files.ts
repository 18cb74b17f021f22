import { stat } from 'node:fs/promises';
import { FreshetError, fileSystemError, invalidArgument, systemCode } from '../../core/index.js';
import { type Files, folderFiles } from './files.js';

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
