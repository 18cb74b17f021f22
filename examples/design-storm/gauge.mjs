// An invented gauge: twenty years of showers and frontal rain in steps of 5 minutes, the same on every run.

const STEP = 300_000;

/** The record as CSV, with its wet steps only. */
export function inventRecord() {
  let state = 20_010_101;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const exponential = (mean) => -mean * Math.log(random());
  const lines = ['end_utc,rain_mm'];
  for (
    let time = Date.UTC(2001, 0, 1, 6);
    time < Date.UTC(2020, 11, 29);
    time += STEP * Math.ceil(exponential(800))
  ) {
    const isShower = random() < 0.2;
    const steps = 2 + Math.round(isShower ? 12 * random() : exponential(50));
    const depth = isShower ? exponential(6) : steps * exponential(0.09);
    for (let step = 0; step < steps; step++, time += STEP) {
      const share = (Math.PI / 2 / steps) * Math.sin((Math.PI * (step + 0.5)) / steps);
      const mm = (depth * share * (0.5 + random())).toFixed(2);
      if (mm > 0) lines.push(`${new Date(time).toISOString().slice(0, 16)},${mm}`);
    }
  }
  return `${lines.join('\n')}\n`;
}
