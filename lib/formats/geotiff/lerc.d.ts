// The package ships no types.
declare module 'lerc' {
  const lerc: {
    decode(
      input: ArrayBuffer,
      options: { returnPixelInterleavedDims: boolean },
    ): { pixels: (Float32Array | Int32Array)[]; mask?: Uint8Array | null };
  };
  export default lerc;
}
