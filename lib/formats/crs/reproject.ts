import proj4 from 'proj4';
import { describePoint } from '../../raster/index.js';
import { unsupportedFile } from '../refusals.js';
import { areaOfCode, geodeticCode } from './catalogue.js';
import { shiftOfDatum } from './datums.js';
import type { CrsDefinition, Geodetic } from './definition.js';
import { definitionOf, nameOfCrs, sameGeodetic } from './identify.js';
import type { Projection } from './projections.js';

type Move = (point: number[]) => number[];
type Earthbound = CrsDefinition & { geodetic: Geodetic };

/** Moves points from one system to another. */
export interface Reprojection {
  /** Heights pass unchanged. */
  readonly move: Move;
  /** What the user should know of the points moved so far. */
  warnings(): string[];
}

/** The methods that are checked against PROJ, under their names in proj4. */
const METHODS: Record<string, string> = {
  Transverse_Mercator: 'tmerc',
  Lambert_Conformal_Conic_1SP: 'lcc',
  Lambert_Conformal_Conic_2SP: 'lcc',
  Albers_Conic_Equal_Area: 'aea',
  Lambert_Azimuthal_Equal_Area: 'laea',
  Oblique_Stereographic: 'sterea',
  Mercator_Auxiliary_Sphere: 'merc',
  Hotine_Oblique_Mercator_Azimuth_Center: 'somerc',
};

const KEYS: Record<string, string> = {
  ...{ latitude_of_origin: 'lat_0', central_meridian: 'lon_0', scale_factor: 'k_0' },
  ...{
    standard_parallel_1: 'lat_1',
    standard_parallel_2: 'lat_2',
    false_easting: 'x_0',
    false_northing: 'y_0',
  },
};

/** Degrees by which data may lie outside the area that its system is meant for, as it does across a UTM zone's edge. */
const MARGIN = 6;

const figureOf = ({ semiMajorAxis: a, inverseFlattening }: Geodetic): string =>
  `+a=${a} ${inverseFlattening ? `+rf=${inverseFlattening}` : `+b=${a}`}`;

function projectionText({ method, parameters }: Projection): string | undefined {
  // Of the oblique Mercators, only the Swiss and Hungarian kind.
  if (!METHODS[method] || (METHODS[method] === 'somerc' && parameters.azimuth !== 90)) return undefined;
  const all = { latitude_of_origin: 0, false_easting: 0, false_northing: 0, ...parameters };
  const tangent = method.endsWith('Conic_1SP') ? { standard_parallel_1: all.latitude_of_origin } : {};
  const terms = Object.entries({ ...all, ...tangent }).flatMap(([name, value]) =>
    KEYS[name] ? `+${KEYS[name]}=${value}` : [],
  );
  return `+proj=${METHODS[method]} ${terms.join(' ')}`;
}

/** Between longitude and latitude on a system's own datum, and its coordinates. */
function planeOf(
  { geodetic, projection, unit }: Earthbound,
  refuse: (cause: string) => never,
): Record<'forward' | 'inverse', Move> {
  if (geodetic.primeMeridian !== 0) refuse('longitudes that do not count from Greenwich are not converted');
  if (!projection) return { forward: (point) => point, inverse: (point) => point };
  const text = projectionText(projection) ?? refuse(`the projection ${projection.method} is not converted`);
  // Web Mercator puts the latitudes of an ellipsoid into the formulas of a sphere.
  const figure = figureOf(
    projection.method.endsWith('Sphere') ? { ...geodetic, inverseFlattening: 0 } : geodetic,
  );
  return proj4(
    `+proj=longlat ${figure} +datum=none`,
    `${text} ${figure} +datum=none +to_meter=${unit?.metres ?? 1}`,
  );
}

/** Whether a place lies in or near the area that an EPSG code is meant for; undefined if that is not known. */
function isNear(code: number | undefined, [lon, lat]: number[], margin: number): boolean | undefined {
  const area = code === undefined ? undefined : areaOfCode(code);
  if (!area) return undefined;
  const width = area.east - area.west + (area.east < area.west ? 360 : 0);
  return (
    lat >= area.south - margin &&
    lat <= area.north + margin &&
    (lon - area.west + margin + 720) % 360 <= width + 2 * margin
  );
}

/** Whether some longitudes and latitudes all lie where a projected system is used. */
export function liesInAreaOf(crs: string, places: readonly number[][]): boolean {
  const { kind, code } = definitionOf(crs) ?? {};
  return kind === 'projected' && places.every((place) => Math.abs(place[0]) <= 180 && isNear(code, place, 1));
}

/** The way from the system of the file at `path` to another. Refuses one that could be wrong by more than a few metres. */
export function reprojection(path: string, from: string, to: string): Reprojection {
  const refuse = (cause: string): never => {
    const clash = `its coordinates are in ${nameOfCrs(from)}, and those wanted are in ${nameOfCrs(to)}`;
    throw unsupportedFile(path, `${clash}, but ${cause}; reproject it first, as with ogr2ogr -t_srs`);
  };
  const [source, target] = [from, to].map((crs): Earthbound => {
    const definition = definitionOf(crs);
    return definition?.geodetic
      ? { ...definition, geodetic: definition.geodetic }
      : refuse(`the place of ${nameOfCrs(crs)} on the earth is not known`);
  });
  const [before, after] = [planeOf(source, refuse), planeOf(target, refuse)];
  const warnings = new Set<string>();
  const datums = sameGeodetic(source.geodetic, target.geodetic) ? [] : [source.geodetic, target.geodetic];
  const shifts = datums.map(
    (datum) => shiftOfDatum(datum) ?? refuse(`no accurate shift is known for the datum ${datum.datum}`),
  );
  const [first, second] = shifts.map(
    ({ toWgs84 }, at) => `+proj=longlat ${figureOf(datums[at])} +towgs84=${toWgs84}`,
  );
  const shift: Move = first ? proj4(first, second).forward : (place) => place;
  if (first) {
    const accuracy = shifts.reduce((sum, step) => sum + (step.accuracy ?? Number.NaN), 0);
    const good = accuracy
      ? `is good to about ${accuracy} m`
      : 'uses the stated TOWGS84, whose accuracy is not known';
    warnings.add(`the datum shift from ${nameOfCrs(from)} to ${nameOfCrs(to)} ${good}`);
  }
  const codes = [target.code, ...datums.map(geodeticCode)];
  const move: Move = ([x, y, z]) => {
    const place = before.inverse([x, y]);
    const [u, v] = Math.abs(place[1]) <= 90 && Math.abs(place[0]) <= 360 ? after.forward(shift(place)) : [];
    if (!Number.isFinite(u + v) || codes.some((code) => isNear(code, place, MARGIN) === false)) {
      refuse(
        `the point ${describePoint(x, y)} lies far outside the area of one of them (are x and y swapped?)`,
      );
    }
    if (z === undefined) return [u, v];
    if ((source.unit?.metres ?? 1) !== (target.unit?.metres ?? 1))
      warnings.add('x and y change their unit, but heights are taken as they stand');
    return [u, v, z];
  };
  return { move, warnings: () => [...warnings].map((warning) => `${path}: ${warning}`) };
}
