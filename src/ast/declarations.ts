// The one account of what each clause declares, drops and exports. `scope.ts` applies it to a record of variables.
import type * as C from './clauses.js';
import type { Reference } from './expressions.js';
import { failNesting, MAX_NESTING } from './nesting.js';
import type * as P from './patterns.js';

/** The node that declares a variable. One in a pattern may also name a variable that is in scope already. */
export type Declarer =
  | P.Pattern
  | P.NodePattern
  | P.RelationshipPattern
  | P.PathSearch
  | C.Search
  | C.ProjectionItem
  | C.YieldItem
  | C.InTransactions
  | C.Unwind
  | C.LoadCsv
  | C.Foreach;

/** Records a variable. An element has its `pattern`, and the quantified `group` outside which its variable is a list. */
export type Add<S> = (scope: S, name: string, by: Declarer, pattern?: P.Pattern, group?: P.ParenthesizedPath) => S;

export function nameOf(reference: Reference | undefined): string | undefined {
  return reference?.kind === 'Variable' ? reference.name : undefined;
}

/** Adds a pattern's variables in written order, or with `pathLast` the path's name after what it is made of. */
export function declareIn<S>(
  pattern: P.Pattern,
  scope: S,
  add: Add<S>,
  pathLast?: boolean,
  group?: P.ParenthesizedPath,
  depth = 0,
): S {
  if (depth > MAX_NESTING) failNesting();
  const path = pattern.variable;
  if (path !== undefined && !pathLast) scope = add(scope, path, pattern, pattern, group);
  for (const element of pattern.elements) {
    if (element.kind === 'ParenthesizedPath') {
      scope = declareIn(element.pattern, scope, add, pathLast, group ?? (element.quantifier && element), depth + 1);
      continue;
    }
    const name = nameOf(element.variable);
    if (name !== undefined) scope = add(scope, name, element, pattern, group);
    if (element.kind === 'RelationshipPattern' && element.search?.total !== undefined)
      scope = add(scope, element.search.total, element.search, pattern, group);
  }
  return path !== undefined && pathLast ? add(scope, path, pattern, pattern, group) : scope;
}

/** Adds the variables that a clause's own text declares for the clauses after it. */
export function declare<S>(clause: C.Clause, scope: S, add: Add<S>, pathLast?: boolean): S {
  switch (clause.kind) {
    case 'Match':
    case 'Create':
      for (const pattern of clause.patterns) scope = declareIn(pattern, scope, add, pathLast);
      return clause.kind === 'Match' && clause.search?.score !== undefined
        ? add(scope, clause.search.score, clause.search)
        : scope;
    case 'With':
    case 'Return':
    case 'Let':
      for (const item of clause.items) scope = add(scope, item.name, item);
      return scope;
    case 'Merge':
      return declareIn(clause.pattern, scope, add, pathLast);
    case 'Unwind':
    case 'LoadCsv':
      return add(scope, clause.variable, clause);
    case 'Call':
      return clause.transactions?.status === undefined
        ? scope
        : add(scope, clause.transactions.status, clause.transactions);
    case 'CallProcedure':
    case 'Show':
      if (clause.yields !== '*') for (const item of clause.yields ?? []) scope = add(scope, item.name, item);
      return scope;
    default:
      // A type error here names a new clause. List it if it declares nothing.
      clause.kind satisfies Silent;
      return scope;
  }
}

type Silent =
  | 'Page'
  | 'Where'
  | 'Filter'
  | 'Use'
  | 'Finish'
  | 'Set'
  | 'MergeAction'
  | 'Remove'
  | 'Delete'
  | 'Foreach'
  | 'Union'
  | 'When'
  | 'Next'
  | 'RawClause';

/** Whether a clause drops every variable but a subquery's imports. RETURN does not, since its ORDER BY sees them. */
export function drops(clause: C.Clause): boolean {
  const { kind } = clause;
  return kind === 'With' ? !clause.star : kind === 'Next' || kind === 'Union' || kind === 'When';
}

/** Whether a clause may declare variables that only the server knows of. */
export function opens(clause: C.Clause): boolean {
  const { kind } = clause;
  return kind === 'RawClause' || kind === 'Show' || (kind === 'CallProcedure' && clause.yields === '*');
}

/** The bodies whose columns become variables after a clause. Those after NEXT are the columns before it. */
export function bodiesOf(clause: C.Clause): readonly C.Query[] {
  if (clause.kind === 'Call') return [clause.body];
  if (clause.kind === 'Union') return clause.branches;
  if (clause.kind !== 'When') return [];
  return [...clause.branches.map(({ body }) => body), ...(clause.otherwise ? [clause.otherwise] : [])];
}

/** Whether a query that ends with such a clause has columns. */
export function hasColumns(kind: C.Clause['kind'] | undefined): boolean {
  return kind === 'Return' || kind === 'Union' || kind === 'When';
}

/** The columns of a query that ends with `clause`, given the variables after it. `*` leaves out a subquery's imports. */
export function exportsOf(
  clause: C.Clause | undefined,
  variables: () => Iterable<string>,
  isImport: (name: string) => boolean,
): string[] | undefined {
  if (!hasColumns(clause?.kind)) return undefined;
  const listed = clause!.kind === 'Return' ? clause!.items.map(({ name }) => name) : [];
  if (clause!.kind === 'Return' && !clause!.star) return listed;
  return [...variables()].filter((name) => !isImport(name) || listed.includes(name));
}

/** Whether a body of `CALL { … }` begins with the WITH that imports, or with a union whose branches may. */
export function importsByWith({ clauses }: C.Query): boolean {
  const first = clauses.find(({ kind }) => kind !== 'Use');
  return first?.kind === 'With' || first?.kind === 'Union';
}
