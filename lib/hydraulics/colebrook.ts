/**
 * 1 / √λ by Colebrook and White, as in DWA-A 110 and native/hydraulics/colebrook.h. `viscous` is 2.51 / (Re √λ), so where
 * the velocity is sought it follows from the slope, and where it is given the law is iterated.
 */
export const colebrook = (roughness: number, hydraulicRadius: number, viscous: number): number =>
  -2 * Math.log10(roughness / (14.84 * hydraulicRadius) + viscous);
