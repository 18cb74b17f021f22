import * as z from 'zod';

type Schema = z.core.$ZodType;

/** A schema with everything that it wraps or offers as an alternative. */
export function formsOf(schema: Schema): Schema[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault)
    return [schema, ...formsOf(schema.unwrap())];
  if (schema instanceof z.ZodPipe) return [schema, ...formsOf(schema.out)];
  if (schema instanceof z.ZodUnion) return [schema, ...schema.options.flatMap(formsOf)];
  return [schema];
}

/** The schemas that see the input of one that only wraps them, or chooses among them. */
export function insideOf(schema: Schema): readonly Schema[] | undefined {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return [schema.unwrap()];
  if (schema instanceof z.ZodNullable) return [schema.unwrap(), z.null()];
  if (schema instanceof z.ZodPipe) return [schema.in instanceof z.ZodTransform ? schema.out : schema.in];
  return schema instanceof z.ZodUnion ? schema.options : undefined;
}

/** The schemas that some forms have for a key of an object, or else for the items of a list. */
export function partsOf(forms: readonly Schema[], value: object, key?: string): Schema[] {
  if (key === undefined) return forms.flatMap((form) => (form instanceof z.ZodArray ? [form.element] : []));
  return forms
    .flatMap((form) => (form instanceof z.ZodObject ? [form.shape] : []))
    .filter((shape) => !shape.type || z.safeParse(shape.type, Reflect.get(value, 'type')).success)
    .flatMap((shape) => (Object.hasOwn(shape, key) ? [shape[key]] : []));
}
