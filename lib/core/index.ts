export { dateAt, describeDate, NOMINAL_START, startAt, startIn, timeUnitsSince } from './calendar.js';
export { GRAVITY } from './constants.js';
export { rounded } from './digits.js';
export { drowningSchema, sharpnessOf } from './drowning.js';
export {
  describeValue,
  FreshetError,
  type FreshetErrorCode,
  invalidArgument,
  invalidFile,
  messageOf,
  unsupportedFile,
} from './errors.js';
export { type FileKind, fileKindOf, fromFile, writtenAs, writtenFormOf } from './file-options.js';
export {
  fileSystemError,
  readBytes,
  removeFile,
  replaceFile,
  syncToDisk,
  systemCode,
  writeDurably,
  writeWhole,
} from './files.js';
export {
  inputsSoFar,
  isInput,
  noteInput,
  noteOutput,
  readingToRenew,
  spareInput,
  sparingInputs,
} from './inputs.js';
export { allocating, formatBytes, requireMemory } from './memory.js';
export {
  byType,
  exactlyOneOf,
  formatPath,
  oneOf,
  optionsObject,
  parseOptions,
  valueThat,
} from './options.js';
export { type Outputs, OWN_PAGE, spareOtherFiles, startsLike } from './outputs.js';
export { Random } from './random.js';
export { formsOf, insideOf, partsOf } from './schema-forms.js';
export {
  type Interpolation,
  inOrderOfTime,
  interpolate,
  interpolationSchema,
  knotsOf,
  type Series,
  type TimeSeries,
  timeSeriesSchema,
  toSeries,
} from './series.js';
export { suggest } from './spelling.js';
export {
  type Dimension,
  dimensionsOf,
  factorOf,
  pointsDown,
  QUANTITIES,
  type Quantity,
  sizeOfUnit,
  statesNoUnit,
  USUAL_UNITS,
  wordsOf,
} from './units.js';
export { emitWarning, type Warn, warningOption } from './warnings.js';
export {
  checkWritableName,
  isDeviceName,
  move,
  nameOnDisk,
  portablePath,
  removeTree,
  STOP_SIGNALS,
} from './windows.js';
