import { regress } from './sample.js';

/** The rules for smoothing u and w over duration. */
export const WORKSHEETS = ['kostra', 'convective-advective', 'atv-a-121'] as const;
/** Which ranges of duration are smoothed, and with which curves. */
export type Worksheet = 'kostra' | 'convective-advective' | 'atv-a-121';

export const CURVE_FORMS = ['hyperbolic', 'single_logarithmic', 'double_logarithmic'] as const;
type Form = (typeof CURVE_FORMS)[number];

/** u or w within one range of durations: a formula with its a and b, or straight lines between the durations. */
export type IdfFormula =
  | { function: 'hyperbolic' | 'single_logarithmic' | 'double_logarithmic'; params: [number, number] }
  | { function: 'linear' };

/** The formulas from a duration in minutes on. */
export type Ranges = Record<string, { u: IdfFormula; w: IdfFormula }>;
type Point = readonly [minutes: number, value: number];
type Rule = readonly [start: number, u: Form | 'linear', w: Form | 'linear'];

const dwaRules = (first: number, second: number): Rule[] => [
  [0, 'hyperbolic', 'double_logarithmic'],
  [first, 'double_logarithmic', 'double_logarithmic'],
  [second, 'linear', 'linear'],
];
const RULES: Record<Worksheet, Rule[]> = {
  kostra: dwaRules(60, 720),
  'convective-advective': dwaRules(180, 1440),
  'atv-a-121': [0, 180, 2880].map((start) => [start, 'double_logarithmic', 'single_logarithmic']),
};

function evaluate(form: Form, [a, b]: readonly number[], minutes: number): number {
  if (form === 'hyperbolic') return (a * minutes) / (minutes + b);
  return form === 'single_logarithmic' ? a + b * Math.log(minutes) : Math.exp(a) * minutes ** b;
}

/** Where a function with one minimum is least, by golden sections. */
function minimise(cost: (x: number) => number, low: number, high: number): number {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [left, right] = [high - ratio * (high - low), low + ratio * (high - low)];
  let [atLeft, atRight] = [cost(left), cost(right)];
  for (let round = 0; round < 48; round++) {
    if (atLeft < atRight) {
      high = right;
      right = left;
      atRight = atLeft;
      left = high - ratio * (high - low);
      atLeft = cost(left);
    } else {
      low = left;
      left = right;
      atLeft = atRight;
      right = low + ratio * (high - low);
      atRight = cost(right);
    }
  }
  return (low + high) / 2;
}

/** Least squares on the values themselves, through none, one or two fixed points. */
function fitCurve(form: Form, points: readonly Point[], through: readonly Point[]): [number, number] {
  const [pin] = through;
  const data = through.length === 2 ? through : points;
  if (form === 'single_logarithmic') {
    // Points mirrored about the pin put their mean, and so the line, on it.
    const line = data.map(([minutes, value]) => [Math.log(minutes), value]);
    const all = pin ? [...line, ...line.map(([x, y]) => [2 * Math.log(pin[0]) - x, 2 * pin[1] - y])] : line;
    const { intercept, slope } = regress(
      all.map(([x]) => x),
      all.map(([, y]) => y),
    );
    return [intercept, slope];
  }
  // Both other forms are a scale times a shape, so only the shape's b needs a search.
  const isHyperbola = form === 'hyperbolic';
  const shape = (minutes: number, b: number): number =>
    isHyperbola ? minutes / (minutes + b) : minutes ** b;
  const scaleFor = (b: number): number =>
    pin
      ? pin[1] / shape(pin[0], b)
      : data.reduce((sum, point) => sum + point[1] * shape(point[0], b), 0) /
        data.reduce((sum, point) => sum + shape(point[0], b) ** 2, 0);
  const misfit = (b: number): number => {
    const scale = scaleFor(b);
    return data.reduce((sum, point) => sum + (point[1] - scale * shape(point[0], b)) ** 2, 0);
  };
  const pole = data[0][0];
  const b = isHyperbola
    ? Math.exp(minimise((x) => misfit(Math.exp(x) - pole), -1, 14)) - pole
    : minimise(misfit, -3, 3);
  return [isHyperbola ? scaleFor(b) : Math.log(scaleFor(b)), b];
}

function smoothOne(forms: (Form | 'linear')[], groups: Point[][], starts: number[]): IdfFormula[] {
  const free = forms.map((form, range) => {
    if (form === 'linear') return undefined;
    const params = fitCurve(form, groups[range], []);
    return (minutes: number) => evaluate(form, params, minutes);
  });
  // Two curves meet halfway; straight lines start wherever the curve before them ends.
  const joints = starts.slice(1).map((minutes, range): Point => {
    const values = [free[range], free[range + 1]].flatMap((curve) => curve?.(minutes) ?? []);
    return [minutes, values.reduce((sum, value) => sum + value, 0) / values.length];
  });
  return forms.map((form, range) => {
    if (form === 'linear') return { function: form };
    const through = joints.slice(Math.max(range - 1, 0), range + 1);
    return { function: form, params: fitCurve(form, groups[range], through) };
  });
}

/** Fits a worksheet's curves to the u and w of each duration, so that they join. */
export function smooth(worksheet: Worksheet, durations: number[], u: number[], w: number[]): Ranges {
  const all = RULES[worksheet];
  const inRange = (rule: Rule) => (minutes: number) =>
    minutes >= rule[0] && minutes <= (all[all.indexOf(rule) + 1]?.[0] ?? Infinity);
  const rules = all.filter((rule) => durations.filter(inRange(rule)).length >= 2);
  if (rules.length === 0) return { 0: { u: { function: 'linear' }, w: { function: 'linear' } } };
  const starts = rules.map(([start]) => start);
  const [us, ws] = ([1, 2] as const).map((part) => {
    const points = durations.map((minutes, k): Point => [minutes, (part === 1 ? u : w)[k]]);
    const groups = rules.map((rule) => points.filter(([minutes]) => inRange(rule)(minutes)));
    return smoothOne(
      rules.map((rule) => rule[part]),
      groups,
      starts,
    );
  });
  return Object.fromEntries(starts.map((start, range) => [start, { u: us[range], w: ws[range] }]));
}

/** Straight lines between points in order of x; flat beyond them. */
export function interpolate(points: readonly Point[], x: number): number {
  const next = points.findIndex((point) => point[0] >= x);
  if (next <= 0) return points[next < 0 ? points.length - 1 : 0][1];
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** u or w as a function of minutes. A duration on a boundary belongs to the lower range. */
export function smoothed(
  ranges: Ranges,
  part: 'u' | 'w',
  durations: number[],
  values: number[],
): (minutes: number) => number {
  const pieces: { start: number; at: (minutes: number) => number }[] = [];
  for (const [start, range] of Object.entries(ranges)
    .map(([key, each]) => [Number(key), each] as const)
    .sort((a, b) => a[0] - b[0])) {
    const formula = range[part];
    const before = pieces.at(-1);
    const own = durations.map((minutes, k): Point => [minutes, values[k]]);
    const nodes: Point[] = before
      ? [[start, before.at(start)], ...own.filter(([minutes]) => minutes > start)]
      : own;
    const at = (minutes: number): number =>
      formula.function === 'linear'
        ? interpolate(nodes, minutes)
        : evaluate(formula.function, formula.params, minutes);
    pieces.push({ start, at });
  }
  return (minutes) => (pieces.findLast(({ start }) => start < minutes) ?? pieces[0]).at(minutes);
}
