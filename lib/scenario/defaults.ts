import * as z from 'zod';
import { formsOf, partsOf } from '../core/index.js';
import { isRecord } from '../formats/index.js';

type Schema = z.core.$ZodType;

const defaultOf = (forms: readonly Schema[]): unknown =>
  forms.find((form): form is z.ZodDefault => form instanceof z.ZodDefault)?.def.defaultValue;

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
