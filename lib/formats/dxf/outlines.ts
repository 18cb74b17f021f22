import { invalidFile } from '../../core/index.js';
import {
  arcPoints,
  bulgePoints,
  combined,
  cross,
  planeFrame,
  RADIANS,
  splinePoints,
  unitVector,
  type Vector,
} from './frames.js';
import type { Entity } from './records.js';

const TURN = 2 * Math.PI;
const FLAGS = { closed: 1, spatial: 8, mesh: 16 + 64, splineFrame: 16 };

/** Anticlockwise from one angle to another; equal angles make a whole turn. */
const sweepOf = (start: number, end: number): number => (((end - start) % TURN) + TURN) % TURN || TURN;

function withArcs(corners: Vector[], bulges: number[], closed: boolean): Vector[] {
  const path = closed && corners.length > 1 ? [...corners, corners[0]] : corners;
  return path.flatMap((corner, at) =>
    at + 1 < path.length ? [corner, ...bulgePoints(corner, path[at + 1], bulges[at] ?? 0)] : [corner],
  );
}

/** The points under codes 10, 20 and 30, of an entity that repeats them. */
function pointList(entity: Entity, elevation = 0): Vector[] {
  const [xs, ys, zs] = [10, 20, 30].map((code) => entity.numbers(code));
  if (xs.length !== ys.length)
    throw invalidFile(entity.path, `a vertex of the ${entity.type} lacks its x or y`, entity.line);
  return xs.map((x, at) => [x, ys[at], zs[at] ?? elevation]);
}

function lightPolyline(entity: Entity): Vector[] {
  const [bulges, given] = [[] as number[], entity.numbers(42).values()];
  // Only the vertices that start an arc have a bulge.
  for (const { code } of entity.groups) {
    if (code === 10) bulges.push(0);
    if (code === 42) bulges[bulges.length - 1] = given.next().value ?? 0;
  }
  const corners = pointList(entity, entity.number(38));
  return withArcs(corners, bulges, (entity.number(70) & FLAGS.closed) > 0).map(planeFrame(entity.normal));
}

function polyline(entity: Entity): Vector[] | undefined {
  const flags = entity.number(70);
  if (flags & FLAGS.mesh) return undefined;
  const vertices = entity.members.filter((vertex) => !(vertex.number(70) & FLAGS.splineFrame));
  const [corners, closed] = [vertices.map((vertex) => vertex.point(10)), (flags & FLAGS.closed) > 0];
  if (flags & FLAGS.spatial) return withArcs(corners, [], closed);
  const level = corners.map(([x, y, z]): Vector => [x, y, z || entity.number(30)]);
  return withArcs(
    level,
    vertices.map((vertex) => vertex.number(42)),
    closed,
  ).map(planeFrame(entity.normal));
}

function arc(entity: Entity): Vector[] {
  const [radius, start, end] = [
    Math.abs(entity.number(40)),
    entity.number(50) * RADIANS,
    entity.number(51) * RADIANS,
  ];
  return arcPoints(entity.point(10), [radius, 0, 0], [0, radius, 0], start, sweepOf(start, end)).map(
    planeFrame(entity.normal),
  );
}

function ellipse(entity: Entity): Vector[] {
  const [major, start, end] = [entity.point(11), entity.number(41), entity.number(42, TURN)];
  const minor = combined([cross(unitVector(entity.normal), major)], [entity.number(40, 1)]);
  return arcPoints(
    entity.point(10),
    major,
    minor,
    start,
    Math.abs(end - start - TURN) < 1e-5 ? TURN : sweepOf(start, end),
  );
}

function spline(entity: Entity): Vector[] | undefined {
  const [degree, knots, controls] = [entity.number(71, 3), entity.numbers(40), pointList(entity)];
  const isDefined =
    Number.isInteger(degree) && degree > 0 && degree < 26 && knots.length === controls.length + degree + 1;
  return isDefined ? splinePoints(degree, knots, controls, entity.numbers(41)) : undefined;
}

function face(entity: Entity): Vector[] {
  const [a, b, c] = [10, 11, 12].map((code) => entity.point(code));
  const d = entity.text(13) === undefined ? c : entity.point(13);
  return `${c}` === `${d}` ? [a, b, c, a] : [a, b, c, d, a];
}

const inPlane = (entity: Entity): Vector[] => [planeFrame(entity.normal)(entity.point(10))];
const inSpace = (entity: Entity): Vector[] => [entity.point(10)];

const OUTLINES = new Map<string, (entity: Entity) => Vector[] | undefined>([
  ['POINT', inSpace],
  ['MTEXT', inSpace],
  ['TEXT', inPlane],
  ['ATTRIB', inPlane],
  ['INSERT', inPlane],
  ['LINE', (entity) => [entity.point(10), entity.point(11)]],
  ['LWPOLYLINE', lightPolyline],
  ['POLYLINE', polyline],
  ['ARC', arc],
  ['CIRCLE', arc],
  ['ELLIPSE', ellipse],
  ['SPLINE', spline],
  ['3DFACE', face],
]);

/** The one point or the vertices of an entity, in its drawing or block. Undefined for a kind that is not read. */
export const outlineOf = (entity: Entity): Vector[] | undefined => OUTLINES.get(entity.type)?.(entity);
