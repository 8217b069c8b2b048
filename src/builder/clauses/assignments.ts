import type { LabelItem, SetItem } from '../../ast/clauses.js';
import type { Expression, Parameter } from '../../ast/expressions.js';
import { fail } from '../../errors.js';
import type { NodeValue } from '../../values/graph.js';
import {
  encode,
  entriesOf,
  givenValue,
  holdsExpressions,
  toEntry,
  toNode,
  toReference,
} from '../expressions/operand.js';
import type { DeclaredIn, Operand, Subject, Typed } from '../expressions/types.js';
import { nodeOf, Part, refuse, shapeOf } from '../node.js';
import { fieldOf } from '../patterns/element.js';
import { toLabels } from '../patterns/labels.js';
import type { NodeType } from '../scope/entity.js';
import type { Assignment, GraphElement, Removal } from './types.js';
import { ASSIGNMENT, REMOVAL } from './writing.js';

/** What a node or a relationship of type `V` can take as properties: an object, or an expression that gives a map. */
type PropertyMap<V> = [DeclaredIn<V>] extends [never]
  ? object
  : Subject<object> | { readonly [K in keyof DeclaredIn<V>]?: Operand<DeclaredIn<V>[K]> | undefined };

type Label = string | NodeType | Subject<string | readonly string[]>;

function assignment(item: SetItem): Assignment {
  return new Part(item, ASSIGNMENT) as unknown as Assignment;
}

/**
 * `target = value`, for SET. The target is a property, or `n.at(key)`. Null removes the property.
 *
 * @example
 * ```ts
 * match(node('p', Person)).set(({ p }) => assign(p.born, p.born.plus(1))); // SET p.born = p.born + $p1
 * ```
 */
export function assign<V>(target: Typed<V>, value: Operand<NoInfer<V>>): Assignment {
  const node = nodeOf(target);
  if (node?.kind !== 'Property' && node?.kind !== 'Index') {
    refuse(target, 'assign()', 'a property first. For a whole map use assignProps(), and for a label addLabels()');
  }
  const place = node.kind === 'Property' ? `assign() of \`${node.key}\`` : 'assign()';
  return assignment({ kind: 'SetProperty', target: node, value: toNode(value, shapeOf(target), place) });
}

function toProperties(target: unknown, given: unknown, place: string): Expression {
  if (nodeOf(given)) {
    const node = toNode(given, undefined, place);
    if ((node.kind === 'Parameter' || node.kind === 'Literal') && node.value && shapeOf(target)?.entity) {
      return { ...node, value: (toProperties(target, givenValue(node), place) as Parameter).value };
    }
    // Cypher 25 takes only a map here, and a variable may hold a node.
    const mayBeEntity = node.kind === 'Variable' && shapeOf(given)?.entity;
    return mayBeEntity ? { kind: 'FunctionCall', name: 'properties', args: [node] } : node;
  }
  const entity = shapeOf(target)?.entity;
  const entries = entriesOf(given, place).filter(([, value]) => value !== undefined);
  if (!entity) return toNode(given, undefined, place);
  const fields = entries.map(([key, value]) => {
    const { stored, shape, label } = fieldOf(entity, key);
    if (label)
      fail('INVALID_ARGUMENT', `${shape.origin} is stored as a label. Use addLabels(), or the model's update.`);
    return [stored, value, shape] as const;
  });
  if (holdsExpressions(given)) return { kind: 'Map', entries: fields.map((field) => toEntry(...field)) };
  return toNode(new Map(fields.map(([key, value, shape]) => [key, encode(value, shape)])));
}

function setProperties(target: unknown, operator: '=' | '+=', given: unknown, place: string): Assignment {
  return assignment({
    kind: 'SetProperties',
    target: toReference(target, place),
    operator,
    value: toProperties(target, given, place),
  });
}

/**
 * `target += properties`, for SET. Other properties stay. A key that is `undefined` is left out, and null removes one.
 *
 * @example
 * ```ts
 * match(node('p', Person)).set(({ p }) => assignProps(p, { born: 1970 })); // SET p += $p1
 * ```
 */
export function assignProps<V>(target: Typed<V> & GraphElement, properties: PropertyMap<NoInfer<V>>): Assignment {
  return setProperties(target, '+=', properties, 'assignProps()');
}

/**
 * `target = properties`, for SET. Every other property is removed.
 *
 * @example
 * ```ts
 * match(node('p', Person)).set(({ p }) => replaceProps(p, { name: 'Ann' })); // SET p = $p1
 * ```
 */
export function replaceProps<V>(target: Typed<V> & GraphElement, properties: PropertyMap<NoInfer<V>>): Assignment {
  return setProperties(target, '=', properties, 'replaceProps()');
}

function labelItem(target: unknown, given: readonly unknown[], place: string): LabelItem {
  const all = toLabels(given, 'LabelAnd') ?? refuse(given, place, 'at least one label');
  const labels = (all.kind === 'LabelAnd' ? all.operands : [all]).map((label) =>
    label.kind === 'Label' || (label.kind === 'DynamicLabel' && !label.any)
      ? label
      : refuse(label, place, 'names and expressions'),
  );
  return { kind: 'LabelItem', target: toReference(target, place), labels };
}

/**
 * `target:A:B`, for SET. An expression gives a label at run time.
 *
 * @example
 * ```ts
 * match(node('p', 'Person')).set(({ p }) => addLabels(p, 'Actor')); // SET p:Actor
 * ```
 */
export function addLabels(target: Subject<NodeValue<unknown>>, ...labels: (Label | readonly Label[])[]): Assignment {
  return assignment(labelItem(target, labels.flat(), 'addLabels()'));
}

/**
 * `target:A:B`, for REMOVE.
 *
 * @example
 * ```ts
 * match(node('p', 'Person')).remove(({ p }) => [removeLabels(p, 'Actor'), p.prop('agent')]); // REMOVE p:Actor, p.agent
 * ```
 */
export function removeLabels(target: Subject<NodeValue<unknown>>, ...labels: (Label | readonly Label[])[]): Removal {
  return new Part(labelItem(target, labels.flat(), 'removeLabels()'), REMOVAL) as unknown as Removal;
}
