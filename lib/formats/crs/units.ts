import { plain } from './projections.js';

/** A unit of coordinates or of heights. */
export interface LengthUnit {
  /** `'m'`, `'ft'`, `'us-ft'`, or the file's own word for a rare one. */
  readonly symbol: string;
  readonly metres: number;
  readonly epsg?: number;
}

const UNITS = [
  { symbol: 'm', metres: 1, epsg: 9001, spelling: /^(m|met(er|re)s?)$/ },
  { symbol: 'ft', metres: 0.3048, epsg: 9002, spelling: /^(ft|(international)?f(oo|ee)t)$/ },
  { symbol: 'us-ft', metres: 1200 / 3937, epsg: 9003, spelling: /^(usft|ftus|footus|us(survey)?f(oo|ee)t)$/ },
  { symbol: 'km', metres: 1000, epsg: 9036, spelling: /^(km|kilomet(er|re)s?)$/ },
  { symbol: 'cm', metres: 0.01, epsg: 1033, spelling: /^(cm|centimet(er|re)s?)$/ },
  { symbol: 'mm', metres: 0.001, epsg: 1025, spelling: /^(mm|millimet(er|re)s?)$/ },
  { symbol: "Clarke's foot", metres: 0.3047972654, epsg: 9005, spelling: /^clarkesfoot$/ },
  { symbol: 'fathom', metres: 1.8288, epsg: 9014, spelling: /^fathoms?$/ },
  { symbol: 'yd', metres: 0.9144, epsg: 9096, spelling: /^(yd|yards?)$/ },
];

export const METRE: LengthUnit = UNITS[0];

export const unitOfCode = (code: number | undefined): LengthUnit | undefined =>
  UNITS.find(({ epsg }) => epsg === code);

export const unitNamed = (name: string): LengthUnit | undefined =>
  /^[\w\s'-]+$/.test(name) ? UNITS.find(({ spelling }) => spelling.test(plain(name))) : undefined;

/** Goes by size, since names vary. The two feet differ by two parts in a million. */
export const unitOfSize = (metres: number, name: string): LengthUnit =>
  UNITS.find((unit) => Math.abs(unit.metres / metres - 1) < 1e-7) ?? { symbol: name, metres };
