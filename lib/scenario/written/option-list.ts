// What the schemas say of the options, for `freshet help options` and the reference.
import * as z from 'zod';
import { fileKindOf, insideOf, writtenFormOf } from '../../core/index.js';
import { writtenShapes } from '../../geometry/index.js';
import { unitOf } from './units.js';

type Schema = z.core.$ZodType;

export interface OptionHelp {
  /** `boundaries[].value` */
  path: string;
  /** The `type`s of entry that have it, where not all do. */
  types: string[];
  takes: string;
  /** Empty if it has none, and undefined if it holds numbers and nothing says. */
  unit?: string;
  usual?: unknown;
  isRequired: boolean;
  description?: string;
}

/** A schema with all that it takes. */
function inputsOf(schema: Schema): Schema[] {
  const written = writtenFormOf(schema);
  return [schema, ...[...(insideOf(schema) ?? []), ...(written ? [written] : [])].flatMap(inputsOf)];
}

/** "polygons" says more than the lists and objects that they are written as. */
function withoutShapes(forms: readonly Schema[]): Schema[] {
  const spelt = forms.filter((form) => form === writtenShapes).flatMap(inputsOf);
  return forms.filter((form) => !spelt.includes(form));
}

function wordsFor(form: Schema, isInCode: boolean): string[] {
  const file = fileKindOf(form);
  if (file) return [file.kind];
  if (form instanceof z.ZodEnum) return form.options.map(String);
  if (form instanceof z.ZodLiteral) return [...form.values].map(String);
  if (form instanceof z.ZodNumber) return [form.format === 'safeint' ? 'whole number' : 'number'];
  if (form instanceof z.ZodString) return ['text'];
  if (form instanceof z.ZodBoolean) return ['true', 'false'];
  if (form instanceof z.ZodNull) return ['null'];
  if (form instanceof z.ZodLazy) return ['anything'];
  if (form instanceof z.ZodObject || form instanceof z.ZodRecord) return ['{…}'];
  if (writtenFormOf(form) === writtenShapes) return ['lines'];
  if (form instanceof z.ZodCustom) return isInCode && !writtenFormOf(form) ? [form.def.params?.expected] : [];
  if (form instanceof z.ZodArray && form.element instanceof z.ZodEnum)
    return [`[${form.element.options.join(', ')}]`];
  return form instanceof z.ZodArray || form instanceof z.ZodTuple ? ['[…]'] : [];
}

function holdsNumbers(form: Schema): boolean {
  const kind = fileKindOf(form)?.kind;
  if (kind) return kind === 'series' || kind === 'raster';
  const parts =
    form instanceof z.ZodArray
      ? [form.element]
      : form instanceof z.ZodTuple
        ? form.def.items
        : form instanceof z.ZodRecord
          ? [form.valueType]
          : [];
  return form instanceof z.ZodNumber || parts.flatMap(inputsOf).some(holdsNumbers);
}

/** Those of some alternatives for one key. */
export function describeOption(
  schemas: readonly Schema[],
  path: string,
  types: readonly string[],
): Pick<OptionHelp, 'description' | 'usual' | 'unit'> {
  const forms = schemas.flatMap(inputsOf);
  const description = forms.map((form) => z.globalRegistry.get(form)?.description).find(Boolean);
  const usual = forms.find((form) => form instanceof z.ZodDefault)?.def.defaultValue;
  const isNumeric = withoutShapes(forms).some(holdsNumbers);
  return { description, usual, unit: isNumeric ? unitOf(path, types, description) : '' };
}

type Shape = Record<string, Schema>;

const typesOf = (shapes: readonly Shape[]): string[] =>
  shapes.flatMap(({ type }) => (type instanceof z.ZodEnum ? type.options.map(String) : []));

function* within(
  forms: readonly Schema[],
  path: string,
  outerTypes: string[],
  isInCode: boolean,
): Generator<OptionHelp> {
  const elements = forms.flatMap((form) => (form instanceof z.ZodArray ? inputsOf(form.element) : []));
  if (elements.length > 0) yield* within(elements, `${path}[]`, outerTypes, isInCode);
  const entries = forms.flatMap((form) => (form instanceof z.ZodRecord ? inputsOf(form.valueType) : []));
  if (entries.length > 0) yield* within(entries, `${path}.NAME`, outerTypes, isInCode);
  const shapes = forms.flatMap((form): Shape[] => (form instanceof z.ZodObject ? [form.shape] : []));
  for (const key of new Set(shapes.flatMap(Object.keys))) {
    const full = path ? `${path}.${key}` : key;
    // Entries of different types may mean different things by one key.
    const meanings = new Map<string, Shape[]>();
    for (const shape of shapes.filter((one) => key in one)) {
      const told = describeOption([shape[key]], full, [...typesOf([shape]), ...outerTypes]);
      const meaning = JSON.stringify(told);
      meanings.set(meaning, [...(meanings.get(meaning) ?? []), shape]);
    }
    for (const [meaning, group] of meanings) {
      const own = group.flatMap((shape) => inputsOf(shape[key]));
      const named = typesOf(group);
      const types = group.length < shapes.length && named.length > 0 ? named : outerTypes;
      const shown = withoutShapes(own);
      const takes = [...new Set(shown.flatMap((form) => wordsFor(form, isInCode)))]
        .filter(Boolean)
        .join(' | ');
      const isRequired =
        (named.length > 0 || group.length === shapes.length) &&
        group.every((shape) => !z.safeParse(shape[key], undefined).success);
      if (takes) yield { path: full, types, takes, isRequired, ...JSON.parse(meaning) };
      yield* within(shown, full, types, isInCode);
    }
  }
}

/** Code may also give functions, and instances of classes. */
export const listOptions = (schema: Schema, isInCode = false): OptionHelp[] => [
  ...within(inputsOf(schema), '', [], isInCode),
];
