// Tables of conduits and storage units, in the layers of a river's sections.
import { GRAVITY, interpolate, invalidArgument, type Series, toSeries } from '../core/index.js';
import { inletOf, type Layer, packLayers, tabulate } from '../hydraulics/index.js';
import type { Checked } from './options.js';
import type { Conduit } from './parts.js';
import { type Profile, profileOf } from './profiles.js';

/**
 * The widths of water by the head above a conduit's top. An open one has upright walls. SWMM's EXTRAN method leaves
 * a closed one the width that it has at 96 % of its height, and its slot is Sjöberg's.
 */
export function slotWidths(
  { closed, height, at }: Profile,
  surcharge: Checked['surcharge'],
): [number, number][] | undefined {
  if (!closed) return [[0, at(height).width]];
  if (surcharge !== 'slot') return surcharge === 'extran' ? [[0, at(0.96 * height).width]] : undefined;
  const widest = Math.max(...Array.from({ length: 20 }, (_, k) => at((height * k) / 20).width));
  return Array.from({ length: 9 }, (_, k) => [
    (height * k) / 10,
    widest * Math.max(0.5423 * Math.exp(-((1 + k / 10) ** 2.4)), 0.01),
  ]);
}

/** The sections of a network. Conduits of one shape share theirs. */
export class Sections {
  readonly tables: Float64Array[] = [];
  readonly #slots = new Map<number, number>();
  readonly #known = new Map<string, Profile & { index: number }>();

  of({ shape, roughness }: Conduit): Profile & { index: number } {
    const key = JSON.stringify([shape, shape.type === 'transect' && roughness]);
    let known = this.#known.get(key);
    if (!known) {
      const profile = profileOf(shape, roughness);
      if (!(profile.height >= 1e-4))
        throw invalidArgument('shape', 'a height of 0.1 mm at least', profile.height);
      known = { ...profile, index: this.tables.push(tabulate(profile)) - 1 };
      this.#known.set(key, known);
    }
    return known;
  }

  /** That in which a conduit goes on storing water above its top, if it does. */
  slotOf(profile: Profile & { index: number }, surcharge: Checked['surcharge']): number | undefined {
    const widths = slotWidths(profile, surcharge);
    if (widths && !this.#slots.has(profile.index))
      this.#slots.set(profile.index, this.ofStorage(widths, profile.height));
    return this.#slots.get(profile.index);
  }

  /** A storage unit, as a section whose width is its plan area. The first and last areas hold beyond the rows. */
  ofStorage(area: number | readonly (readonly [number, number])[], height: number): number {
    const { times, values } = toSeries(area);
    const depths = [...new Set([0, ...times.filter((depth) => depth > 0 && depth < height)]), height];
    let volume = 0;
    const layers = depths.map((depth, k): Layer => {
      const rise = (depths[k + 1] ?? depth) - depth;
      const [width, next] = [depth, depth + rise * (1 - 1e-12)].map((at) => interpolate(times, values, at));
      const layer = { depth, area: volume, width, widening: rise > 0 ? (next - width) / rise : 0 };
      volume += (rise * (width + next)) / 2;
      return layer;
    });
    return this.tables.push(packLayers(layers)) - 1;
  }
}

/** What the inlet of a culvert lets through by its headwater depth, by appendix A of HDS-5. */
export function inletControlOf(
  culvert: NonNullable<Conduit['culvert']>,
  profile: Profile,
  slope: number,
): Series {
  const { form, k, m, c, y, slope: perSlope } = inletOf(culvert, 'culvert');
  const { height, at } = profile;
  // The charts' measure of the discharge is in feet.
  const unit = (at(height).area * Math.sqrt(height)) / 1.811;
  const rows: [number, number][] = [[0, 0]];
  const add = (head: number, discharge: number): void => {
    if (head > rows[rows.length - 1][0]) rows.push([head, discharge]);
  };
  for (let step = 1; step < 50; step++) {
    const critical = (height * step) / 50;
    const { area, width } = at(critical);
    const discharge = area * Math.sqrt((GRAVITY * area) / width);
    if (discharge > 3.5 * unit) break;
    const energy =
      form === 1 ? Math.max(critical + area / (2 * width) + perSlope * slope * height, critical) : 0;
    add(energy + height * k * (discharge / unit) ** m, discharge);
  }
  for (let flow = 4; flow < 100; flow *= 1.05)
    add(height * (c * flow ** 2 + y + perSlope * slope), flow * unit);
  return toSeries(rows);
}
