/** Seconds as people say them: "45 s", "3 min 05 s", "2 h 10 min". */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  if (whole < 60) return `${seconds < 10 ? Number(seconds.toPrecision(2)) : whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${two(whole % 60)} s`;
  return `${Math.floor(whole / 3600)} h ${two((whole % 3600) / 60)} min`;
}

const BAR = 24;
/** A flood slows down as it spreads, so the time left goes by the pace of the last seconds. */
const PACE_SECONDS = 10;
/** A log gets a line this often, where a terminal has its one line redrawn. */
const LOG_SECONDS = 5;

/** A progress bar on standard error. */
export class ProgressBar {
  readonly #marks = [{ seconds: performance.now() / 1000, fraction: 0 }];
  #logged = -Infinity;
  #drawn = false;

  update(fraction: number, detail: string): void {
    const seconds = performance.now() / 1000;
    this.#marks.push({ seconds, fraction });
    while (this.#marks[1].seconds < seconds - PACE_SECONDS) this.#marks.shift();
    const [oldest] = this.#marks;
    const left = ((1 - fraction) * (seconds - oldest.seconds)) / (fraction - oldest.fraction);
    const filled = Math.floor(fraction * BAR);
    const line =
      `[${'#'.repeat(filled)}${'-'.repeat(BAR - filled)}] ${String(Math.floor(100 * fraction)).padStart(3)}%  ${detail}` +
      (fraction < 1 && Number.isFinite(left) ? `, ${formatDuration(Math.ceil(left))} left` : '');
    if (process.stderr.isTTY) {
      process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
      this.#drawn = true;
    } else if (fraction === 1 || seconds - this.#logged >= LOG_SECONDS) {
      process.stderr.write(`${line}\n`);
      this.#logged = seconds;
    }
  }

  finish(): void {
    if (this.#drawn) process.stderr.write('\n');
  }
}
