// What scenario and study files may hold: for the help, the reference, and the JSON Schemas that the package ships.
import { loadWritten, type OptionHelp } from '../scenario/index.js';
import { writtenStudySchema } from '../study/index.js';

/** By the heading under which they are shown. */
export async function optionLists(): Promise<Record<string, OptionHelp[]>> {
  const { listOptions, writtenSchemas, REFERENCES } = await loadWritten();
  const models = Object.entries(await writtenSchemas()).map(
    ([model, schema]) => [`model: ${model}`, schema] as const,
  );
  const schemas = [
    ...models,
    ['a study', await writtenStudySchema()] as const,
    ['in place of the path of a raster', REFERENCES.raster] as const,
    ['in place of the path of a series', REFERENCES.series] as const,
    ['in place of the path of polygons, lines, points or a mesh', REFERENCES.geometry] as const,
  ];
  return Object.fromEntries(schemas.map(([heading, schema]) => [heading, listOptions(schema)]));
}

/** By the names of their files. */
export async function jsonSchemas(): Promise<Record<string, object>> {
  const { jsonSchemaOf, scenarioJsonSchema, writtenSchemas } = await loadWritten();
  return {
    'scenario.schema.json': scenarioJsonSchema(await writtenSchemas()),
    'study.schema.json': jsonSchemaOf('A study of freshet', await writtenStudySchema()),
  };
}
