import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { Raster, writeRaster } from '../../lib/index.js';
import { freshetWith } from '../support/cli.js';
import { box, gridOf } from '../support/floods.js';
import { scratchFolder } from '../support/scratch.js';

const { path, write } = scratchFolder();
const freshet = freshetWith({ XDG_CONFIG_HOME: path('config'), APPDATA: path('config') });

const SOURCE = `import { writeFileSync } from 'node:fs';
writeFileSync(${JSON.stringify(path('imported'))}, '');
export const injectors = { pour: ({ metres }) => ({ at: 1, inject: ({ depth }) => void depth.data.fill(metres) }) };
`;

beforeAll(async () => {
  mkdirSync(path('bucket'));
  write('bucket/plugin.toml', 'name = "bucket"\n');
  write('bucket/index.mjs', SOURCE);
  await writeRaster(
    path('dem.tif'),
    Raster.fromFunction(gridOf(10, 10), () => 0),
  );
  const injectors = [{ use: 'pour', zone: box(0, 0, 2, 3), metres: 0.5 }];
  write(
    'pour.json',
    JSON.stringify({
      terrain: 'dem.tif',
      roughness: 0.03,
      plugins: ['bucket'],
      injectors,
      duration: 2,
      output: { every: 1 },
    }),
  );
});

test("a scenario runs a plugin's injector only while the plugin is approved as it is", () => {
  const run = () => freshet('run', path('pour.json'), '--out', path('out'), '--overwrite');
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/plugins\[0\]: .*not approved/) });
  expect(existsSync(path('imported'))).toBe(false);

  expect(freshet('plugins', 'approve', path('bucket')).status).toBe(0);
  expect(run().status).toBe(0);
  expect(JSON.parse(readFileSync(path('out', 'summary.json'), 'utf8')).balance.inflow).toBe(3);

  write('bucket/notes.txt', 'new');
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('notes.txt was added') });
});

test('an unknown injector, or a built-in one with a wrong option, is refused with its line', () => {
  const check = (injector) =>
    freshet(
      'check',
      write('bad.yaml', `terrain: dem.tif\nduration: 1\ninjectors:\n  - ${JSON.stringify(injector)}\n`),
    ).stderr;
  expect(check({ use: 'brech' })).toMatch(/line 4: injectors\[0\].use: .*Did you mean "breach"/);
  expect(check({ use: 'breach', zone: box(0, 0, 2, 2), start: 0, duration: 1, sil: 0 })).toMatch(
    /line 4: .*Did you mean "sill"/,
  );
});
