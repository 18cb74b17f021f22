// Prints the table of docs/validation.md: `npm run validate`, or `npm run validate -- PATTERN` for some cases.
// `--draw` renews the gallery's charts of measurements.

import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { plotChart } from 'freshet/plot';
import { boundOf, record } from './bounds.mjs';
import { dataPath } from './data.mjs';
import cases from './index.mjs';
import besideSwashes from './river-widths.mjs';
import { meets } from './scores.mjs';

const short = (value) =>
  value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(1) : value.toPrecision(3);
const bound = (value) => (value < 1e-3 ? value.toExponential(0) : value);

function targetOf({ least, most }) {
  if (least === undefined) return `≤ ${bound(most)}`;
  return most === undefined ? `≥ ${least}` : `${least} to ${most}`;
}

async function draw({ name, x, y, at, measured, found }) {
  const type = at.length < 50 ? 'points' : 'line';
  const series = [
    { type, name: 'Measured', x: at, y: measured, color: 'grey' },
    { type, name: 'freshet', x: at, y: found },
  ];
  const chart = await plotChart({ x: { label: x }, y: { label: y }, series, width: 480, height: 280 });
  await chart.save(fileURLToPath(new URL(`../../docs/guide/measured-${name}.png`, import.meta.url)));
}

const words = process.argv.slice(2);
const pattern = new RegExp(words.find((word) => !word.startsWith('--')) ?? '', 'i');
// The cases beside SWASHES need that program. They have bounds, but are not in the table.
console.log('| Case | Quantity | Result | Target |\n|---|---|---|---|');
for (const { name, data, measure } of [...cases, ...(words.includes('--record') ? besideSwashes : [])].filter(
  ({ name }) => pattern.test(name),
)) {
  if (data && !existsSync(dataPath(data))) {
    console.log(`| ${name} | not run: FRESHET_DATA holds no ${data}/ | | |`);
    process.exitCode = 1;
    continue;
  }
  const scores = await measure();
  if (words.includes('--record')) record(name, scores);
  for (const [k, score] of scores.entries()) {
    if (score.picture && words.includes('--draw')) await draw(score.picture);
    const holds = meets({ value: score.value, ...boundOf(name, score) });
    const marks = (meets(score) ? '' : ' **missed**') + (holds ? '' : ' **out of its bound**');
    const result = `${short(score.value)} ${score.unit}`.trim() + marks;
    console.log(`| ${k === 0 ? name : ''} | ${score.quantity} | ${result} | ${targetOf(score)} |`);
    if (!holds || (!meets(score) && !score.knownMiss)) process.exitCode = 1;
  }
}
