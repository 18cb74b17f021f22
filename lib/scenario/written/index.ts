export { jsonSchemaOf, scenarioJsonSchema } from './json-schema.js';
export { REFERENCES, stormShape, writtenSchemas } from './kinds.js';
export { listOptions, type OptionHelp } from './option-list.js';
