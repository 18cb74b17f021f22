import { FreshetError, invalidArgument, suggest } from '../../../core/index.js';
import { isRecord } from '../../../formats/index.js';
import type { Shapes } from '../../../geometry/index.js';
import { polygonsOf } from '../../../geometry/index.js';
import { allocate, cellAt, Raster } from '../../../raster/index.js';
import type { Site } from '../../cells/site.js';
import type { Feature, Laid, Layout, OptionsOf } from '../feature.js';
import { lawsIn } from '../gain/losses.js';
import { refuseTogether } from '../support.js';
import { type CoverRow, type LandCover, landCoverSchema, rowsOf } from './table.js';

const options = { landCover: landCoverSchema.optional().describe('Roughness and losses by class of land') };

export type LandCoverOptions = OptionsOf<typeof options>;

/** The class of every valid cell, as a row of its table. */
export interface Cover {
  rows: CoverRow[];
  rowOf: Uint16Array;
  /** For each row, whether any cell has it. */
  isUsed: boolean[];
}

/** A cell holds the number of its class among those met so far, or this. */
const NONE = 0xffff;

const featuresIn = (shapes: unknown): unknown[] =>
  Array.isArray(shapes) && isRecord(shapes[0])
    ? shapes.flatMap(featuresIn)
    : isRecord(shapes) && Array.isArray(shapes.features)
      ? shapes.features
      : [shapes];

/** The polygons of a layer in their order, each with its class. */
function classedShapes(shapes: Shapes, name: string, attribute = 'class'): [Shapes, unknown][] {
  return featuresIn(shapes).flatMap((feature, k): [Shapes, unknown][] => {
    const { properties, geometry } = Object(feature);
    const found: unknown = properties?.[attribute];
    if (geometry === null) return [];
    if (found !== undefined && found !== null && found !== '') return [[feature as Shapes, found]];
    const others = Object.keys(properties ?? {}).filter((key) => key !== attribute);
    const hint = others.length > 0 && found === undefined ? ` ${suggest(attribute, others)}` : '';
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `${name}: polygon ${k + 1} has no value for the attribute "${attribute}".${hint}`,
    );
  });
}

/** Each cell has the class at its centre. Returns the classes that it has met, to which `numbers` refer. */
function paint(site: Site, { classes, attribute, zones }: LandCover, numbers: Uint16Array): string[] {
  const met = new Map<unknown, number>();
  const numberOf = (found: unknown): number => {
    if (met.size >= NONE) throw invalidArgument('landCover.classes', 'classes, and not a quantity', found);
    return met.get(found) ?? met.set(found, met.size).size - 1;
  };
  const draw = (shapes: [Shapes, unknown][], name: string): void => {
    const each = shapes.map(
      ([one, found]) => [polygonsOf(one, name).flatMap((rings) => site.runsIn(rings)), found] as const,
    );
    if (each.every(([runs]) => runs.length === 0))
      throw site.missed(
        name,
        'covers the centre of no cell',
        shapes.flatMap(([one]) => polygonsOf(one, name).flat(2)),
      );
    for (const [runs, found] of each)
      for (const run of site.split.heldOf(runs)) numbers.fill(numberOf(found), ...run);
  };
  const arePolygons = typeof classes === 'object' && !(classes instanceof Raster);
  if (attribute && !arePolygons)
    throw invalidArgument('landCover.attribute', 'none, as classes are no polygons', attribute);
  if (classes instanceof Raster) {
    site.requireSameCrs(classes, 'landCover.classes');
    for (let place = 0; place < site.cells; place++) {
      if (Number.isNaN(site.bed[place])) continue;
      const found = classes.data[cellAt(classes.grid, ...site.centreOf(site.cellIn(place)))] ?? Number.NaN;
      if (!Number.isNaN(found) && found !== classes.nodata) numbers[place] = numberOf(found);
    }
  } else if (arePolygons) draw(classedShapes(classes, 'landCover.classes', attribute), 'landCover.classes');
  else if (classes !== undefined) numbers.fill(numberOf(classes));
  for (const [k, zone] of zones.entries()) {
    const name = `landCover.zones[${k}]`;
    if (zone.class !== undefined && zone.attribute)
      throw invalidArgument(`${name}.class`, 'either this or an attribute', zone.class);
    draw(
      zone.class === undefined
        ? classedShapes(zone.polygons, name, zone.attribute)
        : [[zone.polygons, zone.class]],
      name,
    );
  }
  return Array.from(met.keys(), String);
}

function layCover(site: Site, given: LandCover): Cover {
  const rows = rowsOf(given);
  const rowOf = allocate('uint16', site.cells).fill(NONE);
  const classes = paint(site, given, rowOf);
  const places = new Map(rows.map((row, k) => [String(row.class), k]));
  const rowNumbers = classes.map((found) => places.get(found.trim()));
  const [isUsed, lacking] = [rows.map(() => false), new Set<string>()];
  let where = '';
  for (let place = 0; place < site.cells; place++) {
    if (Number.isNaN(site.bed[place])) continue;
    if (rowOf[place] === NONE) {
      const fix = 'give it one, or give classes as one class for all and the polygons as zones';
      throw new FreshetError(
        'INVALID_ARGUMENT',
        `landCover: ${site.describe(site.cellIn(place))} has no class; ${fix}`,
      );
    }
    const row = rowNumbers[rowOf[place]];
    if (row === undefined) {
      where ||= site.describe(site.cellIn(place));
      lacking.add(classes[rowOf[place]]);
    } else {
      rowOf[place] = row;
      isUsed[row] = true;
    }
  }
  if (lacking.size === 0) return { rows, rowOf, isUsed: isUsed.map((own) => site.split.some(own)) };
  const listed = `${[...lacking].slice(0, 12).join(', ')}${lacking.size > 12 ? ' and others' : ''}`;
  throw new FreshetError(
    'INVALID_ARGUMENT',
    `landCover.table: it has no row for class ${listed}, first met in ${where}`,
  );
}

type Given = LandCoverOptions & {
  friction: string;
  blocks: unknown[];
  cellSize?: number;
  rain?: unknown;
  infiltration?: unknown;
};

/** Friction and the gain read its classes. */
export const landCover = {
  options,
  worksIn: ['raster', 'subgrid', 'blocks', 'mesh', 'ranks', 'partners'],

  check({ landCover: given, friction, blocks, cellSize }: Given): void {
    if (!given) return;
    const goesByDepth = rowsOf(given).some(({ roughness }) => Array.isArray(roughness));
    if (friction !== 'manning' && (goesByDepth || typeof given.table === 'string'))
      refuseTogether(
        'landCover.table',
        `friction ${friction}`,
        "a supplied table and a roughness by depth are Manning's n",
      );
    if (goesByDepth && blocks.length > 0 && !cellSize)
      refuseTogether('landCover.table', 'blocks', 'it has a roughness by depth');
  },

  memory: ({ landCover: given }: Given, { cells, real }) =>
    given
      ? cells * (2 + real * (rowsOf(given).some(({ roughness }) => Array.isArray(roughness)) ? 5 : 1))
      : 0,

  lay({ landCover: given, rain, infiltration }: Given, { site }: Layout): Laid & { cover?: Cover } {
    if (!given) return {};
    const cover = layCover(site, given);
    const used = cover.rows.filter((_, k) => cover.isUsed[k]);
    const lawless = used.filter((row) => lawsIn(row).length === 0);
    if (infiltration && lawless.length === 0)
      site.warnings.push(
        'infiltration: every class of landCover has a law of its own, so this one is not used.',
      );
    if (!infiltration && rain && typeof given.table === 'string' && lawless.length === used.length)
      site.warnings.push('landCover: no soil is given, so none of the rain is lost.');
    const idle = lawless.filter(({ sealed = 1, maxStorageMm }) => sealed < 1 || maxStorageMm !== undefined);
    if (!infiltration && idle.length > 0)
      site.warnings.push(
        `landCover: class ${idle.map((row) => row.class).join(', ')} has no law of loss, so its open ground takes nothing.`,
      );
    return { cover };
  },
} satisfies Feature<Given, Layout>;
