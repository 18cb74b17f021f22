import { FreshetError, requireMemory } from '../core/index.js';
import { trackedArrays } from './hazards.js';
import type { CheckedOptions } from './options.js';

const MOST_CELLS = 2 ** 32 - 1;

/** Whether rain less infiltration can differ from cell to cell. */
export function gainVaries({ rain, infiltration }: CheckedOptions): boolean {
  return infiltration !== undefined || rain?.frames !== undefined || 'grid' in Object(rain?.mmPerHour);
}

/** The bytes that a model will allocate, at most. Refuses one that cannot fit beside its terrain. */
export function requireRoom(options: CheckedOptions): number {
  const { terrain, roughness, rain, infiltration, precision } = options;
  const { nx, ny } = terrain.grid;
  const purpose = `terrain: a flood on ${nx} × ${ny} cells`;
  const real = precision === 'float32' ? 4 : 8;
  const fields =
    6 +
    trackedArrays(options).length +
    Number(typeof roughness === 'object') +
    Number(gainVaries(options)) +
    (infiltration ? 2 : 0);
  const rainCells = (rain?.frames ?? []).reduce((sum, frame) => sum + frame.mmPerHour.data.length, 0);
  const bytes = nx * ny * (fields * real + (infiltration?.greenAmpt ? 8 : 0)) + rainCells * real;
  requireMemory(bytes + terrain.data.byteLength, purpose);
  if (nx * ny > MOST_CELLS)
    throw new FreshetError('TOO_LARGE', `${purpose} has more than ${MOST_CELLS} of them`);
  return bytes;
}
