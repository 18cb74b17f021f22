import { invalidArgument } from '../core/index.js';
import { addon, type InstructionSet } from './addon.js';

const OTHER_NAMES: Record<string, string> = { sse2: 'x64', neon: 'arm64' };

/** The instruction set that FRESHET_SIMD names, or else the fastest one. */
export function chooseInstructionSet(): InstructionSet {
  const available = addon().instructionSets();
  const asked = process.env.FRESHET_SIMD?.trim().toLowerCase();
  if (!asked) return available[0];
  const name = OTHER_NAMES[asked] === process.arch ? 'baseline' : asked;
  const chosen = available.find((set) => set === name);
  if (chosen) return chosen;
  throw invalidArgument('FRESHET_SIMD', `one that this processor has (${available.join(', ')})`, asked);
}
