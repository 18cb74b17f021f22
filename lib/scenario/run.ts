import { FreshetError } from '../core/index.js';
import type { RunOptions } from '../flood/index.js';
import { prepareFolder, writeGauges, writeMaps, writeSummary } from './outputs.js';
import type { Scenario } from './scenario.js';
import { type Summary, summarise } from './summary.js';

export interface ScenarioRunOptions extends Pick<RunOptions, 'signal' | 'onProgress'> {
  out: string;
  overwrite?: boolean;
}

/** Runs a scenario into a folder. One that is interrupted or fails still leaves a summary that says so. */
export async function runScenario(
  { flood, schedule }: Scenario,
  options: ScenarioRunOptions,
): Promise<Summary> {
  const { out, overwrite = false, signal, onProgress } = options;
  await prepareFolder(out, overwrite);
  let summary: Summary;
  try {
    summary = summarise(flood, (await flood.run({ ...schedule, signal, onProgress })).reason);
  } catch (error) {
    if (!(error instanceof FreshetError) || (error.code !== 'ABORTED' && error.code !== 'RUN_FAILED'))
      throw error;
    summary = summarise(flood, error.code === 'ABORTED' ? 'interrupted' : 'failed', error.message);
  }
  if (schedule.steady && (summary.ended === 'time' || summary.ended === 'steps')) {
    summary.warnings.push(`steady: the flow was still changing at ${summary.time} s.`);
  }
  await writeGauges(out, flood);
  if (summary.ended !== 'failed') await writeMaps(out, flood);
  await writeSummary(out, summary);
  return summary;
}
