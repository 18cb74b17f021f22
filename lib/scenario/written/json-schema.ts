// JSON Schemas of files, by which editors complete and check them. They are of draft 7, which most editors know.
// Rules between keys, and whatever depends on a named file, are left to `freshet check`.
import * as z from 'zod';
import { type FileKind, fileKindOf, insideOf, writtenFormOf } from '../../core/index.js';
import { type ModelKind, TELLING_KEYS } from '../scenario.js';
import { CHANGING_LISTS, REFERENCES } from './kinds.js';
import { describeOption } from './option-list.js';

type Schema = z.core.$ZodType;
type Json = Record<string, unknown>;

/** Where a schema stands. */
interface Place {
  path: string;
  /** Of the entry that it is part of. */
  types: string[];
  /** An entry that needs only its name. */
  isChange?: boolean;
}

const PATH = { type: 'string', pattern: '\\.[A-Za-z]\\w*\\s*$' };
/** A raster may be a folder of tiles, so only what reads as a number is no path. */
const RASTER_PATH = { type: 'string', pattern: '^(?![-+]?\\d*[.,]\\d+$)\\s*\\S' };

const referenceTo = (name: string): Json => ({ $ref: `#/definitions/${name}` });

function anyOf(forms: readonly Json[]): Json {
  const flat = forms.flatMap((form): Json[] =>
    Object.keys(form).join() === 'anyOf' ? (form.anyOf as Json[]) : [form],
  );
  return flat.length === 1 ? flat[0] : { anyOf: flat };
}

const filesFor = ({ kind }: FileKind): Json[] =>
  kind === 'raster'
    ? [RASTER_PATH, { type: 'array', items: PATH, minItems: 1 }, referenceTo(kind)]
    : [PATH, referenceTo(kind === 'series' ? kind : 'geometry')];

function ofObject({ shape, def }: z.ZodObject, { path, types, isChange }: Place): Json {
  const own = shape.type instanceof z.ZodEnum ? shape.type.options.map(String) : types;
  const keys = Object.keys(shape);
  const properties = keys.map((key) => {
    const place = { path: path ? `${path}.${key}` : key, types: own };
    return [key, { ...anyOf(formsIn(shape[key], place)), ...notesOn(shape[key], place) }];
  });
  const required = keys.filter((key) =>
    isChange ? key === 'name' : !shape[key].safeParse(undefined).success,
  );
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    ...(def.catchall instanceof z.ZodNever && { additionalProperties: false }),
  };
}

function notesOn(schema: Schema, { path, types }: Place): Json {
  const { description, usual, unit } = describeOption([schema], path, types);
  const words = [description, unit && !description?.includes(`(${unit})`) && `Unit: ${unit}`]
    .filter(Boolean)
    .join('. ');
  return { ...(words && { description: words }), ...(usual !== undefined && { default: usual }) };
}

/** What zod itself says of a schema without parts. */
function plain(schema: Schema): Json {
  const { $schema, description, ...rest } = z.toJSONSchema(schema, { target: 'draft-7' });
  return rest;
}

function ownForms(schema: Schema, place: Place): Json[] {
  const inside = insideOf(schema);
  if (inside) return inside.flatMap((one) => formsIn(one, place));
  const item = (one: Schema): Json => anyOf(formsIn(one, { ...place, path: `${place.path}[]` }));
  if (schema instanceof z.ZodObject) return [ofObject(schema, place)];
  if (schema instanceof z.ZodArray)
    return [{ ...plain(schema.clone({ ...schema.def, element: z.unknown() })), items: item(schema.element) }];
  if (schema instanceof z.ZodTuple) {
    const { items, rest } = schema.def;
    const minItems = items.filter((one) => !(one instanceof z.ZodOptional)).length;
    return [{ type: 'array', items: items.map(item), minItems, additionalItems: rest ? item(rest) : false }];
  }
  if (schema instanceof z.ZodRecord)
    return [
      { type: 'object', propertyNames: plain(schema.keyType), additionalProperties: item(schema.valueType) },
    ];
  // Only z.json() is lazy. A date or an instance of a class can come from code alone.
  if (schema instanceof z.ZodLazy || schema instanceof z.ZodUnknown) return [{}];
  return schema instanceof z.ZodCustom || schema instanceof z.ZodDate ? [] : [plain(schema)];
}

function formsIn(schema: Schema, given: Place): Json[] {
  const place = CHANGING_LISTS.has(schema) ? { ...given, isChange: true } : given;
  const [file, written] = [fileKindOf(schema), writtenFormOf(schema)];
  return [
    ...ownForms(schema, place),
    ...(written ? formsIn(written, place) : []),
    ...(file ? filesFor(file) : []),
  ];
}

const documentOf = (schema: z.ZodObject, more: z.ZodRawShape = {}): Json =>
  ofObject(schema.extend({ $schema: z.string().optional(), ...more }), { path: '', types: [] });

const DRAFT = 'http://json-schema.org/draft-07/schema#';

const definitions = (): Json =>
  Object.fromEntries(
    Object.entries(REFERENCES).map(([name, schema]) => [name, ofObject(schema, { path: '', types: [] })]),
  );

export const jsonSchemaOf = (title: string, schema: z.ZodObject): Json => ({
  ...{ $schema: DRAFT, title },
  ...documentOf(schema),
  definitions: definitions(),
});

/** One for all models. As in `loadScenario`, a file is of the kind that it names, or else that its keys speak of. */
export function scenarioJsonSchema(kinds: Record<ModelKind, z.ZodObject>): Json {
  const model = z.enum(Object.keys(kinds)).optional().describe('By default that which its keys speak of');
  const isOf = (kind: keyof typeof TELLING_KEYS): Json => ({
    anyOf: [
      { properties: { model: { const: kind } }, required: ['model'] },
      { not: { required: ['model'] }, anyOf: TELLING_KEYS[kind].map((key) => ({ required: [key] })) },
    ],
  });
  const choice = (kind: keyof typeof TELLING_KEYS, otherwise: Json): Json =>
    Object.fromEntries([
      ['if', isOf(kind)],
      ['then', referenceTo(kind)],
      ['else', otherwise],
    ]);
  const documents = Object.entries(kinds).map(([kind, schema]) => [kind, documentOf(schema, { model })]);
  return {
    ...{ $schema: DRAFT, title: 'A scenario of freshet', type: 'object' },
    ...choice('river', choice('drainage', referenceTo('flood'))),
    definitions: { ...Object.fromEntries(documents), ...definitions() },
  };
}
