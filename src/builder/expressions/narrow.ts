import { caseOf, hasLabels } from '../../ast/constructors.js';
import type { Reference } from '../../ast/expressions.js';
import type { NodeValue } from '../../values/graph.js';
import { refuse, shapeOf } from '../node.js';
import { entityOf, shapeOfEntity, type NodeType } from '../scope/entity.js';
import { orNull } from '../scope/shape.js';
import { expr, handle, property, type Expr, type Handle } from './expression.js';
import { toNode } from './operand.js';
import type { Subject } from './types.js';

/**
 * A node as one of a narrower model. It is null, and so is each of its properties, where the node lacks that model's labels.
 *
 * @example
 * ```ts
 * match(node('n')).return(({ n }) => ({ title: narrow(n, Movie).title })); // CASE WHEN n:Movie THEN n.title END
 * ```
 */
export function narrow<P, L extends string>(
  node: Subject<NodeValue<unknown>>,
  model: NodeType<P, L>,
): Handle<NodeValue<P, L> | null>;
export function narrow(node: unknown, model: unknown): Expr {
  const entity = entityOf(model);
  if (entity?.kind !== 'node') refuse(model, 'narrow()', 'a node model second');
  const subject = toNode(node, undefined, 'narrow()');
  const known = handle(subject as Reference, shapeOfEntity(entity));
  const ifOfModel = (value: Expr): Expr =>
    expr(caseOf([[hasLabels(subject, ...entity.labels), toNode(value)]]), orNull(shapeOf(value)));
  const prop = (key: string): Expr => ifOfModel(property(known, key));
  const narrowed = ifOfModel(known);
  for (const key of entity.fields.keys())
    Object.defineProperty(narrowed, key, { get: () => prop(key), configurable: true });
  return Object.defineProperty(narrowed, 'prop', { value: prop });
}
