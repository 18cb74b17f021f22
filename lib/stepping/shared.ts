import { allocating } from '../core/index.js';
import type { Reals } from '../native/index.js';
import { ARRAY_CLASSES } from '../raster/index.js';

export type Precision = 'float32' | 'float64';

/** A zeroed array that threads can share, where the runtime has such memory. It starts `lead` bytes in. */
export function sharedReals(precision: 'float64', length: number): Float64Array;
export function sharedReals(precision: Precision, length: number, lead?: number): Reals;
export function sharedReals(precision: Precision, length: number, lead = 0): Reals {
  const bytes = lead + length * ARRAY_CLASSES[precision].BYTES_PER_ELEMENT;
  return allocating(bytes, `a field of ${length} cells`, () => {
    const buffer: ArrayBufferLike = new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(bytes);
    return precision === 'float32' ? new Float32Array(buffer, lead) : new Float64Array(buffer, lead);
  });
}
