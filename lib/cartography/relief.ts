/** Unit vector to a sun in the north-west, 45° up: east, north, up. */
export const SUN = [-0.5, 0.5, Math.SQRT1_2] as const;

/** Colour of level ground, from 0 to 1, and the factor on slopes that makes floodplains legible. */
export const GROUND = { colour: [0.9, 0.89, 0.86], exaggeration: 3, ambient: 0.55 } as const;

/** Brightness of ground that rises so much per metre to the east and north: 1 where it is level. */
export function hillshade(east: number, north: number): number {
  const [x, y] = [-GROUND.exaggeration * east, -GROUND.exaggeration * north];
  const lit = Math.max(0, (x * SUN[0] + y * SUN[1] + SUN[2]) / Math.sqrt(x * x + y * y + 1));
  return GROUND.ambient + ((1 - GROUND.ambient) * lit) / SUN[2];
}
