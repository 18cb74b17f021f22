import { FreshetError, invalidArgument } from '../core/index.js';
import { measurePiece, type Piece } from './pieces.js';
import { type OutlinePart, trace } from './trace.js';

/** A profile with a dry-weather channel, benches, walls and a roof, any of which may be absent. Lengths in m. */
export interface StandardProfile {
  height: number;
  width: number;
  channelRadius?: number;
  /** The channel ends where it is this steep, and goes on straight: up to `benchHeight`, or without a bench to the wall. */
  channelDegrees?: number;
  /** Or it ends at this half-width. */
  channelHalfWidth?: number;
  /** Or at this height. */
  benchHeight?: number;
  /** Or it is a half circle, with upright sides this high. */
  rounding?: number;
  /** The slope of the bench, or of the floor where there is no channel. */
  benchDegrees?: number;
  roofRadius?: number;
  /** An arc between the roof's and the widest point. */
  wallRadius?: number;
  /** An arc below the widest point, in place of an upright wall. */
  lowerWallRadius?: number;
}

/** A box with a shaped floor and roof, given by parts or by a label. Lengths in m. */
export interface BoxProfile {
  height: number;
  width: number;
  /** Such as `K.60H_K`: the channel's diameter in cm, the floor and the roof. */
  label?: string;
  channelDiameter?: number;
  /** Beside a channel: a 5° `bench` (the default) or a `level` one. With or without one: 45° `haunch`es, or a `v` at 30 %. */
  floor?: 'bench' | 'level' | 'haunch' | 'v';
  /** Default `flat`. An `arch` has the width as its radius. */
  roof?: 'flat' | 'arch' | 'half-circle';
  /** Raises a bench above the channel's centre. */
  rounding?: number;
}

type Named = readonly [name: string, part: OutlinePart];
const invertArc = (radius: number): OutlinePart => ({ arc: { radius, centre: [radius, 0] } });

function requireWith<Options extends object>(
  options: Options,
  needs: Partial<Record<keyof Options & string, keyof Options & string>>,
): void {
  for (const [key, needed] of Object.entries(needs)) {
    if (Reflect.get(options, key) !== undefined && Reflect.get(options, String(needed)) === undefined)
      throw new FreshetError('INVALID_ARGUMENT', `${key}: has no meaning without ${needed}`);
  }
}

/** Traces the parts, and refuses an outline that leaves its box. */
function traceWithin(parts: Named[], width: number): Piece[] {
  const pieces = trace(
    parts.map(([, part]) => part),
    (k) => `${parts[k][0]} does not fit`,
  );
  const widest = widthOf(pieces);
  if (widest > width * (1 + 1e-6))
    throw invalidArgument(
      'width',
      `at least the ${Number(widest.toFixed(4))} m that the channel takes`,
      width,
    );
  return pieces;
}

/** The greatest width. */
export function widthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((most, piece) => {
    const bulge = piece.circle
      ? measurePiece(piece, Math.max(piece.circle.centre[0], piece.from[0])).halfWidth
      : 0;
    return Math.max(most, 2 * piece.to[1], 2 * bulge);
  }, 0);
}

/** The height at which the walls end, and the parts above it. */
function roofOf(height: number, half: number, radius?: number, wallRadius?: number): [number, Named[]] {
  if (radius === undefined) return [height, []];
  const roof: Named = ['roofRadius', { arc: { radius, centre: [height - radius, 0] }, height }];
  if (wallRadius === undefined)
    return [height - radius + Math.sqrt(Math.max(0, radius ** 2 - half ** 2)), [roof]];
  if (radius > half)
    throw invalidArgument('roofRadius', `at most half the width, ${half}, beside a wallRadius`, radius);
  if (wallRadius <= half)
    throw invalidArgument('wallRadius', `more than half the width, ${half}`, wallRadius);
  const drop = Math.sqrt((wallRadius - radius) ** 2 - (wallRadius - half) ** 2);
  const spring = height - radius - drop;
  const arc = { radius: wallRadius, centre: [spring, half - wallRadius] as const };
  return [
    spring,
    [['wallRadius', { arc, height: spring + (drop * wallRadius) / (wallRadius - radius) }], roof],
  ];
}

function channelOf(profile: StandardProfile): Named[] {
  const {
    channelRadius: radius,
    channelDegrees: degrees,
    channelHalfWidth,
    benchHeight,
    benchDegrees,
    rounding,
  } = profile;
  if (radius === undefined) return [];
  const arc = invertArc(radius);
  const ends = [degrees ?? benchHeight, channelHalfWidth, rounding].filter((end) => end !== undefined);
  if (ends.length > 1)
    throw new FreshetError(
      'INVALID_ARGUMENT',
      'channelRadius: end the channel by channelDegrees or benchHeight, by channelHalfWidth, or by rounding; not by several',
    );
  if (degrees !== undefined) {
    const invert: Named = [
      'channelRadius',
      { ...arc, height: radius * (1 - Math.cos((degrees * Math.PI) / 180)) },
    ];
    if (benchHeight !== undefined) return [invert, ['benchHeight', { degrees, height: benchHeight }]];
    return benchDegrees === undefined ? [invert, ['channelDegrees', { degrees }]] : [invert];
  }
  if (channelHalfWidth !== undefined) return [['channelHalfWidth', { ...arc, halfWidth: channelHalfWidth }]];
  if (benchHeight !== undefined) return [['benchHeight', { ...arc, height: benchHeight }]];
  if (profile.lowerWallRadius !== undefined && (benchDegrees ?? rounding) === undefined)
    return [['channelRadius', arc]];
  return [
    ['channelRadius', { ...arc, height: radius }],
    ['rounding', { height: radius + (rounding ?? 0) }],
  ];
}

export function standardProfile(profile: StandardProfile): Piece[] {
  requireWith(profile, {
    ...{ channelDegrees: 'channelRadius', channelHalfWidth: 'channelRadius', benchHeight: 'channelRadius' },
    ...{ rounding: 'channelRadius', wallRadius: 'roofRadius', lowerWallRadius: 'wallRadius' },
  });
  const { height, width, benchDegrees, lowerWallRadius } = profile;
  const half = width / 2;
  const floor = channelOf(profile);
  if (benchDegrees !== undefined || floor.length === 0)
    floor.push(['benchDegrees', { degrees: benchDegrees ?? 0 }]);
  const [spring, roof] = roofOf(height, half, profile.roofRadius, profile.wallRadius);
  if (lowerWallRadius !== undefined) {
    const arc = { radius: lowerWallRadius, centre: [spring, half - lowerWallRadius] as const };
    return traceWithin([...floor, ['lowerWallRadius', { arc, height: spring }], ...roof], width);
  }
  // A slope runs on to the wall. After a channel that has ended, the wall itself leans out to the full width.
  const [name, last] = floor[floor.length - 1];
  if (last.degrees !== undefined && last.height === undefined)
    floor[floor.length - 1] = [name, { ...last, halfWidth: half }];
  return traceWithin([...floor, ['height', { height: spring, halfWidth: half }], ...roof], width);
}

function partsOfLabel(label: string): Partial<BoxProfile> {
  const [whole, digits, floor, roof] =
    /^(?:PR_)?K\.?(\d*)([RH]?)_?([BK]?)$/.exec(label.trim().toUpperCase()) ?? [];
  if (!whole)
    throw invalidArgument(
      'label',
      'K, a diameter in cm, R or H, and B or K, as in "K.60H_K" or "K.R_B"',
      label,
    );
  return {
    channelDiameter: Number(digits) / 100 || undefined,
    floor: floor ? (floor === 'R' ? 'v' : 'haunch') : undefined,
    roof: roof ? (roof === 'B' ? 'arch' : 'half-circle') : undefined,
  };
}

export function boxProfile(profile: BoxProfile): Piece[] {
  const { height, width, label, rounding = 0 } = profile;
  if (label !== undefined && (profile.channelDiameter ?? profile.floor ?? profile.roof) !== undefined)
    throw invalidArgument('label', 'either this, or channelDiameter, floor and roof', 'both');
  const {
    channelDiameter,
    roof,
    floor = channelDiameter ? 'bench' : undefined,
  } = label === undefined ? profile : partsOfLabel(label);
  const [half, radius] = [width / 2, (channelDiameter ?? 0) / 2];
  const hasBench = floor === 'bench' || floor === 'level';
  if (hasBench && !radius)
    throw invalidArgument('channelDiameter', `a diameter, for the floor "${floor}"`, undefined);
  if (rounding > 0 && !hasBench) throw invalidArgument('rounding', 'nothing, as there is no bench', rounding);
  const parts: Named[] = radius ? [['channelDiameter', invertArc(radius)]] : [];
  // The 45° side of a channel is √2·r from the axis at the height of its centre.
  if (hasBench && Math.SQRT2 * radius + rounding < half)
    parts.push(
      ['rounding', { degrees: 45, height: radius + rounding }],
      ['floor', { degrees: floor === 'bench' ? 5 : 0, halfWidth: half }],
    );
  else
    parts.push([
      radius ? 'channelDiameter' : 'floor',
      { slope: floor === 'v' ? 0.3 : floor ? 1 : 0, halfWidth: half },
    ]);
  const [spring, top] = roofOf(
    height,
    half,
    roof === 'arch' ? width : roof === 'half-circle' ? half : undefined,
  );
  return traceWithin([...parts, ['height', { height: spring }], ...top], width);
}
