import type { Command } from 'commander';
import {
  approvePlugin,
  describeChanges,
  listPlugins,
  type PluginStatus,
  pluginStatus,
  printable,
  revokePlugin,
  trustFile,
} from '../plugins/index.js';

const BUILT_IN: PluginStatus = {
  name: 'freshet',
  state: 'built-in',
  description: 'the injectors breach and gate',
};

const titleOf = ({ name, version }: Pick<PluginStatus, 'name' | 'version'>): string =>
  version ? `${name} ${version}` : name;

async function list(folders: string[], { json }: { json?: boolean }): Promise<void> {
  const plugins =
    folders.length > 0 ? await Promise.all(folders.map(pluginStatus)) : [BUILT_IN, ...(await listPlugins())];
  if (json) return console.log(JSON.stringify(plugins, null, 2));
  const width = Math.max(...plugins.map((plugin) => titleOf(plugin).length));
  for (const plugin of plugins) {
    const note = plugin.state === 'changed' ? ` (${describeChanges(plugin)})` : '';
    const place = plugin.folder ?? plugin.description;
    console.log(printable(`${plugin.state.padEnd(8)}  ${titleOf(plugin).padEnd(width)}  ${place}${note}`));
  }
}

async function approve(folder: string): Promise<void> {
  const plugin = await approvePlugin(folder);
  console.log(printable(`Approved ${titleOf(plugin)} in ${plugin.folder}`));
  console.log(`${Object.keys(plugin.files).length} files, SHA-256 ${plugin.digest}\nNoted in ${trustFile()}`);
}

async function revoke(plugin: string): Promise<void> {
  for (const folder of await revokePlugin(plugin)) console.log(printable(`Revoked ${folder}`));
}

export function addPlugins(program: Command): void {
  const plugins = program.command('plugins').description('decide which plugins scenarios may run');
  plugins
    .command('list')
    .description('show the state of some plugins, or of all that were approved')
    .argument('[folders...]', 'plugin folders')
    .option('--json', 'print JSON')
    .action(list);
  plugins
    .command('approve')
    .description('let scenarios run a plugin, as it is now, with all your rights')
    .argument('<folder>', 'holds plugin.toml and index.mjs')
    .action(approve);
  plugins
    .command('revoke')
    .description('withdraw an approval')
    .argument('<plugin>', 'its folder or its name')
    .action(revoke);
}
