import { availableParallelism } from 'node:os';

const common = {
  testEnvironment: './test/support/environment.cjs',
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  modulePathIgnorePatterns: ['<rootDir>/build', '<rootDir>/.venv'],
  transform: { '\\.ts$': './test/support/transform.cjs' },
};

export default {
  testTimeout: 120_000,
  // The default leaves a core free, which of two is half.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  projects: [
    // Needs nothing but the repository.
    {
      ...common,
      displayName: 'unit',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: ['<rootDir>/test/(validation|interop|package|platforms)/'],
    },
    // Needs the data sets under FRESHET_DATA.
    { ...common, displayName: 'validation', testMatch: ['<rootDir>/test/validation/**/*.test.ts'] },
    // Needs other programs: GDAL, Python.
    { ...common, displayName: 'interop', testMatch: ['<rootDir>/test/interop/**/*.test.ts'] },
    // Packs the committed tree and installs it elsewhere.
    { ...common, displayName: 'package', testMatch: ['<rootDir>/test/package/**/*.test.ts'] },
    // Packs the prebuilds of the working tree, and runs them in other Nodes.
    { ...common, displayName: 'platforms', testMatch: ['<rootDir>/test/platforms/**/*.test.ts'] },
  ],
};
