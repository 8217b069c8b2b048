import type { Clause, Projection, Query } from '../../ast/clauses.js';
import { kept, project, variable } from '../../ast/constructors.js';
import { scopeAfter, variablesIn, type Scope } from '../../ast/scope.js';
import { aggregates, uses } from '../../ast/walk.js';
import { byColumns } from '../lowering/projections.js';

function rewriteWith(clause: Projection, before: Scope): Clause[] {
  const { star, distinct, items, where } = clause;
  // Grafeo takes anonymous nodes and relationships for a part of `*`, and so for a difference between rows.
  if (star)
    return [
      distinct && !items.length && before.latest
        ? { ...clause, star: false, items: [...variablesIn(before).keys()].map(kept) }
        : clause,
    ];
  // Its WHERE sees only the columns.
  const columns = items.map(({ name }) => name);
  const dropped = where
    ? [...variablesIn(before).keys()].filter((name) => !columns.includes(name) && uses(where, variable(name)))
    : [];
  if (!dropped.length) return [clause];
  if (distinct || items.some(aggregates)) return [{ ...clause, where: byColumns(where!, clause) }];
  return [{ ...clause, items: [...items, ...dropped.map(kept)] }, project('With', columns.map(variable))];
}

/** Each WITH of the outer query in a form that Grafeo reads as Neo4j does. */
export function withPlainProjections(ast: Query): Query {
  if (!ast.clauses.some((clause) => clause.kind === 'With' && (clause.distinct || clause.where))) return ast;
  let scope: Scope = {};
  const clauses = ast.clauses.flatMap((clause) => {
    const before = scope;
    scope = scopeAfter(scope, clause);
    return clause.kind === 'With' && !before.open ? rewriteWith(clause, before) : clause;
  });
  return { ...ast, clauses };
}
