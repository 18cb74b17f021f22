import type { GeoJSON } from 'geojson';
import * as z from 'zod';
import {
  areClasses,
  areColours,
  CLASSES_EXPECTED,
  COLOURS_EXPECTED,
  type ColorClass,
  PALETTE_NAMES,
  type PaletteName,
} from '../cartography/index.js';
import { FreshetError, optionsObject, parseOptions, valueThat, writtenAs } from '../core/index.js';
import { MultiBlockRaster, Raster } from '../raster/index.js';
import { colourSchema, sizeSchema } from './svg.js';

/** What `plotMap` draws: any of terrain, values and vectors, from the bottom up. */
export interface MapOptions {
  /** Drawn as shaded relief. Where blocks overlap, the finest is drawn. */
  terrain?: Raster | MultiBlockRaster;
  /** Drawn in colour, with a legend. */
  values?: Raster | MultiBlockRaster;
  /** Of the legend, with its unit: `'Depth (m)'`. */
  label?: string;
  /** `'blues'` by default. */
  palette?: PaletteName;
  /** Colours of your own in place of a palette, as `#rrggbb`, from low to high. */
  colors?: readonly string[];
  /** Classes in place of a continuous ramp, by their lower limits. Values below the first are not drawn. */
  classes?: readonly ColorClass[];
  /** The values at the ends of the palette. By default those of the data in the map, rounded outwards. */
  range?: readonly [number, number];
  /** Smaller values are not drawn: 0.01 leaves out dry land on a map of depth. */
  hideBelow?: number;
  /** Points are labelled with their feature's `name`. */
  vectors?: readonly {
    shapes: GeoJSON | readonly GeoJSON[];
    color?: string;
    fill?: string;
    lineWidth?: number;
  }[];
  /** The part of the world to show. By default all of the rasters, or else of the vectors. */
  extent?: { xMin: number; yMin: number; xMax: number; yMax: number };
  title?: string;
  /** In pixels; 800 by default. The height follows from the extent. */
  width?: number;
}

const blocks = valueThat<Raster | MultiBlockRaster>(
  'a Raster, or a MultiBlockRaster with blocks',
  (value) => value instanceof Raster || (value instanceof MultiBlockRaster && value.blocks.length > 0),
)
  .transform((given) =>
    (given instanceof Raster ? [given] : [...given.blocks]).sort(
      (a, b) => b.grid.dx * b.grid.dy - a.grid.dx * a.grid.dy,
    ),
  )
  .optional();

const writtenClass = optionsObject({ from: z.number(), color: z.string(), label: z.string() }).partial();
const writtenClasses = z.array(z.union([z.number(), writtenClass])).min(1);

/** The keys of a `MapStyle`. */
export const styleShape = {
  palette: z.enum(PALETTE_NAMES).optional(),
  colors: writtenAs(valueThat<string[]>(COLOURS_EXPECTED, areColours), z.array(z.string()).min(2)).optional(),
  classes: writtenAs(valueThat<ColorClass[]>(CLASSES_EXPECTED, areClasses), writtenClasses).optional(),
};

export const mapSchema = optionsObject({
  terrain: blocks,
  values: blocks,
  label: z.string().optional(),
  ...styleShape,
  range: z
    .tuple([z.number(), z.number()])
    .refine(([low, high]) => low < high, { error: 'expected a low value, then a higher one' })
    .optional(),
  hideBelow: z.number().optional(),
  vectors: z
    .array(
      optionsObject({
        shapes: valueThat<GeoJSON | readonly GeoJSON[]>(
          'GeoJSON',
          (value) => typeof value === 'object' && !!value,
        ),
        color: colourSchema.default('#22282e'),
        fill: colourSchema.optional(),
        lineWidth: z.number().positive().max(50).optional(),
      }),
    )
    .default([]),
  extent: optionsObject({ xMin: z.number(), yMin: z.number(), xMax: z.number(), yMax: z.number() })
    .refine(({ xMin, yMin, xMax, yMax }) => xMin < xMax && yMin < yMax, {
      error: 'expected xMin below xMax, and yMin below yMax',
    })
    .optional(),
  title: z.string().optional(),
  width: sizeSchema.min(320).default(800),
});

export type MapContent = z.output<typeof mapSchema>;

export function checkMap(options: MapOptions): MapContent {
  const map = parseOptions(mapSchema, options, 'options');
  if (!map.terrain && !map.values && map.vectors.length === 0) {
    throw new FreshetError('INVALID_ARGUMENT', 'options: expected terrain, values or vectors to draw');
  }
  const idle = (['label', 'palette', 'colors', 'classes', 'range', 'hideBelow'] as const).find(
    (key) => map[key] !== undefined,
  );
  if (idle && !map.values)
    throw new FreshetError('INVALID_ARGUMENT', `${idle}: applies to values, and none are given`);
  if (map.classes && map.range)
    throw new FreshetError('INVALID_ARGUMENT', 'range: expected none beside classes');
  return map;
}
