import { allocating, invalidArgument } from '../core/index.js';

/** The typed array behind each element type. */
export interface RasterArrays {
  float32: Float32Array;
  float64: Float64Array;
  int8: Int8Array;
  uint8: Uint8Array;
  int16: Int16Array;
  uint16: Uint16Array;
  int32: Int32Array;
  uint32: Uint32Array;
}

/** The name of an element type. */
export type RasterType = keyof RasterArrays;

/** Any array that a raster can wrap. */
export type RasterData = RasterArrays[RasterType];

export const ARRAY_CLASSES = {
  float32: Float32Array,
  float64: Float64Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
} as const;

export const RASTER_TYPES = Object.keys(ARRAY_CLASSES) as RasterType[];

/** The element type of an array. Goes by tag, as `instanceof` fails across realms such as jest's. */
export function typeOfArray(data: unknown): RasterType | undefined {
  if (!ArrayBuffer.isView(data)) return undefined;
  const tag = Reflect.get(data, Symbol.toStringTag);
  return RASTER_TYPES.find((type) => ARRAY_CLASSES[type].name === tag);
}

export const isFloatType = (type: RasterType): boolean => type === 'float32' || type === 'float64';

/** Whether an element of this type stores the value; a float type may round it. */
export function canHold(type: RasterType, value: number): boolean {
  return isFloatType(type) || ARRAY_CLASSES[type].of(value)[0] === value;
}

/** A zeroed array, or a clear error when it does not fit in memory. */
export function allocate<Type extends RasterType>(
  type: Type,
  length: number,
  purpose = `a raster of ${length} cells`,
): RasterArrays[Type] {
  if (!RASTER_TYPES.includes(type)) throw invalidArgument('type', `one of ${RASTER_TYPES.join(', ')}`, type);
  const ArrayClass = ARRAY_CLASSES[type];
  const bytes = length * ArrayClass.BYTES_PER_ELEMENT;
  return allocating(bytes, purpose, () => new ArrayClass(length) as RasterArrays[Type]);
}
