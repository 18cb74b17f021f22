// Water that is known by cell, drawn on the pixels that each cell owns. The cells may have any shape.

type Reals = Float32Array | Float64Array;

/** The owner of a pixel outside the model. */
export const NO_OWNER = 0xffffffff;

/** Each cell's point of reference, in pixels from the south-west corner of the terrain. A pixel's centre is at +0.5. */
export interface Anchors {
  x: Float32Array;
  y: Float32Array;
}

/** The surface of each cell's water. */
export interface Planes {
  /** At the anchor, on the datum of the pixels. It is -Infinity in a dry cell. */
  level: Float64Array;
  /** The rise from one pixel to the next. */
  slopeX: Float64Array;
  slopeY: Float64Array;
  /** The volume under the plane, over the area that the cell's q is a mean of. Its velocity is q over this. */
  depth: Float64Array;
}

/** A rectangle of pixels, by rows from the south. */
export interface PixelWindow {
  column: number;
  row: number;
  width: number;
  bed: Reals;
  owners: Uint32Array;
}

/** A wet pixel gets `constant` + `perDepth` × its depth, with the numbers of its owner. What is left out is 0. */
export interface Paint {
  constant?: number | Reals;
  perDepth?: number | Reals;
  addsBed?: boolean;
  /** It gets `rise` more where it is deeper than `riseAbove`. */
  rise?: number;
  riseAbove?: number;
  /** Up to this depth it gets 0, or NaN with `blanksDry`. */
  wetDepth?: number;
  blanksDry?: boolean;
}

export interface PlanesExports {
  /** Pixels without ground or owner get NaN. Without planes, all pixels have a depth of 0. */
  drawPlanes(given: {
    pixels: PixelWindow;
    anchors: Anchors;
    planes?: Planes;
    paint: Paint;
    drawn: Reals;
    threads: number;
  }): void;
}
