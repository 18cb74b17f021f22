// Usage: node scripts/check-instructions.mjs ARCHIVE
//
// The linker keeps one copy of each inline function and template. Were that the copy from a source file for
// AVX2 or AVX-512, the addon would crash on older processors, and on those only. So every function with such
// instructions must have the target's namespace in its name.

import { execFileSync } from 'node:child_process';

const TARGETS = [
  { name: 'avx512', uses: /%zmm|%k[0-7]|%[xy]mm(1[6-9]|[23]\d)/, home: /freshet::avx512::/ },
  { name: 'avx2', uses: /:\tv[a-z]/, home: /freshet::avx(2|512)::/ },
];

const listing = execFileSync(
  'objdump',
  ['--disassemble', '--demangle', '--no-show-raw-insn', process.argv[2]],
  {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  },
);
const [, ...parts] = listing.split(/^[0-9a-f]+ <(.*)>:$/m);
const functions = Array.from({ length: parts.length / 2 }, (_, k) => ({
  name: parts[2 * k],
  code: parts[2 * k + 1],
}));

for (const { name, uses, home } of TARGETS) {
  const users = functions.filter(({ code }) => uses.test(code));
  const strays = users.filter((user) => !home.test(user.name));
  console.log(`${name}: ${users.length} functions, ${strays.length} outside its namespace`);
  for (const stray of strays) console.log(`  ${stray.name}`);
  if (users.length === 0 || strays.length > 0) process.exitCode = 1;
}
