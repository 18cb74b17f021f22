// The schemas of lib/core would put all of zod into every report, so the viewer checks options with these.

import { FreshetError, invalidArgument } from '../core/errors.js';
import { suggest } from '../core/spelling.js';

/** What is expected, in words, and its test. */
export type Rule = readonly [string, (value: unknown) => boolean];

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

export const TEXT: Rule = ['text', (value) => typeof value === 'string'];
export const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
export const NUMBER: Rule = ['a finite number', Number.isFinite];
export const POSITIVE: Rule = ['a positive number', (value) => Number.isFinite(value) && Number(value) > 0];
export const COLOUR: Rule = [
  'a CSS colour',
  (value) => typeof value === 'string' && (globalThis.CSS?.supports('color', value) ?? true),
];

export const anyOf = (choices: readonly string[]): Rule => [
  `one of ${choices.join(', ')}`,
  (value) => choices.includes(value as string),
];

export const listOf = ([expected, test]: Rule): Rule => [
  `a list, each ${expected}`,
  (value) => Array.isArray(value) && value.every(test),
];

export function check<T>(value: T, [expected, test]: Rule, name: string): T {
  if (!test(value)) throw invalidArgument(name, expected, value);
  return value;
}

/** Checks an object whose keys are all optional. */
export function checkOptions<T extends object>(
  options: T,
  rules: Record<keyof T, Rule>,
  name = 'options',
): T {
  check(options, ['an object', isObject], name);
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, key)) {
      throw new FreshetError(
        'INVALID_ARGUMENT',
        `${name}: unknown key "${key}". ${suggest(key, Object.keys(rules))}`,
      );
    }
    if (value !== undefined) check(value, rules[key as keyof T], `${name}.${key}`);
  }
  return options;
}
