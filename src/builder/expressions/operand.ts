import type { Expression, Literal, MapEntry, Parameter, Reference } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { both, isVacant } from '../../ast/vacant.js';
import { CypherloomError, fail } from '../../errors.js';
import { copyParameter, FLOAT, isPlain, sameParameter, toParameter } from '../../values/parameter.js';
import { nameFor, NODE, nodeOf, refuse, ROLE, shapeOf } from '../node.js';
import { listOf, oneOf, type Shape } from '../scope/shape.js';

/** On a pattern: why it can only be created, if a property was null or undefined. */
export const FLAW: unique symbol = Symbol.for('cypherloom.flaw');

export type Flaw = readonly [key: string | undefined, value: unknown];

/** A pattern's node, for a place that looks for it in the graph. */
export function toMatchable(value: unknown, place: string): Pattern {
  const flaw = (value as { [FLAW]?: Flaw } | undefined)?.[FLAW];
  if (flaw) {
    const [key, given] = flaw;
    const where = `${key === undefined ? 'The map of properties' : `Property \`${key}\``} of a pattern in ${place}`;
    if (given === undefined) fail('UNDEFINED_VALUE', `${where} is undefined. Give it a value, or leave it out.`);
    fail('NULL_PROPERTY', `${where} is null or absent, which no pattern matches. Test it in .where().`);
  }
  return toPattern(value, place);
}

export function toPattern(value: unknown, place: string): Pattern {
  const node = nodeOf(value);
  return node?.kind === 'Pattern' ? node : refuse(value, place, "a pattern, such as node('n')");
}

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

/** A `Map`, a plain object or a class instance, as an object whose own keys are its entries. */
export function recordOf(value: unknown, place: string): Record<string, unknown> {
  if (value && isPlain(value)) return value as Record<string, unknown>;
  if (value instanceof Map) return Object.fromEntries(Array.from(value, ([key, item]) => [nameFor(key, place), item]));
  if (Object.prototype.toString.call(value) !== '[object Object]' || nodeOf(value))
    refuse(value, place, 'an object with a key for each value');
  return value as Record<string, unknown>;
}

export function entriesOf(value: unknown, place: string): [string, unknown][] {
  return Object.entries(recordOf(value, place));
}

function holdsExpression(value: unknown, root: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (nodeOf(value)) return !(FLOAT in value);
  // Too deep, or a cycle: the conversion reports it, with the path.
  if (depth > 100) return !toParameter(root);
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) if (holdsExpression(value[at], root, depth + 1)) return true;
  } else if (!isPlain(value) && (value instanceof Set || value instanceof Map)) {
    for (const item of value.values()) if (holdsExpression(item, root, depth + 1)) return true;
  } else if (!ArrayBuffer.isView(value)) {
    for (const key in value) if (holdsExpression((value as Record<string, unknown>)[key], root, depth + 1)) return true;
  }
  return false;
}

export function holdsExpressions(value: unknown): boolean {
  return holdsExpression(value, value, 0);
}

/** A plain value as its model property stores it. */
export function encode(value: unknown, shape: Shape | undefined): unknown {
  if (!shape || value === null || value === undefined || nodeOf(value)) return value;
  const codec = shape.codec ?? shape.encoder;
  if (!codec) {
    if (shape.item && isList(value)) return Array.from(value, (item) => encode(item, shape.item));
    for (const option of shape.options ?? []) {
      try {
        if (option) return encode(value, option);
      } catch {
        // The value may suit the next option, or be plain data.
      }
    }
    return value;
  }
  try {
    return codec.encode(value);
  } catch (error) {
    if (!(error instanceof CypherloomError)) throw error;
    fail(error.code, `${shape.origin ?? 'The value'} ${error.message}.`);
  }
}

const adaptations = /* @__PURE__ */ new WeakMap<Expression, (Parameter | Literal)[]>();

/** A parameter's or literal's value as plain data again, which a codec takes. */
export function givenValue({ value }: Parameter | Literal): unknown {
  try {
    return copyParameter(value, 'number');
  } catch {
    return value;
  }
}

/**
 * An expression whose explicit values, such as `param(4)` or the results of a CASE, are as a model property stores them.
 * A value that the property cannot hold stays as it is.
 */
export function adapt(node: Expression, shape: Shape): Expression {
  if (node.kind === 'Case') {
    const inner = (result: Expression): Expression => (result.kind === 'Case' ? result : adapt(result, shape));
    return {
      ...node,
      branches: node.branches.map((branch) => ({ ...branch, result: inner(branch.result) })),
      otherwise: node.otherwise && inner(node.otherwise),
    };
  }
  if ((node.kind !== 'Parameter' && node.kind !== 'Literal') || node.value === undefined) return node;
  let value: unknown;
  try {
    value = toParameter(encode(givenValue(node), shape));
  } catch {
    return node;
  }
  // One object gives one parameter, wherever it is sent as the same value.
  const forms = adaptations.get(node) ?? [node];
  adaptations.set(node, forms);
  return forms.find((form) => sameParameter(form.value, value)) ?? forms[forms.push({ ...node, value }) - 1]!;
}

export function toEntry(key: string, value: unknown, shape?: Shape): MapEntry {
  return { kind: 'MapEntry', key, value: toNode(value, shape, key) };
}

/**
 * Any argument as an expression: a plain value becomes a parameter, and an array or an object that holds expressions a
 * list or a map. `shape` is the shape of what the value is compared with or assigned to.
 */
export function toNode(value: unknown, shape?: Shape, place = 'An operand'): Expression {
  if (typeof value === 'object' && value !== null) {
    const node = (value as { [NODE]?: Expression | Pattern })[NODE];
    if (node) {
      if (node.kind === 'Pattern') return { kind: 'PatternExpression', pattern: toMatchable(value, 'an expression') };
      const role = (value as { [ROLE]?: string })[ROLE];
      if (role) refuse(value, place, `an expression or a value, not ${role}`);
      return shape && !(FLOAT in value) ? adapt(node, shape) : node;
    }
    if (holdsExpressions(value)) {
      if (isList(value)) return { kind: 'List', items: Array.from(value, (item) => toNode(item, shape?.item, place)) };
      const entries = entriesOf(value, place).filter(([, item]) => item !== undefined);
      return { kind: 'Map', entries: entries.map(([key, item]) => toEntry(key, item)) };
    }
  } else if (value === undefined) {
    refuse(value, place, 'a value, or null');
  }
  return { kind: 'Parameter', name: undefined, value: toParameter(shape ? encode(value, shape) : value) };
}

/** The shape of any argument, looking into arrays and objects. `node` is what `toNode` made of it. */
export function shapeFor(value: unknown, node: Expression): Shape | undefined {
  if ((node.kind !== 'List' && node.kind !== 'Map') || nodeOf(value)) return shapeOf(value);
  if (node.kind === 'List') {
    return listOf(oneOf(Array.from(value as unknown[], (item, at) => shapeFor(item, node.items[at]!))));
  }
  const values = recordOf(value, 'A map');
  const fields = new Map<string, Shape>();
  for (const { key, value: item } of node.entries) {
    const shape = shapeFor(values[key], item);
    if (shape) fields.set(key, shape);
  }
  return fields.size ? { fields, required: true } : undefined;
}

export function toCondition(value: unknown, place: string): Expression {
  if (typeof value !== 'boolean' && !nodeOf(value)) refuse(value, place, "a condition, such as n.prop('a').eq(1)");
  return toNode(value, undefined, place);
}

/** What a callback gave as a condition. A boolean from the variables is JavaScript's `===` or `!` on an expression. */
export function returned(callback: { readonly length: number }, condition: unknown): unknown {
  if (
    callback.length &&
    (Array.isArray(condition) ? condition.some((part) => typeof part === 'boolean') : typeof condition === 'boolean')
  ) {
    fail(
      'INVALID_ARGUMENT',
      'A condition came out as a plain boolean. Use .eq(), .isNull() or not() in place of ===, !== or !. For a constant, use literal(true).',
    );
  }
  return condition;
}

export function toReference(value: unknown, place: string): Reference {
  const node = nodeOf(value);
  return node?.kind === 'Variable' || node?.kind === 'Local' ? node : refuse(value, place, 'a variable');
}

/** Joins conditions, after `first` if there is one. Nothing gives nothing. */
export function join(
  operator: 'AND' | 'OR' | 'XOR',
  first: Expression | undefined,
  conditions: readonly unknown[],
  place: string,
): Expression | undefined {
  let left = first;
  for (const condition of conditions) {
    const right = toCondition(condition, place);
    if (operator === 'AND') left = both(left, right);
    else if (!left || (left as Literal).vacant) left = right;
    else if (!(right as Literal).vacant) left = { kind: 'Binary', operator, left, right };
  }
  // Any of no conditions is false.
  return operator !== 'AND' && isVacant(left) ? { ...(left as Literal), value: false } : left;
}
