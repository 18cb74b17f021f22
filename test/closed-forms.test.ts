import { quick } from './cases/index.mjs';
import { testCase } from './support/cases.js';

for (const each of quick.filter(({ data }) => !data)) testCase(each);
