// The keys of scenario files as people write them. The loaders put what these name in their place before a model sees them.
import * as z from 'zod';
import { optionsObject } from '../../core/index.js';
import { floodOptionsSchema, rainSchema } from '../../flood/index.js';
import { loadRainGridReader } from '../../formats/index.js';
import { designStormShape, readRainSchema, writtenSourceShape } from '../../rainfall/index.js';
import { schema as drainageSchema } from '../drainage/load.js';
import { networkShape } from '../drainage/network.js';
import { geometryFile, rasterFile, seriesFile } from '../files.js';
import { drainageSchema as underStreets } from '../flood/drainage.js';
import { schema as floodSchema } from '../flood/load.js';
import { netcdfSchemaOf } from '../flood/rain-grids.js';
import { patternFile } from '../flood/storm.js';
import { schemaOf as riverSchemaOf } from '../river/load.js';
import { storedStartSchema } from '../start.js';

const path = z.string().min(1);

/** Other forms beside that of an option, which keeps its description. */
const orElse = (option: z.ZodType, ...forms: z.ZodType[]): z.ZodType =>
  z
    .union([option, ...forms])
    .optional()
    .describe(option.description ?? '');

/** What a study's storms share with a scenario's storm. */
export const stormShape = {
  ...designStormShape,
  ...writtenSourceShape,
  pattern: orElse(designStormShape.pattern, path, patternFile),
};

const storm = optionsObject({
  storm: optionsObject(stormShape).describe('A design storm, which starts at time 0'),
});

/** Lists of a network whose entries may give a name, and only what they change in the part of that name. */
export const CHANGING_LISTS: ReadonlySet<unknown> = new Set(
  (['nodes', 'links', 'rainGauges', 'catchments', 'rules'] as const).map((key) => networkShape[key]),
);

/** What may stand for a path, to say how its file is read. */
export const REFERENCES = { raster: rasterFile, series: seriesFile, geometry: geometryFile };

export async function writtenSchemas(): Promise<Record<'flood' | 'river' | 'drainage', z.ZodObject>> {
  const { shape: flood } = floodSchema;
  const { shape: ownRiver } = await riverSchemaOf();
  const river = optionsObject({ ...ownRiver, initial: orElse(ownRiver.initial, storedStartSchema) });
  const { rainGridsSchema } = await loadRainGridReader();
  const record = z.union([path, optionsObject({ file: path, ...readRainSchema.shape })]);
  const netcdf = z.union([path, z.array(path).min(1), netcdfSchemaOf(rainGridsSchema)]);
  const { shape: cover } = floodOptionsSchema.shape.landCover.unwrap();
  const table = path.regex(/\.[A-Za-z]\w*$/);
  return {
    flood: optionsObject({
      ...flood,
      // A mesh may bring its own.
      terrain: orElse(flood.terrain),
      landCover: optionsObject({
        ...cover,
        table: z.union([cover.table, table]).describe(cover.table.description ?? ''),
        changes: orElse(cover.changes, table),
      })
        .optional()
        .describe(flood.landCover.description ?? ''),
      rain: z
        .union([
          rainSchema,
          storm,
          optionsObject({ record: record.describe("A rain gauge's depths, on the calendar") }),
          optionsObject({ netcdf: netcdf.describe('Radar or forecast rain: a file, a folder or a list') }),
        ])
        .optional()
        .describe(flood.rain.description ?? ''),
      initial: orElse(flood.initial, storedStartSchema),
      drainage: underStreets,
    }),
    river,
    drainage: optionsObject({ ...drainageSchema.shape, rain: orElse(drainageSchema.shape.rain, storm) }),
  };
}
