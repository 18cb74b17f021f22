// The program of a member's process. It is sent one job, and stops in good order if its parent asks or dies.
import { STOP_SIGNALS } from '../core/index.js';
import type { Job } from './job.js';
import { runMember } from './member.js';

const controller = new AbortController();
for (const event of [...STOP_SIGNALS, 'disconnect']) process.on(event, () => controller.abort());

process.on('message', async (message: { job: Job; threads: number } | 'stop') => {
  if (message === 'stop') return controller.abort();
  const outcome = await runMember(message.job, message.threads, controller.signal);
  // A plugin may have left a timer.
  process.send?.(outcome, () => process.exit());
});
