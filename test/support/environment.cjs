const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

// Jest gives each test file its own globals, so arrays made by the addon or by Node would fail `instanceof`.
const SHARED = [
  'ArrayBuffer',
  'SharedArrayBuffer',
  'Float32Array',
  'Float64Array',
  'Int8Array',
  'Int16Array',
  'Int32Array',
  'Uint8Array',
  'Uint16Array',
  'Uint32Array',
];

// Node intercepts every look at a global of a context, which takes some 250 ns. A constant of the same name does not.
const OFTEN_READ = [
  ...SHARED,
  'Array',
  'Map',
  'Math',
  'Number',
  'Object',
  'Reflect',
  'Set',
  'String',
  'Symbol',
];

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    for (const name of SHARED) this.global[name] = globalThis[name];
    runInContext(`const { ${OFTEN_READ} } = globalThis;`, this.getVmContext());
  }
};
