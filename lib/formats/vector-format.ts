import type { Feature } from 'geojson';
import type { NamedFormat } from './refusals.js';

/** The kinds of geometry that a caller can ask for. */
export const SHAPES = ['polygons', 'lines', 'points'] as const;
export type Shape = (typeof SHAPES)[number];

/** The features of a file, each with a geometry that is no collection, and the system that it declares. */
export interface Layer {
  readonly features: Feature[];
  readonly crs?: string;
}

/** One vector file format. */
export interface VectorFormat extends NamedFormat {
  /** `shape` says what to make of a file that does not say itself. */
  read(path: string, shape: Shape | undefined): Promise<Layer>;
}
