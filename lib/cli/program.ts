import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { FreshetError, sparingInputs } from '../core/index.js';
import { addBasin } from './basin.js';
import { addCalibrate } from './calibrate.js';
import { addCheck } from './check.js';
import { addCompare } from './compare.js';
import { addConvert } from './convert.js';
import { addCriteria } from './criteria.js';
import { addDrift } from './drift.js';
import { addEnsemble } from './ensemble.js';
import { EXIT, EXIT_BY_CODE } from './exit.js';
import { addHelp } from './help.js';
import { addIdf } from './idf.js';
import { addInfo } from './info.js';
import { addInit } from './init.js';
import { addMesh } from './mesh.js';
import { addPlugins } from './plugins.js';
import { addRun } from './run.js';
import { addStudy } from './study.js';
import { addView } from './view.js';
import { addWorker } from './worker.js';

const COMMANDS = [
  addInit,
  addRun,
  addCheck,
  addStudy,
  addCompare,
  addEnsemble,
  addCalibrate,
  addWorker,
  addInfo,
  addConvert,
  addMesh,
  addPlugins,
  addView,
  addIdf,
  addBasin,
  addDrift,
  addCriteria,
  addHelp,
];

/** Runs the command line, and returns its exit status. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const { version, description } = createRequire(import.meta.url)('../../package.json');
  const program = new Command('freshet').description(description).version(version).exitOverride();
  // A mistyped flag is quoted with its value, which may be the URL of a queue.
  program.configureOutput({ outputError: (text, write) => write(text.replace(/:\/\/.*@/g, '://')) });
  for (const add of COMMANDS) add(program);
  try {
    await sparingInputs(() => program.parseAsync(args, { from: 'user' }));
    return EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    if (!(error instanceof FreshetError)) throw error;
    console.error(`error: ${error.message}`);
    return EXIT_BY_CODE[error.code];
  }
}
