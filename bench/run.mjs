// `npm run bench`, or `npm run bench -- NAME` for one subject. Each subject is a file `NAME.bench.mjs` whose
// default export yields rows of { quantity, value, unit?, target? }. Run it on a quiet machine.

import { readdirSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';

const subjects = readdirSync(new URL('.', import.meta.url)).flatMap(
  (file) => /^(.*)\.bench\.mjs$/.exec(file)?.[1] ?? [],
);
const asked = process.argv.length > 2 ? process.argv.slice(2) : subjects;
const unknown = asked.find((name) => !subjects.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${subjects.join(', ')}.`);
  process.exit(2);
}

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}, load ${loadavg()[0].toFixed(1)}`,
);
for (const name of asked) {
  const { default: measure } = await import(`./${name}.bench.mjs`);
  console.log(`\n| ${name} | Result | Target |\n|---|---|---|`);
  for await (const { quantity, value, unit = '', target = '' } of measure()) {
    const result = typeof value === 'number' ? `${Number(value.toPrecision(3))} ${unit}`.trim() : value;
    console.log(`| ${quantity} | ${result} | ${target} |`);
  }
}
