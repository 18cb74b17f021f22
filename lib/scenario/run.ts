import { join } from 'node:path';
import { FreshetError } from '../core/index.js';
import type { RunOptions } from '../flood/index.js';
import { STORE_NAME } from '../results/index.js';
import { clearFiles, prepareFolder, writeMaps, writeSummary, writeTables } from './outputs.js';
import type { Scenario } from './scenario.js';
import { type Summary, summarise } from './summary.js';

export interface ScenarioRunOptions extends Pick<RunOptions, 'signal' | 'onProgress'> {
  out: string;
  overwrite?: boolean;
  resume?: boolean;
}

/** The results are whole without a report, so a run that cannot have one ends with a warning. */
async function addReport(out: string, summary: Summary): Promise<void> {
  const { writeReport } = await import('../report/index.js');
  try {
    await writeReport(out);
  } catch (error) {
    if (!(error instanceof FreshetError)) throw error;
    summary.warnings.push(`report.html was not written: ${error.message}`);
    await writeSummary(out, summary);
  }
}

/** Runs a scenario into a folder. One that is interrupted or fails still leaves a summary that says so. */
export async function runScenario(scenario: Scenario, options: ScenarioRunOptions): Promise<Summary> {
  const { flood, schedule, keeping } = scenario;
  const { out, overwrite, resume, signal, onProgress } = options;
  await prepareFolder(out, options);
  const store = { path: join(out, STORE_NAME), overwrite, resume, ...keeping };
  // A record shows that the store is ours: a refused run changes nothing.
  let cleared: Promise<void> | undefined;
  const clear = (): Promise<void> => (cleared ??= clearFiles(out));
  let summary: Summary;
  try {
    const { reason } = await flood.run({ ...schedule, store, signal, onProgress, onRecord: clear });
    summary = summarise(scenario, reason);
  } catch (error) {
    if (!(error instanceof FreshetError) || (error.code !== 'ABORTED' && error.code !== 'RUN_FAILED'))
      throw error;
    summary = summarise(scenario, error.code === 'ABORTED' ? 'interrupted' : 'failed', error.message);
  }
  if (schedule.steady && (summary.ended === 'time' || summary.ended === 'steps')) {
    summary.warnings.push(`steady: the flow was still changing at ${summary.time} s.`);
  }
  await clear();
  await writeTables(out, flood);
  if (summary.ended !== 'failed') await writeMaps(out, flood);
  await writeSummary(out, summary);
  await addReport(out, summary);
  return summary;
}
