import { testSweeps } from '../support/compound-sweeps.js';

// test/river/compound.test.ts has one of each.
testSweeps({ uniform: [2, 3, 4, 5, 6, 7, 8], weir: [1, 3, 4], surveyed: [8, 9] });
