export {
  describeValue,
  FreshetError,
  type FreshetErrorCode,
  invalidArgument,
  invalidFile,
  messageOf,
} from './errors.js';
export { fileSystemError, readBytes, replaceFile, systemCode, writeWhole } from './files.js';
export { allocating, formatBytes, requireMemory } from './memory.js';
export { exactlyOneOf, formatPath, oneOf, optionsObject, parseOptions, valueThat } from './options.js';
export { suggest } from './spelling.js';
