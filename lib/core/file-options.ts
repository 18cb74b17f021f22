import * as z from 'zod';
import type { Quantity } from './units.js';

/** What a scenario file may name a file for, in place of the value itself. */
export type FileKind =
  { kind: 'raster' | 'polygons' | 'lines' | 'points' | 'mesh' } | { kind: 'series'; quantity: Quantity };

const kinds = z.registry<FileKind>();

/** Marks the schema of a value that a scenario may give as a path. */
export function fromFile<Schema extends z.ZodType>(schema: Schema, kind: FileKind): Schema {
  kinds.add<z.ZodType>(schema, kind);
  return schema;
}

export const fileKindOf = (schema: z.core.$ZodType): FileKind | undefined => kinds.get(schema);

const writtenForms = new WeakMap<z.core.$ZodType, z.ZodType>();

/** Says how a file writes what a schema checks by code of its own, for the help and the JSON Schemas. */
export function writtenAs<Schema extends z.ZodType>(schema: Schema, form: z.ZodType): Schema {
  writtenForms.set(schema, form);
  return schema;
}

/** Also of a copy that has been refined or described. */
export const writtenFormOf = (schema: z.core.$ZodType): z.ZodType | undefined =>
  writtenForms.get(schema) ?? (schema._zod.parent && writtenFormOf(schema._zod.parent));
