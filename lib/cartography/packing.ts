// Neighbouring cells are alike, so the differences of their bits, sorted by byte, deflate well.

/** Rounds values to so many bits of mantissa, of 23, and lays them out for compression. */
export function pack(values: Float32Array, bits: number): Uint8Array {
  const words = new Int32Array(values.buffer, values.byteOffset, values.length);
  const { length } = words;
  const dropped = 23 - bits;
  const half = (1 << dropped) >> 1;
  const bytes = new Uint8Array(4 * length + 1);
  for (let k = 0, last = 0; k < length; k++) {
    const word = (Number.isNaN(values[k]) ? 0x7fc00000 : words[k] + half) >> dropped;
    const step = (word - last) | 0;
    const folded = (step << 1) ^ (step >> 31);
    for (let plane = 0; plane < 4; plane++) bytes[k + plane * length] = folded >> (8 * plane);
    last = word;
  }
  bytes[4 * length] = dropped;
  return bytes;
}

export function unpack(bytes: Uint8Array): Float32Array {
  const length = bytes.length >> 2;
  const dropped = bytes[4 * length];
  const words = new Int32Array(length);
  for (let k = 0, word = 0; k < length; k++) {
    let folded = 0;
    for (let plane = 0; plane < 4; plane++) folded |= bytes[k + plane * length] << (8 * plane);
    word = (word + ((folded >>> 1) ^ -(folded & 1))) | 0;
    words[k] = word << dropped;
  }
  return new Float32Array(words.buffer);
}
