// Water that is known by cell, drawn on the pixels that each cell owns. The cells may have any shape.

type Reals = Float32Array | Float64Array;

/** The owner of a pixel outside the model. */
export const NO_OWNER = 0xffffffff;

/** Each cell's point of reference: in pixels from the south-west corner of the terrain, and a level of its ground. */
export type Anchors = Record<'x' | 'y' | 'z', Reals>;

/** The surface of each cell's water, as its kind of cells fits it. All is 0 to begin with, which is dry. */
export interface Fitted {
  /** At the anchor, on the datum of the pixels. */
  level: Float64Array;
  /** The rise from one pixel to the next. */
  slopeX: Reals;
  slopeY: Reals;
  /** The volume under the plane, over the area that the cell's q is a mean of. Its velocity is q over this. */
  depth: Reals;
}

/** The same as it is stored and drawn. */
export interface Planes extends Anchors, Omit<Fitted, 'level'> {
  /** Above the anchor. */
  height: Reals;
}

/** Some pixels: rows of `width` from a corner or, given `places`, those of a grid of that width. */
export interface Sheet {
  column: number;
  row: number;
  width: number;
  places?: Uint32Array;
  bed: Reals;
  owners: Uint32Array;
}

/** A wet pixel gets `constant` + `perDepth` × its depth, with the numbers of its owner. What is left out is 0. */
export interface Paint {
  constant?: number | Reals;
  perDepth?: number | Reals;
  /** Its depth then counts as a share of the cell's. */
  isShared?: boolean;
  addsBed?: boolean;
  /** It gets `rise` more where it is deeper than `riseAbove`. */
  rise?: number;
  riseAbove?: number;
  /** Up to this depth it gets 0, or NaN with `blanksDry`. */
  wetDepth?: number;
  blanksDry?: boolean;
}

export interface PlanesExports {
  /** Pixels without ground or owner get NaN. */
  drawPlanes(sheet: Sheet, planes: Planes, paint: Paint, drawn: Reals): void;
}
