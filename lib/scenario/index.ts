export { readDocument, within } from './document.js';
export { runScenario, type ScenarioRunOptions } from './run.js';
export { loadScenario, type Scenario, scenarioSchema } from './scenario.js';
export { countCells, type Summary } from './summary.js';
