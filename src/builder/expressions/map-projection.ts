import type { MapProjection } from '../../ast/expressions.js';
import { shapeOf, SLIP } from '../node.js';
import type { Shape } from '../scope/shape.js';
import { expr, property, type Expr } from './expression.js';
import { entriesOf, shapeFor, toNode, toReference } from './operand.js';
import type * as T from './types.js';

/** A model's declared names; any string without a model. */
type KeyIn<V> = [T.DeclaredIn<V>] extends [never] ? string : keyof T.DeclaredIn<V> & string;

/** Everything that `.*` copies. */
type Whole<V> = unknown extends V
  ? Record<string, unknown>
  : V extends { elementId: string; properties: infer P }
    ? P
    : V;

type Added<A> = T.Intersect<Exclude<A, string>>;

type Projected<V, A> = T.Flatten<
  ('*' extends A ? Omit<Whole<NonNullable<V>> & object, keyof Added<A>> : unknown) & {
    [K in Exclude<Extract<A, string>, '*' | keyof Added<A>>]: T.PropertyOf<unknown extends V ? V : NonNullable<V>, K>;
  } & { -readonly [K in keyof Added<A>]: T.ValueOf<Added<A>[K]> }
>;

/**
 * `n {.name, .*, key: value}`: a map of a variable's chosen properties, and more entries. It is null if the variable is.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ card: mapProjection(p, 'name', { roles: countOf(node(p).out(ActedIn)) }) }));
 * // RETURN p {.name, roles: COUNT { (p)-[:ACTED_IN]->() }} AS card
 * ```
 */
export function mapProjection<V, const A extends (KeyIn<V> | '*' | { readonly [key: string]: unknown })[]>(
  variable: T.Typed<V>,
  ...entries: A
): Expr<Projected<V, A[number]> | T.NullIn<V>> {
  const subject = toReference(variable, 'mapProjection()');
  const shape = shapeOf(variable);
  // Inside the map the variable is not null.
  const present = expr(subject, shape && { ...shape, required: true });
  const items: MapProjection['items'][number][] = [];
  const fields = new Map<string, Shape>();
  const put = (key: string, given: unknown): void => {
    const value = toNode(given, undefined, `\`${key}\` in mapProjection()`);
    const selects = value.kind === 'Property' && value.subject === subject && value.key === key;
    items.push(
      selects
        ? { kind: 'PropertySelector', key, ...(SLIP in value && { [SLIP]: value[SLIP] }) }
        : value.kind === 'Variable' && value.name === key
          ? value
          : { kind: 'MapEntry', key, value },
    );
    const found = shapeFor(given, value);
    if (found) fields.set(key, found);
    else fields.delete(key);
  };
  for (const entry of entries) {
    if (typeof entry !== 'string') for (const [key, value] of entriesOf(entry, 'mapProjection()')) put(key, value);
    else if (entry !== '*') put(entry, property(present, entry));
    // A model's properties may be stored under other names, or as labels, so each is read.
    else if (shape?.entity) for (const key of shape.entity.fields.keys()) put(key, property(present, key));
    else {
      items.push({ kind: 'PropertySelector' });
      shape?.fields?.forEach((field, key) => fields.has(key) || fields.set(key, field));
    }
  }
  return expr(
    { kind: 'MapProjection', subject, items },
    fields.size ? { fields, required: shape?.required } : undefined,
  );
}
