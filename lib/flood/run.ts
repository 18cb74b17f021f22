import { parseOptions } from '../core/index.js';
import { Recorder, type RunResult, runToEnd } from '../stepping/index.js';
import type { Model } from './model.js';
import { MovingGround } from './outputs/moving-ground.js';
import { recordingOf } from './outputs/recording.js';
import { type RunOptions, runSchema } from './run-options.js';
import { injectors } from './steering/injectors.js';
import { SteadyWatch } from './steering/steady.js';

/** Runs a flood with its store, its injectors and its looks for a steady state. */
export async function runModel(model: Model, options: RunOptions): Promise<RunResult> {
  const run = parseOptions(runSchema, options, 'options');
  const { calls } = model.layout.of(injectors);
  let recorder: Recorder | undefined;
  const result = await runToEnd(model, run, {
    read: () => model.read(),
    async openRecorder(check) {
      const ground = model.groundMoves ? new MovingGround(model.site.pixels) : undefined;
      const opened = await Recorder.open(
        model,
        recordingOf(model, run, () => ground?.settle()),
        run,
        check,
      );
      recorder = opened;
      if (!opened || !ground) return opened;
      return {
        isEmpty: opened.isEmpty,
        async record(isLast) {
          const isKept = isLast || !Object(run.store).lastOnly;
          if (isKept) model.show();
          const change = isKept ? ground.change() : undefined;
          if (change)
            await opened.note({ type: 'terrain', data: { cells: change.cells }, raster: change.terrain });
          await opened.record(isLast);
        },
        checkpointIfDue: () => opened.checkpointIfDue(),
        close: (afterError) => opened.close(afterError),
      };
    },
    watch: run.steady ? new SteadyWatch(model, run.steady) : undefined,
    steering: {
      get nextTime() {
        return calls.nextTime;
      },
      get nextStep() {
        return calls.nextStep;
      },
      async callDue() {
        await calls.callDue(model, async ({ terrain, ...data }) =>
          recorder?.note({ type: 'terrain', data, raster: terrain }),
        );
        for (const laid of model.layout.laid) await laid.prepare?.();
      },
    },
  });
  model.inspect();
  return result;
}
