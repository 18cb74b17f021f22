import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from '@jest/globals';
import {
  approvePlugin,
  listPlugins,
  loadPlugin,
  pluginStatus,
  revokePlugin,
  trustFile,
} from '../../lib/plugins/index.js';
import { MAIN } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
let [count, folder, marker] = [0, '', ''];

const put = (name, content) => writeFileSync(join(folder, name), content);

beforeEach(() => {
  [folder, marker] = [scratch.path(`pump ${++count}`), scratch.path(`ran-${count}`)];
  process.env.XDG_CONFIG_HOME = process.env.APPDATA = scratch.path(`config-${count}`);
  mkdirSync(join(folder, 'data'), { recursive: true });
  put('plugin.toml', 'name = "pump"\nversion = "1.2"\n');
  put('data/curve.csv', '1,2\n');
  put(
    'index.mjs',
    `import { writeFileSync } from 'node:fs';
    writeFileSync(${JSON.stringify(marker)}, '');
    export const injectors = { pump: ({ rate }) => 2 * rate };`,
  );
});

test('nothing of a plugin runs until it is approved and loaded', async () => {
  await expect(loadPlugin(folder)).rejects.toThrow(`freshet plugins approve '${folder}'`);
  await approvePlugin(folder);
  expect(await listPlugins()).toMatchObject([{ name: 'pump', version: '1.2', state: 'approved' }]);
  expect(existsSync(marker)).toBe(false);
  expect((await loadPlugin(folder)).injectors.pump({ rate: 4 })).toBe(8);
  expect(existsSync(marker)).toBe(true);
});

test.each([
  ['index.mjs was edited', () => appendFileSync(join(folder, 'index.mjs'), ' ')],
  ['data/curve.csv was edited', () => put('data/curve.csv', '1,3\n')],
  ['.hidden was added', () => put('.hidden', '')],
  ['data/curve.csv was removed', () => rmSync(join(folder, 'data'), { recursive: true })],
  [
    'data/other.csv was added',
    () => renameSync(join(folder, 'data/curve.csv'), join(folder, 'data/other.csv')),
  ],
  ['link was added', () => symlinkSync('data', join(folder, 'link'))],
])('a plugin is refused once %s', async (change, make) => {
  await approvePlugin(folder);
  make();
  expect((await pluginStatus(folder)).state).toBe('changed');
  await expect(loadPlugin(folder)).rejects.toThrow(change);
  expect(existsSync(marker)).toBe(false);
});

test('a copy has the same digest, but not the approval', async () => {
  const { digest } = await approvePlugin(folder);
  cpSync(folder, `${folder} copy`, { recursive: true });
  expect(await pluginStatus(`${folder} copy`)).toMatchObject({ state: 'unknown', digest });
});

test('a link to what the digest cannot cover is refused', async () => {
  symlinkSync(scratch.write('shared.mjs', ''), join(folder, 'shared.mjs'));
  await expect(approvePlugin(folder)).rejects.toThrow('must lead to something inside the plugin');
});

test('a process never runs the old code of a plugin that was edited and approved again', async () => {
  await approvePlugin(folder);
  await loadPlugin(folder);
  put('index.mjs', 'export const injectors = {};');
  await approvePlugin(folder);
  await expect(loadPlugin(folder)).rejects.toThrow('Restart it');
});

test('a plugin whose folder is gone is listed as changed, and can be revoked', async () => {
  await approvePlugin(folder);
  rmSync(folder, { recursive: true });
  expect(await listPlugins()).toMatchObject([{ state: 'changed' }]);
  expect(await revokePlugin(folder)).toEqual([folder]);
  await expect(revokePlugin('pump')).rejects.toThrow('no approved plugin');
});

test('a damaged list of approvals approves nothing, and is not overwritten', async () => {
  await approvePlugin(folder);
  writeFileSync(trustFile(), '{');
  for (const action of [loadPlugin, approvePlugin]) await expect(action(folder)).rejects.toThrow('Mend it');
  expect(readFileSync(trustFile(), 'utf8')).toBe('{');
});

test('a relative config folder is ignored', () => {
  process.env.XDG_CONFIG_HOME = process.env.APPDATA = 'here';
  expect(trustFile()).not.toContain('here');
});

test.each([
  ['plugin.toml', '\nname = pump', 'plugin.toml, line 2'],
  ['index.mjs', 'export const other = 1;', 'expected it to export injectors'],
  ['index.mjs', 'export const injectors = { pump: 1 };', 'injectors.pump: expected a function'],
  ['index.mjs', 'throw new Error("no licence");', 'failed to load: no licence'],
])('a bad %s is named: %s', async (name, content, message) => {
  put(name, content);
  await expect(approvePlugin(folder).then(() => loadPlugin(folder))).rejects.toThrow(message);
});

test('the commands list, approve and revoke', () => {
  const plugins = (...args) =>
    spawnSync(process.execPath, [MAIN, 'plugins', ...args], { env: process.env, encoding: 'utf8' });
  expect(plugins('approve', folder).stdout).toMatch(/Approved pump 1\.2.*\n3 files/);
  expect(plugins('list').stdout).toMatch(/^built-in .*\napproved {2}pump 1\.2/);
  expect(plugins('revoke', 'pump').status).toBe(0);
  expect(JSON.parse(plugins('list', folder, '--json').stdout)).toMatchObject([{ state: 'unknown' }]);
});
