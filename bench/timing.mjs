/**
 * The best seconds of each task. They take turns, so that a drift in the machine's speed meets all alike.
 * A task that returns a number has timed itself.
 */
export async function bestOf(rounds, tasks) {
  const best = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      const started = performance.now();
      const result = await task();
      const seconds = typeof result === 'number' ? result : (performance.now() - started) / 1000;
      best[name] = Math.min(best[name] ?? Infinity, seconds);
    }
  }
  return best;
}
