import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';

// FRESHET_SOURCES=1 is slower, but gives the lines of lib/ in stack traces. Under Wine there is no esbuild.
const isJoined =
  !process.env.FRESHET_SOURCES &&
  existsSync(new URL(`node_modules/@esbuild/${process.platform}-${process.arch}`, import.meta.url));

const common = {
  testEnvironment: './test/support/environment.cjs',
  extensionsToTreatAsEsm: ['.ts'],
  ...(isJoined && { globalSetup: './test/support/join-library.mjs' }),
  moduleNameMapper: {
    ...(isJoined && { '^(?:\\.\\./)+lib/(.*\\.js)$': '<rootDir>/dist/.tested/$1' }),
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/build', '<rootDir>/.venv'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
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
    // Takes long, or needs the data sets under FRESHET_DATA.
    {
      ...common,
      displayName: 'validation',
      testMatch: [
        '<rootDir>/test/validation/**/*.test.ts',
        '<rootDir>/test/flood/(properties|stability).test.ts',
      ],
      globals: { IS_THOROUGH: true },
    },
    // Needs other programs: GDAL, Python.
    { ...common, displayName: 'interop', testMatch: ['<rootDir>/test/interop/**/*.test.ts'] },
    // Packs the committed tree and installs it elsewhere.
    { ...common, displayName: 'package', testMatch: ['<rootDir>/test/package/**/*.test.ts'] },
    // Packs the prebuilds of the working tree, and runs them in other Nodes.
    { ...common, displayName: 'platforms', testMatch: ['<rootDir>/test/platforms/**/*.test.ts'] },
  ],
};
