import * as z from 'zod';
import { describeValue, FreshetError } from './errors.js';
import { suggest } from './spelling.js';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

/** An object of options. An unknown key is an error that suggests the nearest known one. */
export function optionsObject<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key "${issue.keys[0]}". ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

/** One of several forms. `expected` names them all, for a value that resembles none. */
export function oneOf<const Forms extends readonly z.ZodType[]>(
  expected: string,
  forms: Forms,
): z.ZodUnion<Forms> {
  return z.union(forms, { error: (issue) => `expected ${expected}, got ${describeValue(issue.input)}` });
}

type Typed = z.ZodObject<{ type: z.ZodEnum }, z.core.$strict>;

/** One of several objects, told apart by their `type`. */
export function byType<const Forms extends readonly [Typed, ...Typed[]]>(
  forms: Forms,
): z.ZodDiscriminatedUnion<Forms, 'type'> {
  const types = forms.flatMap((form) => form.shape.type.options.map(String));
  return z.discriminatedUnion('type', forms, {
    error: (issue) => {
      if (issue.code !== 'invalid_union') return undefined;
      const type: unknown = Reflect.get(Object(issue.input), 'type');
      return `got ${describeValue(type)}. ${suggest(String(type ?? ''), types)}`;
    },
  });
}

/** A value that `test` accepts. */
export function valueThat<T>(expected: string, test: (value: unknown) => boolean): z.ZodType<T, T> {
  return z.custom<T>(test, {
    error: (issue) => `expected ${expected}, got ${describeValue(issue.input)}`,
    params: { isTypeCheck: true, expected },
  });
}

/** A refinement for an object that takes exactly one of `keys`. */
export function exactlyOneOf(...keys: string[]): (value: object, context: z.RefinementCtx) => void {
  return (value, context) => {
    const given = keys.filter((key) => Reflect.get(value, key) !== undefined);
    if (given.length === 1) return;
    const message = `expected exactly one of ${keys.join(', ')}; got ${given.join(' and ') || 'none'}`;
    context.addIssue({ code: 'custom', message });
  };
}

/** Writes a path as code would: `boundaries[0].type`. */
export function formatPath(path: Path): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`))
    .join('');
}

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a finite number',
  object: 'an object',
  string: 'text',
  tuple: 'a list',
};

function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const got = `got ${describeValue(issue.input)}`;
  const unit = 'origin' in issue && issue.origin === 'array' ? ' entries' : '';
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}, ${got}`;
    case 'too_small':
      if (issue.origin === 'string') return `expected some text, ${got}`;
      return `expected ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${unit}, ${got}`;
    case 'too_big':
      return `expected ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${unit}, ${got}`;
    case 'invalid_value':
      return `${got}. ${suggest(String(issue.input), issue.values.map(String))}`;
    default:
      return undefined;
  }
}

const isWrongKind = (issue: Issue): boolean =>
  issue.path.length === 0 &&
  (issue.code === 'invalid_type' ||
    (issue.code === 'custom' && issue.params?.isTypeCheck === true) ||
    (issue.code === 'invalid_union' && issue.errors.every((form) => form.some(isWrongKind))));

/** The issue to report: a misspelt key before what follows from it, and in a union the form that was meant. */
function mostTelling(issues: readonly Issue[], parent: Path): { path: Path; message: string } {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') return { path: [...path, issue.keys[0]], message: issue.message };
  if (issue.code === 'invalid_union') {
    const meant = issue.errors.filter((form) => !form.some(isWrongKind)).sort((a, b) => a.length - b.length);
    if (meant.length > 0) return mostTelling(meant[0], path);
  }
  return { path, message: issue.message };
}

/**
 * Checks options against their schema and fills in defaults. `name` is used when the value as a whole is
 * wrong; `locate` may put a file and line before the path of an option.
 */
export function parseOptions<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  name: string,
  locate: (path: Path) => string = () => '',
): z.output<Schema> {
  const result = schema.safeParse(value, { error: wordIssue });
  if (result.success) return result.data;
  const { path, message } = mostTelling(result.error.issues, []);
  throw new FreshetError('INVALID_ARGUMENT', `${locate(path)}${formatPath(path) || name}: ${message}`);
}
