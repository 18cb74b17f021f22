import { totalmem } from 'node:os';
import { FreshetError } from './errors.js';

/** A byte count as people write it: "1.5 GB". */
export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** Node itself takes more. Asking the system is slow, and is not worth it for so little. */
const SURELY_FITS = 2 ** 24;

/** Refuses work that cannot fit in this machine or its container, before anything is allocated. */
export function requireMemory(bytes: number, purpose: string): void {
  if (bytes <= SURELY_FITS) return;
  const limit = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  if (bytes <= limit) return;
  throw new FreshetError(
    'TOO_LARGE',
    `${purpose} needs ${formatBytes(bytes)} of memory, and this machine has ${formatBytes(limit)}. ` +
      'Crop it, or use larger cells.',
  );
}

/** Runs an allocation, and words the runtime's refusal of it. */
export function allocating<T>(bytes: number, purpose: string, allocate: () => T): T {
  requireMemory(bytes, purpose);
  try {
    return allocate();
  } catch (cause) {
    throw new FreshetError(
      'TOO_LARGE',
      `${purpose} needs ${formatBytes(bytes)} of memory in one piece, which the runtime refused.`,
      { cause },
    );
  }
}
