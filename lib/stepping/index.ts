export { fingerprintOf } from './fingerprint.js';
export { Kernel } from './kernel.js';
export { type Balance, type Exchange, Ledger, newAccount, volumesIn } from './ledger.js';
export { namesOf, underKey } from './names.js';
export { Readings, withSeries } from './readings.js';
export { type CoarseRecording, type Companion, Recorder, type Recording } from './recorder.js';
export {
  asAtFirst,
  type Corrected,
  EDITION,
  identityBefore,
  isCorrected,
  LAWS_REVISED,
  type Revision,
  revisionsAfter,
  revisionWarning,
} from './revisions.js';
export { runToEnd } from './run.js';
export {
  type Keeping,
  keepingShape,
  type Progress,
  type RunResult,
  runShape,
  type Schedule,
} from './run-options.js';
export { type Precision, sharedReals } from './shared.js';
export { State } from './state.js';
export { forcingWarnings, type NamedSeries } from './warnings.js';
