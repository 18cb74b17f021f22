// Prints the table of docs/validation.md: `npm run validate`, or `npm run validate -- PATTERN` for some cases.

import { existsSync } from 'node:fs';
import { dataPath } from './data.mjs';
import cases from './index.mjs';
import { meets } from './scores.mjs';

const short = (value) =>
  value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(1) : value.toPrecision(3);
const bound = (value) => (value < 1e-3 ? value.toExponential(0) : value);

function targetOf({ least, most }) {
  if (least === undefined) return `≤ ${bound(most)}`;
  return most === undefined ? `≥ ${least}` : `${least} to ${most}`;
}

const pattern = new RegExp(process.argv[2] ?? '', 'i');
console.log('| Case | Quantity | Result | Target |\n|---|---|---|---|');
for (const { name, data, measure } of cases.filter(({ name }) => pattern.test(name))) {
  if (data && !existsSync(dataPath(data))) {
    console.log(`| ${name} | not run: FRESHET_DATA holds no ${data}/ | | |`);
    process.exitCode = 1;
    continue;
  }
  for (const [k, score] of (await measure()).entries()) {
    const result = `${short(score.value)} ${score.unit}`.trim() + (meets(score) ? '' : ' **missed**');
    console.log(`| ${k === 0 ? name : ''} | ${score.quantity} | ${result} | ${targetOf(score)} |`);
    if (!meets(score) && !score.knownMiss) process.exitCode = 1;
  }
}
