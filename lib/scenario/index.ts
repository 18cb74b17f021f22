export { readDocument, within } from '../formats/index.js';
export { Calendar } from './calendar.js';
export { type Changes, keysOf } from './changes.js';
export { locate, readNamedFiles, surveySeries } from './files.js';
export {
  type CheckScenarioOptions,
  checkScenario,
  type RunScenarioOptions,
  runScenarioFile,
  type ScenarioCheck,
} from './from-code.js';
export type { Simulation } from './kind.js';
export { GAUGES, HYDROGRAPHS, mapFile, NODES, PROFILES, SUMMARY } from './outputs.js';
export { profilesIn, runProfiles } from './river/profiles.js';
export { runScenario } from './run.js';
export { isSwmm, kindOf, loadScenario, type Scenario } from './scenario.js';
export type { Ending, ModelSummary, Summary } from './summary.js';
export type { OptionHelp } from './written/index.js';

/** What files may hold. That takes the schemas of every model, so it loads on first use. */
export const loadWritten = (): Promise<typeof import('./written/index.js')> => import('./written/index.js');
