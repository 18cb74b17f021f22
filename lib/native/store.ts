type Reals = Float32Array | Float64Array;

/** One field of the record that was encoded last. */
export interface EncodedField {
  /** Of each tile's frame; 0 for a tile that holds nothing. */
  lengths: Uint32Array;
  /** Of all its frames. */
  bytes: number;
  largestChange: number;
  smallValues: number;
}

/** Rounds, compares, counts and compresses the tiles of records in one pass. */
export interface NativeRecordEncoder {
  /** Sets a tile of the record before. */
  remember(field: number, tile: number, values: Reals): void;
  /** Reads the fields in place. `significantBits: 0` keeps all. Values above 0 and below `small` are counted. */
  encode(
    fields: Reals[],
    options: { significantBits: number; small: number; threads: number },
  ): Promise<EncodedField[]>;
  copyFrames(field: number, target: Uint8Array): void;
  close(): void;
}

/** What native/store gives. The functions copy their input at once, and compress it on a thread of their own. */
export interface StoreExports {
  /** `ground` has the terrain of each tile, with NaN for walls. A tile of nothing but walls may be empty. */
  RecordEncoder: new (
    tiling: { nx: number; ny: number; width: number; height: number },
    ground: Reals[],
    isFloat64: boolean,
  ) => NativeRecordEncoder;
  /** The Blosc frame of each tile, one after the other. */
  frameTiles(tiles: Reals[]): Promise<{ frames: Uint8Array; lengths: Uint32Array }>;
  /** A window's samples as pages `unpack` them, in a zlib stream. They are NaN where those of `ground` are. */
  deflateFrame(
    values: Reals,
    window: { rowLength: number; i: number; j: number; nx: number; ny: number; stride: number },
    bits: number,
    ground?: Float32Array,
  ): Promise<Uint8Array>;
  /** A zlib stream of rows under TIFF's predictor for floats. */
  deflateFloatRows(values: Reals, rowLength: number): Promise<Uint8Array>;
  /** Those rows before they are deflated. */
  predictFloatRows(values: Reals, rowLength: number): Uint8Array;
  /** An array as a checkpoint holds it. */
  packRepeats(words: Uint32Array): Uint32Array;
}
