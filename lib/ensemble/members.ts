import * as z from 'zod';
import { describeValue, isDeviceName, optionsObject } from '../core/index.js';

/** One run of an ensemble. */
export interface Member {
  /** Of its folder: letters, digits, spaces and `. _ + = -`. */
  name: string;
  /** What differs from the scenario, by the path of each option: `{ 'boundaries[0].value': 80 }`. */
  options: Record<string, unknown>;
}

const NAME = /^[\p{L}\p{N}]([\p{L}\p{M}\p{N} ._+=-]{0,78}[\p{L}\p{M}\p{N}_+=-])?$/u;
/** What an ensemble writes beside its members. */
const TAKEN = /^(maps|.*\.(csv|json|html|zarr))$/i;

/** What is wrong with a name, if anything. `others` gathers those seen, as a file system may confuse them. */
export function faultInName(name: string, others = new Set<string>()): string | undefined {
  const folded = name.normalize().toLowerCase();
  const isRepeated = others.has(folded);
  others.add(folded);
  const quoted = describeValue(name);
  if (!NAME.test(name))
    return `a member's name becomes a folder: expected up to 80 letters, digits, spaces and . _ + = -, with a letter or digit first, got ${quoted}`;
  if (TAKEN.test(name) || isDeviceName(name)) return `the name ${quoted} is kept for other files`;
  return isRepeated ? `two members are named ${quoted}` : undefined;
}

/** Names that sort as their numbers do. */
export const numberedName = (k: number, count: number): string =>
  `member-${String(k + 1).padStart(String(count).length, '0')}`;

export const changesSchema = z.record(
  z.string(),
  z.json({ error: 'expected what a scenario file can hold: numbers, text, lists and objects' }),
);

export const membersSchema = z
  .array(optionsObject({ name: z.string(), options: changesSchema }))
  .min(1)
  .superRefine((members, context) => {
    const seen = new Set<string>();
    for (const [k, { name }] of members.entries()) {
      const message = faultInName(name, seen);
      if (message) context.addIssue({ code: 'custom', path: [k, 'name'], message });
    }
  });
