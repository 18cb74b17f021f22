import cases from './cases/index.mjs';
import { testCase } from './support/cases.js';

for (const each of cases.filter(({ data }) => !data)) testCase(each);
