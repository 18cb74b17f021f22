import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FreshetError, portablePath } from '../core/index.js';
import { editionIn, removeStore, STORE_NAME } from '../results/index.js';
import { EDITION, type Schedule } from '../stepping/index.js';
import type { Simulation } from './kind.js';
import { clearFiles, prepareFolder, writeSummary } from './outputs.js';
import type { Scenario } from './scenario.js';
import { type Ending, type Summary, withDates } from './summary.js';

export interface ScenarioRunOptions extends Pick<Schedule, 'signal' | 'onProgress'> {
  out: string;
  overwrite?: boolean;
  resume?: boolean;
  /** False leaves out report.html. */
  report?: boolean;
  /** False on every MPI rank but the first, which leave the files beside the store to that. */
  isLead?: boolean;
  /** Awaited once the store is known to be this run's. */
  onStart?(): Promise<void>;
  /** Told what is being done once the model has stopped. */
  onStage?(stage: string): void;
}

/** The results are whole without a report, so a run that cannot have one ends with a warning. */
async function addReport(simulation: Simulation, out: string, summary: Summary): Promise<void> {
  const { writeReport } = await import('../report/index.js');
  try {
    await writeReport(out, await simulation.report());
  } catch (error) {
    if (!(error instanceof FreshetError)) throw error;
    summary.warnings.push(`report.html was not written: ${error.message}`);
    await writeSummary(out, summary);
  }
}

async function toResume(
  { simulation, recall }: Scenario,
  { out, resume }: ScenarioRunOptions,
): Promise<Simulation> {
  if (!resume) return simulation;
  // Whatever keeps a store from opening is reported when it is resumed.
  const edition = await editionIn(join(out, STORE_NAME)).catch(() => EDITION);
  if (edition >= EDITION) return simulation;
  if (simulation.asReadBy) return simulation.asReadBy(edition);
  await recall?.();
  return simulation;
}

/** Runs a scenario into a folder. One that is interrupted or fails still leaves a summary that says so. */
export async function runScenario(scenario: Scenario, options: ScenarioRunOptions): Promise<Summary> {
  const { model, settings, changedOptions } = scenario;
  const simulation = await toResume(scenario, options);
  const {
    start,
    display,
    plan: { schedule, keeping },
  } = simulation;
  const { out, overwrite, resume, signal, onProgress, isLead = true } = options;
  if (isLead) await prepareFolder(out, options);
  const summarise = (ended: Ending, error?: string): Summary => ({
    formatVersion: 1,
    model,
    ended,
    error,
    ...withDates(simulation.summarise(ended), start),
    ...(simulation.notes?.length && { notes: simulation.notes }),
    ...(display && {
      display: { ...display, background: display.background && portablePath(out, display.background) },
    }),
    settings,
    changedOptions,
  });
  const store = { path: join(out, STORE_NAME), overwrite, resume, start, ...keeping };
  // A record shows that the store is ours: a refused run changes nothing.
  let cleared: Promise<void> | undefined;
  const clear = (): Promise<void> =>
    (cleared ??= isLead ? clearFiles(out).then(options.onStart) : Promise.resolve());
  const isGathered = options.report !== false && !keeping.lastOnly;
  const onRecord = async (): Promise<void> => {
    await clear();
    if (isGathered) await simulation.gather?.();
  };
  let summary: Summary;
  let isPrepared = false;
  try {
    await simulation.prepare?.(signal);
    isPrepared = true;
    const { reason } = await simulation.run({ ...schedule, store, signal, onProgress, onRecord });
    summary = summarise(reason);
  } catch (error) {
    if (!(error instanceof FreshetError) || (error.code !== 'ABORTED' && error.code !== 'RUN_FAILED'))
      throw error;
    // A start that is stopped, or that fails on the way to resuming, changes nothing.
    if (!isPrepared && (error.code === 'ABORTED' || (resume && existsSync(store.path)))) throw error;
    if (!isPrepared && existsSync(store.path)) await removeStore(store.path);
    summary = summarise(error.code === 'ABORTED' ? 'interrupted' : 'failed', error.message);
  }
  await clear();
  options.onStage?.('writing the results');
  await simulation.write(out, summary.ended, start);
  if (!isLead) return summary;
  summary.warnings = [...new Set([...summary.warnings, ...(simulation.lateWarnings?.() ?? [])])];
  await writeSummary(out, summary);
  if (options.report === false) return summary;
  options.onStage?.('writing the report');
  await addReport(simulation, out, summary);
  return summary;
}
