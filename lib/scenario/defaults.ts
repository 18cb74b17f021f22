// What the schemas say of the options: for `freshet help options`, and to tell which differ from their defaults.
import * as z from 'zod';
import { fileKindOf, formsOf, partsOf } from '../core/index.js';
import { isRecord } from '../formats/index.js';

type Schema = z.core.$ZodType;

export interface OptionHelp {
  /** `boundaries[].value` */
  path: string;
  /** The `type`s of entry that have it, where not all do. */
  types: string[];
  takes: string;
  usual?: unknown;
  description?: string;
}

const defaultOf = (forms: readonly Schema[]): unknown =>
  forms.find((form): form is z.ZodDefault => form instanceof z.ZodDefault)?.def.defaultValue;

function wordsFor(form: Schema): string[] {
  const file = fileKindOf(form);
  if (file) return [file.kind];
  if (form instanceof z.ZodEnum) return form.options.map(String);
  if (form instanceof z.ZodLiteral) return [...form.values].map(String);
  if (form instanceof z.ZodNumber) return ['number'];
  if (form instanceof z.ZodString) return ['text'];
  if (form instanceof z.ZodBoolean) return ['true', 'false'];
  if (form instanceof z.ZodObject) return ['{…}'];
  return form instanceof z.ZodArray || form instanceof z.ZodTuple ? ['[…]'] : [];
}

function* within(forms: readonly Schema[], path: string, outerTypes: string[]): Generator<OptionHelp> {
  const elements = forms.flatMap((form) => (form instanceof z.ZodArray ? formsOf(form.element) : []));
  if (elements.length > 0) yield* within(elements, `${path}[]`, outerTypes);
  const shapes = forms.flatMap((form): Record<string, Schema>[] =>
    form instanceof z.ZodObject ? [form.shape] : [],
  );
  for (const key of new Set(shapes.flatMap(Object.keys))) {
    const owners = shapes.filter((shape) => key in shape);
    // Entries of different types may mean different things by one key.
    const meanings = new Map<string | undefined, Record<string, Schema>[]>();
    for (const shape of owners) {
      const description = formsOf(shape[key])
        .map((form) => z.globalRegistry.get(form)?.description)
        .find(Boolean);
      const meaning = JSON.stringify({ description, usual: defaultOf(formsOf(shape[key])) });
      meanings.set(meaning, [...(meanings.get(meaning) ?? []), shape]);
    }
    for (const [meaning = '', group] of meanings) {
      const own = group.flatMap((shape) => formsOf(shape[key]));
      const named = group.flatMap(({ type }) => (type instanceof z.ZodEnum ? type.options.map(String) : []));
      const types = group.length < shapes.length && named.length > 0 ? named : outerTypes;
      const full = path ? `${path}.${key}` : key;
      yield {
        path: full,
        types,
        takes: [...new Set(own.flatMap(wordsFor))].join(' | '),
        ...JSON.parse(meaning),
      };
      yield* within(own, full, types);
    }
  }
}

export const listOptions = (schema: Schema): OptionHelp[] => [...within(formsOf(schema), '', [])];

/** A value of a scenario without the parts that only repeat their defaults. */
export function withoutDefaults(schemas: readonly Schema[], value: unknown): unknown {
  const forms = schemas.flatMap(formsOf);
  if (Array.isArray(value)) return value.map((item) => withoutDefaults(partsOf(forms, value), item));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, part]) => {
      const parts = partsOf(forms, value, key);
      const isUsual = JSON.stringify(part) === JSON.stringify(defaultOf(parts.flatMap(formsOf)));
      return isUsual ? [] : [[key, withoutDefaults(parts, part)]];
    }),
  );
}
