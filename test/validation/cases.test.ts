import cases from '../cases/index.mjs';
import { testCase } from '../support/cases.js';
import { describeWithData } from '../support/outside.js';

for (const each of cases.filter(({ data }) => data))
  describeWithData(each.data, each.data, () => testCase(each));
