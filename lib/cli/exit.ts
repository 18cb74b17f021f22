import { type FreshetErrorCode, STOP_SIGNALS } from '../core/index.js';

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

export const EXIT_BY_CODE: Record<FreshetErrorCode, number> = {
  INVALID_ARGUMENT: EXIT.badInput,
  INVALID_FILE: EXIT.badInput,
  FILE_NOT_FOUND: EXIT.badInput,
  UNSUPPORTED: EXIT.badInput,
  TOO_LARGE: EXIT.badInput,
  BUSY: EXIT.badInput,
  IO_FAILED: EXIT.failed,
  RUN_FAILED: EXIT.failed,
  ADDON_MISSING: EXIT.failed,
  ABORTED: EXIT.interrupted,
};

/** A signal that Ctrl-C or a polite kill aborts. A second Ctrl-C ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of STOP_SIGNALS) process.once(name, () => controller.abort());
  return controller.signal;
}
