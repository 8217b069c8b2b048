import { expr, type Expr } from '../builder/expressions/expression.js';
import { toReference } from '../builder/expressions/operand.js';
import type { Subject } from '../builder/expressions/types.js';
import { shapeOf } from '../builder/node.js';
import { fail } from '../errors.js';
import type { NodeValue } from '../values/graph.js';
import type * as C from './call-types.js';
import { associationOf } from './definition/association.js';
import type { Definition } from './definition/definition.js';
import { quantify, type Quantifier } from './input/related.js';

/** What can be asked of the nodes that an association reaches. A filter's callback receives the node, then the relationship. */
interface Related<Filter> {
  /** At least one passes the filter. */
  some(filter?: Filter): Expr<boolean>;
  none(filter?: Filter): Expr<boolean>;
  /** It holds where there is none, and not where the filter is null for one. */
  every(filter: Filter): Expr<boolean>;
  /** Each node counts once. */
  count(filter?: Filter): Expr<number>;
}

/**
 * Asks about the nodes that an association reaches, in a model's filter, sort key or `extras`, or in the builder.
 *
 * @example
 * ```ts
 * const Film = defineNode('Movie', { title: t.string().key() }, {
 *   associations: () => ({ cast: toMany(ActedIn, 'in', Person) }),
 * });
 * await db.all(Film.findMany({ where: (film) => related(film, 'cast').some({ name: 'Ann' }) }));
 * ```
 */
export function related<A = never, Name extends C.AssociationName<A> = C.AssociationName<A>>(
  node: Subject<NodeValue<unknown>> & { readonly '~associations'?: A },
  association: Name,
): Related<C.RelatedFilter<A, Name>>;
export function related(node: unknown, association: unknown): Related<unknown> {
  const source = toReference(node, 'related()');
  const entity = shapeOf(node)?.entity;
  if (entity?.kind !== 'node')
    fail(
      'INVALID_ARGUMENT',
      "related() takes a variable of a node model, such as the one that node('i', Issue) declares.",
    );
  const spec = associationOf(entity as Definition, association, 'related() cannot follow');
  const asking =
    (quantifier: Quantifier) =>
    (...given: unknown[]): Expr<never> =>
      expr(
        quantify(quantifier, source, spec, given, `related(${entity.name}, '${String(association)}').${quantifier}`),
      );
  return { some: asking('some'), none: asking('none'), every: asking('every'), count: asking('count') };
}
