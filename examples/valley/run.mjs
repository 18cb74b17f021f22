// `npm start`: writes the valley's files to out/valley, and runs its scenario as a user would.

import { spawnSync } from 'node:child_process';
import { copyFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeRaster } from 'freshet';
import { makeValley } from './town.mjs';

const folder = resolve(process.argv[2] ?? 'out/valley');
const scenario = join(folder, 'scenario.yaml');
const { terrain, houses, town } = makeValley();
await writeRaster(join(folder, 'terrain.tif'), terrain);
await writeFile(join(folder, 'houses.geojson'), JSON.stringify(houses));
await writeFile(join(folder, 'town.geojson'), JSON.stringify(town));
await copyFile(new URL('scenario.yaml', import.meta.url), scenario);

const freshet = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const args = ['run', scenario, '--out', join(folder, 'results'), '--overwrite'];
console.log(`freshet ${args.join(' ')}`);
process.exitCode = spawnSync(process.execPath, [freshet, ...args], { stdio: 'inherit' }).status ?? 1;
