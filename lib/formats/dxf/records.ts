import { describeValue, invalidFile } from '../../core/index.js';
import type { Vector } from './frames.js';

/** One entity of a drawing: its type, and its groups of a code and a value. */
export class Entity {
  readonly groups: { code: number; text: string; line: number }[] = [];
  /** The vertices of a POLYLINE, the attributes of an INSERT, or the entities of a BLOCK. */
  readonly members: Entity[] = [];

  constructor(
    readonly path: string,
    readonly type: string,
    readonly line: number,
  ) {}

  text(code: number): string | undefined {
    return this.groups.find((group) => group.code === code)?.text;
  }

  /** Every value under a code. */
  numbers(code: number): number[] {
    return this.groups.flatMap((group) => {
      if (group.code !== code) return [];
      const value = Number(group.text.trim().replace(',', '.') || 'none');
      if (Number.isFinite(value)) return value;
      throw invalidFile(this.path, `expected a number, got ${describeValue(group.text)}`, group.line);
    });
  }

  number(code: number, otherwise = 0): number {
    return this.numbers(code)[0] ?? otherwise;
  }

  /** The point whose x has this code; y and z follow 10 and 20 higher. */
  point(code: number): Vector {
    const [x, y] = [this.numbers(code)[0], this.numbers(code + 10)[0]];
    if (x !== undefined && y !== undefined) return [x, y, this.number(code + 20)];
    throw invalidFile(this.path, `the ${this.type} lacks its groups ${code} and ${code + 10}`, this.line);
  }

  /** The normal of the plane that the entity is drawn in. */
  get normal(): Vector {
    return [this.number(210), this.number(220), this.number(230, 1)];
  }
}

export interface Drawing {
  readonly entities: Entity[];
  /** By their names in upper case. */
  readonly blocks: Map<string, Entity>;
  /** The header's code for the unit of length. */
  readonly unit: number;
}

const EMBEDDED_OBJECT = 101;

function* entitiesOf(path: string, text: string): Generator<Entity> {
  const lines = text.trimEnd().split('\n');
  let entity: Entity | undefined;
  let embedded = false;
  for (let at = 0; at + 1 < lines.length; at += 2) {
    const code = Number(lines[at].trim() || 'none');
    if (!Number.isInteger(code))
      throw invalidFile(path, `expected a DXF group code, got ${describeValue(lines[at])}`, at + 1);
    if (code === 0) {
      if (entity) yield entity;
      entity = new Entity(path, lines[at + 1].trim().toUpperCase(), at + 1);
      if (entity.type === 'EOF') return;
    }
    // An embedded object repeats the codes of its entity.
    embedded = code === EMBEDDED_OBJECT || (embedded && code !== 0);
    if (!embedded) entity?.groups.push({ code, text: lines[at + 1], line: at + 2 });
  }
  throw invalidFile(path, 'the file is cut short: it does not end in EOF', lines.length);
}

/** Sorts the text of a DXF into its blocks and its entities. */
export function parseDrawing(path: string, text: string): Drawing {
  const [entities, blocks] = [[] as Entity[], new Map<string, Entity>()];
  let into: Entity[] | undefined;
  let unit = 0;
  for (const entity of entitiesOf(path, text)) {
    const { type, groups } = entity;
    if (type === 'SECTION' || type === 'ENDSEC' || type === 'ENDBLK') {
      into = entity.text(2)?.trim().toUpperCase() === 'ENTITIES' ? entities : undefined;
      const at = groups.findIndex((group) => group.text.trim() === '$INSUNITS');
      if (at >= 0) unit = Number(groups[at + 1]?.text);
    } else if (type === 'BLOCK') {
      blocks.set(entity.text(2)?.trim().toUpperCase() ?? '', entity);
      into = entity.members;
    } else if (type === 'VERTEX' || type === 'ATTRIB') into?.at(-1)?.members.push(entity);
    else if (type !== 'SEQEND') into?.push(entity);
  }
  return { entities, blocks, unit };
}

const SIGNS: Record<string, string> = { c: '⌀', d: '°', p: '±', '%': '%' };

/** The words of a TEXT or MTEXT, without the codes that format them. */
export function plainText(entity: Entity): string {
  const isLong = entity.type === 'MTEXT';
  const pieces = entity.groups.filter(({ code }) => code === 1 || (isLong && code === 3));
  const text = pieces
    .map((group) => group.text)
    .join('')
    .replace(/\^([@-Z ])/g, (_, key: string) =>
      key === ' ' ? '^' : String.fromCharCode(key.charCodeAt(0) - 64),
    )
    .replace(/\\U\+([\da-f]{4})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/%%([cdpuok%])/gi, (_, key: string) => SIGNS[key.toLowerCase()] ?? '');
  if (!isLong) return text;
  // "/" and "#" part a fraction; "^" stacks without a bar, as in a superscript.
  const unstacked = (stack: string): string =>
    stack.replace(/\\(.)|[#^]/g, (mark, sign?: string) => sign ?? (mark === '#' ? '/' : ''));
  return text
    .replace(/(?<=\d)(?=\{?(\\H[^;]{0,20};)?\\S\d)/g, ' ')
    .replace(
      /\\S((?:[^\\;]|\\.){0,200});|\\[ACcFfHQTWp][^;]{0,200};|\\(.)|[{}]/g,
      (_, stack?: string, sign = '') => {
        if (stack !== undefined) return unstacked(stack);
        return sign === 'P' ? '\n' : sign === '~' ? ' ' : sign.replace(/[LlOoKk]/, '');
      },
    )
    .trim();
}
