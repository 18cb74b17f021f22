import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from '@jest/globals';
import Ajv from 'ajv';
import { parse } from 'yaml';
import { optionLists } from '../../lib/cli/file-schemas.js';
import { loadScenario } from '../../lib/scenario/index.js';
import { blocksOf, PAGE_NAMES } from '../interop/manual/blocks.js';
import { ROOT } from '../support/cli.js';
import { writeChannel } from '../support/ensembles.js';
import { scratchFolder } from '../support/scratch.js';

const { folder } = scratchFolder();
const ajv = new Ajv({
  strictTypes: false,
  strictTuples: false,
  inlineRefs: false,
  code: { optimize: false },
});
const [scenario, study] = ['scenario', 'study'].map((name) =>
  ajv.compile(createRequire(import.meta.url)(`freshet/${name}.schema.json`)),
);
const faultsOf = (validate, content) =>
  validate(content)
    ? ''
    : validate.errors
        .map(({ instancePath, message, params }) => `${instancePath} ${message} ${Object.values(params)}`)
        .join('\n');

const examples = readdirSync(`${ROOT}examples`, { recursive: true })
  .filter((name) => name.endsWith('.yaml') && !name.includes('node_modules'))
  .map((name) => [name, parse(readFileSync(`${ROOT}examples/${name}`, 'utf8'))]);
const blocks = PAGE_NAMES.flatMap((page) =>
  blocksOf(page).flatMap(({ language, text }) => (language === 'yaml' ? [[page, parse(text)]] : [])),
);
const has = (content, ...keys) => keys.some((key) => key in content);

test('every scenario and study of the examples and the manual fits its schema', () => {
  const all = [...examples, ...blocks];
  const keys = [
    'terrain',
    'rain',
    'gauges',
    'boundaries',
    'rivers',
    'drainage',
    'display',
    'landCover',
    'injectors',
    'reaches',
    'hecRas',
    'swmm',
    'layers',
  ];
  const scenarios = all.filter(([, content]) => has(content, ...keys));
  const studies = all.filter(([, content]) => has(content, 'storms', 'events'));
  expect(scenarios.map(([name]) => name)).toEqual(
    expect.arrayContaining(['docs/scenarios.md', 'docs/drainage.md']),
  );
  expect(studies.length).toBeGreaterThan(1);
  // Some blocks of the manual are a part of a file.
  for (const [name, content] of scenarios)
    expect([name, faultsOf(scenario, { duration: 1, ...content })]).toEqual([name, '']);
  for (const [name, content] of studies) expect([name, faultsOf(study, content)]).toEqual([name, '']);
});

const FLOOD = { terrain: 'dem.tif', duration: 60 };

test.each([
  { terrain: 'tiles', rain: { netcdf: { file: ['a.nc', 'b.nc'], gaps: 'dry' } } },
  {
    terrain: { file: 'dem.nc', layer: 'z' },
    rain: { record: 'gauge.csv' },
    initial: { results: 'out', time: 60 },
  },
  {
    rain: {
      storm: {
        type: 'pattern',
        durationMinutes: 60,
        depths: 'ifd.csv',
        pattern: { file: 'arr.csv', name: 4380 },
      },
    },
  },
  { landCover: { classes: 'cover.gpkg', table: 'classes.csv' }, gauges: 'gauges.csv' },
  { drainage: { swmm: 'town.inp', links: [{ name: 'P3', roughness: 0.011 }] } },
  { inflows: [{ point: [1, 2], discharge: { file: 'q.csv', unit: 'l/s', scale: 1.2 } }] },
])('takes %j', (more) => expect(faultsOf(scenario, { ...FLOOD, ...more })).toBe(''));

test.each([
  [{ ...FLOOD, roughnes: 0.03 }, /additional properties roughnes/],
  [{ terrain: 'dem.tif' }, /required property 'duration'/],
  [{ ...FLOOD, duration: -1 }, /\/duration must be > 0/],
  [{ ...FLOOD, terrain: 5 }, /\/terrain must be/],
  [{ ...FLOOD, roughness: '0,03' }, /\/roughness must/],
  [{ ...FLOOD, friction: 'maning' }, /\/friction must be equal to one of/],
  [{ ...FLOOD, boundaries: [{ side: 'west', type: 'level' }] }, /required property 'value'/],
  [{ ...FLOOD, rain: { mmPerHour: [[0, 1, 2]] } }, /must NOT have more than 2 items/],
  [{ ...FLOOD, rain: { storm: { type: 'block', durationMinutes: 60, totalmm: 5 } } }, /properties totalmm/],
  [{ ...FLOOD, model: 'river', edits: [] }, /additional properties edits/],
  [{ ...FLOOD, model: 'lake' }, /\/model must be equal/],
  [{ reaches: [{ name: 'main', roughness: true }] }, /\/reaches\/0\/roughness must/],
  [
    { swmm: 'town.inp', links: [{ name: 'P3', shape: { type: 'circle', diameter: 300 } }] },
    /diameter must be <= 30/,
  ],
])('refuses %j', (content, fault) => expect(faultsOf(scenario, content)).toMatch(fault));

test("a study's storms are checked too", () => {
  const storms = { depths: 'ifd.csv', type: 'chicago', returnPeriods: [100], durationsMinutes: [60] };
  const faultsWith = (more) => faultsOf(study, { scenario: 'town.yaml', storms: { ...storms, ...more } });
  expect(faultsWith({})).toBe('');
  expect(faultsWith({ climateFactor: 20 })).toMatch(/climateFactor must be <= 4/);
  expect(faultsWith({ returnPeriod: 100 })).toMatch(/additional properties returnPeriod/);
});

test('a file may name its schema', async () => {
  const { settings } = await loadScenario(await writeChannel(folder, { $schema: 'scenario.schema.json' }));
  expect(settings).not.toHaveProperty('$schema');
});

test('every option that holds numbers has a unit: in its description, as "(m)", or in lib/scenario/written/units.ts', async () => {
  const options = Object.values(await optionLists()).flat();
  expect(options.filter(({ unit }) => unit === undefined).map(({ path }) => path)).toEqual([]);
  const unitsOf = (wanted) => options.filter(({ path }) => path === wanted).map(({ unit }) => unit);
  expect(unitsOf('boundaries[].value').slice(0, 5)).toEqual(['m', 'm', 'm³/s', 'm²/s', 'm/s']);
  expect(unitsOf('bodyForce.x')).toEqual(['m/s²']);
});
