import type { Query as QueryNode, Union, When } from '../../ast/clauses.js';
import type { Merged, Returned, Returning } from '../clauses/types.js';
import { toCondition } from '../expressions/operand.js';
import type { Condition } from '../expressions/types.js';
import { concat, endsOf, listIn, withList, type Growing } from '../growing.js';
import { refuse } from '../node.js';
import type { Shapes } from '../scope/scope.js';
import { oneOf } from '../scope/shape.js';
import { Query, wrap } from './query.js';
import { add, bodyOf, columnsOf, EMPTY, STATE, stateOf, type State } from './state.js';

type RowsOf<Q> = Q extends Returning<infer R> ? R : never;

/** A query whose rows come from several branches. */
type Combined<R> = Query<Returned<Merged<R>>, Merged<R>>;

/** The branches' columns, each with the shapes of all. */
function mergedColumns(branches: readonly State[]): Shapes {
  const all = branches.map(columnsOf);
  const names = [...(all.find(Boolean)?.keys() ?? [])];
  return new Map(names.map((name) => [name, oneOf(all.map((columns) => columns?.get(name)))]));
}

function combine(all: boolean, queries: readonly unknown[]): Query<never, never> {
  const states = queries.map((query) => stateOf(query, 'UNION'));
  if (!states.length) refuse(queries, 'UNION', 'at least one query');
  const parts = states.map((state): Growing<QueryNode> => {
    const body = bodyOf(state, 'UNION');
    const [only, second] = body.clauses;
    return only?.kind === 'Union' && only.all === all && !second ? listIn(only, 'branches') : [body];
  });
  const branches = parts.reduce(concat);
  if (endsOf(branches).length === 1) {
    // A lone branch has no UNION keyword to drop its duplicate rows.
    const only = wrap<never, never>(states[0]!);
    return all || !columnsOf(states[0]!)
      ? only
      : ((wrap(EMPTY) as Query).call('*', only).returnDistinct('*') as Query<never, never>);
  }
  return wrap(
    add(
      EMPTY,
      withList<Union>({ kind: 'Union', all, branches: [] }, 'branches', branches),
      undefined,
      mergedColumns(states),
    ),
  );
}

/**
 * The rows of all the queries, without duplicates. Ordering and paging after it apply to the whole.
 *
 * @example
 * ```ts
 * const people = match(node('p', Person)).return(({ p }) => ({ name: p.name }));
 * const movies = match(node('m', Movie)).return(({ m }) => ({ name: m.title }));
 * union(people, movies).orderBy('name').limit(3);
 * ```
 */
export function union<Q extends Returning[]>(...queries: Q): Combined<RowsOf<Q[number]>> {
  return combine(false, queries);
}

/**
 * The rows of all the queries, duplicates included.
 *
 * @example
 * ```ts
 * unionAll(query().return({ n: 1 }), query().return({ n: 1 }));
 * ```
 */
export function unionAll<Q extends Returning[]>(...queries: Q): Combined<RowsOf<Q[number]>> {
  return combine(true, queries);
}

/**
 * A `when` that can take more branches.
 *
 * @example
 * ```ts
 * let sign: Conditional<{ sign: number }> = when(param(0).gt(0), query().return({ sign: 1 }));
 * sign = sign.when(param(0).lt(0), query().return({ sign: -1 }));
 * ```
 */
export class Conditional<Row> extends Query<Returned<Merged<Row>>, Merged<Row>> {
  /** Another branch, for when no earlier condition holds. */
  when<R, Branch>(this: Conditional<R>, condition: Condition, branch: Returning<Branch>): Conditional<R | Branch> {
    return new Conditional(extend(this[STATE], toCondition(condition, 'WHEN'), branch));
  }

  /** The branch for when no condition holds. */
  else<R, Branch>(this: Conditional<R>, branch: Returning<Branch>): Combined<R | Branch> {
    return wrap(extend(this[STATE], undefined, branch));
  }

  /** Never set: it carries the type. */
  declare readonly '~branches': Row;
}

function extend(state: State, condition: When['branches'][number]['condition'] | undefined, branch: unknown): State {
  const added = stateOf(branch, 'WHEN');
  const body = bodyOf(added, 'WHEN');
  const earlier = (state.clause as When | undefined) ?? { kind: 'When', branches: [] };
  const clause: When = condition
    ? withList(earlier, 'branches', concat(listIn(earlier, 'branches'), [{ kind: 'WhenBranch', condition, body }]))
    : { ...earlier, otherwise: body };
  return add(EMPTY, clause, undefined, mergedColumns(state.clause ? [state, added] : [added]));
}

/**
 * `WHEN condition THEN query`: runs the first branch whose condition holds. It can be a whole query, the body of a
 * subquery, or what follows `next`.
 *
 * @since Neo4j 2025.06
 * @example
 * ```ts
 * match(node('p', Person))
 *   .call(['p'], (sub, { p }) => when(p.born.lt(1960), sub.return({ era: 'old' })).else(sub.return({ era: 'new' })))
 *   .return('era');
 * ```
 */
export function when<R>(condition: Condition, branch: Returning<R>): Conditional<R> {
  return new Conditional(extend(EMPTY, toCondition(condition, 'WHEN'), branch));
}
