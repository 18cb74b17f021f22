export { printable } from './folder.js';
export { describeChanges, loadPlugin, type Plugin } from './load.js';
export {
  approvePlugin,
  listPlugins,
  type PluginStatus,
  pluginStatus,
  revokePlugin,
  trustFile,
} from './trust.js';
