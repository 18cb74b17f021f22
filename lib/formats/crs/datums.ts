import { geodeticCode } from './catalogue.js';
import type { Geodetic } from './definition.js';

/** A way from a datum to WGS 84. */
export interface DatumShift {
  /** Helmert's translations in metres, then rotations in arcseconds (position vector) and scale in ppm. */
  readonly toWgs84: readonly number[];
  /** In metres; not known for a shift that a file states. */
  readonly accuracy?: number;
}

/** Satellite-age datums, by the EPSG codes of their geographic systems. Plate motion parts them by a metre or two. */
const NEAR_WGS84 = [
  4258, 4171, 4151, 4173, 4619, 6706, 4765, 4269, 4152, 4759, 6318, 4617, 4283, 7844, 4167, 4674, 4612, 4148,
  4737,
];

const IRELAND = [482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15];
const SWITZERLAND = [674.374, 15.056, 405.346];

/** The accuracy and parameters of transformations in IOGP's EPSG dataset that hold for a whole datum to 3 m. */
const SHIFTS: Record<number, number[]> = {
  4313: [1, -106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747], // BD72
  4289: [1, 565.4171, 50.3319, 465.5524, -0.398957, 0.343988, -1.877402, 4.0725], // Amersfoort
  4181: [1, -189.6806, 18.3463, -42.7695, -0.33746, -3.09264, 2.53861, 0.4598], // LUREF
  4277: [2, 446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489], // OSGB36
  4314: [3, 598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7], // DHDN
  4312: [1.5, 577.326, 90.129, 463.919, 5.137, 1.474, 5.297, 2.4232], // MGI
  4150: [1, ...SWITZERLAND],
  4149: [1.5, ...SWITZERLAND],
  4299: [1, ...IRELAND],
  4300: [1, ...IRELAND],
  4275: [2, -168, -60, 320], // NTF
  4124: [1, 414.1, 41.3, 603.1, -0.855, 2.141, -7.023, 0], // RT90
  4123: [1, -96.062, -82.428, -121.753, 4.801, 0.345, -1.376, 1.496], // KKJ
  4121: [1, -199.87, 74.79, 246.62], // GGRS87
};

/** Undefined for a datum that needs a grid of corrections, such as NAD27, or that is not listed. */
export function shiftOfDatum(geodetic: Geodetic): DatumShift | undefined {
  const code = geodeticCode(geodetic) ?? 0;
  if (code === 4326) return { toWgs84: [0, 0, 0], accuracy: 0 };
  if (NEAR_WGS84.includes(code)) return { toWgs84: [0, 0, 0], accuracy: 2 };
  const [accuracy, ...toWgs84] = SHIFTS[code] ?? [];
  return accuracy ? { toWgs84, accuracy } : geodetic.toWgs84 && { toWgs84: geodetic.toWgs84 };
}
