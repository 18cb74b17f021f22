import cases, { quick } from '../cases/index.mjs';
import { testCase } from '../support/cases.js';

for (const each of cases) if (!each.data && !quick.includes(each)) testCase(each);
