// The one account of what each clause declares, keeps and exports. The builder, the checks and `toSource` keep more about
// a variable than its name, so they apply these rules to records of their own. Everything else uses `scopeAfter`.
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

/** The variables at one place in a query, each with a value, as a list that is never changed. */
export interface Scope<T = unknown> {
  readonly last?: { readonly name: string; readonly value: T; readonly earlier: Scope<T>['last'] } | undefined;
  /** What no clause drops: a subquery's imports, or all that surrounds a subquery expression. */
  readonly imports?: Scope<T> | undefined;
  /** It may hold variables that only the server knows of. */
  readonly open?: boolean | undefined;
  /** At the start of `CALL { WITH x … }`, where each branch of a union imports by its own WITH. */
  readonly awaitsWith?: boolean | undefined;
  /** After a clause that exports: its columns. */
  readonly columns?: ReadonlyMap<string, T> | undefined;
}

/** What to know of each variable, besides its name. */
export interface Tracking<T> {
  valueOf(by: Declarer, before: Scope<T>, clause: C.Clause, name: string): T;
  /** The value of a column that several branches return. */
  merge(values: T[]): T;
}

export function withVariable<T>({ last, imports, open }: Scope<T>, name: string, value: T): Scope<T> {
  return { last: { name, value, earlier: last }, imports, open };
}

/** In the order in which they were first declared. */
export function variablesIn<T>(scope: Scope<T> | undefined): Map<string, T> {
  const found: [string, T][] = [];
  for (let at = scope?.last; at; at = at.earlier) found.push([at.name, at.value]);
  return new Map(found.reverse());
}

export function lookUp<T>(scope: Scope<T> | undefined, name: string): Scope<T>['last'] {
  let at = scope?.last;
  while (at && at.name !== name) at = at.earlier;
  return at;
}

/** Tells a variable without its name: how many were declared after it. Nothing if it is not in scope. */
export function distanceIn(scope: Scope, name: string): number | undefined {
  let distance = 0;
  for (let at = scope.last; at; at = at.earlier, distance++) if (at.name === name) return distance;
  return undefined;
}

/** A scope that keeps all of `outer` throughout. */
export function seeing<T>(outer: Scope<T>): Scope<T> {
  return { last: outer.last, open: outer.open, imports: outer };
}

/** What a body of a clause starts with. */
export function scopeInside<T>(scope: Scope<T>, clause: C.Clause, body: C.Query, tracking?: Tracking<T>): Scope<T> {
  if (clause.kind === 'Foreach')
    return seeing(withVariable(scope, clause.variable, tracking?.valueOf(clause, scope, clause, clause.variable) as T));
  if (clause.kind === 'Union') return scope.awaitsWith && !importsByWith(body) ? {} : scope;
  if (clause.kind !== 'Call' || clause.imports === '*') return seeing(scope);
  // In `CALL { WITH x … }`, only a first WITH sees the variables.
  if (!clause.imports) return importsByWith(body) ? { last: scope.last, open: scope.open, awaitsWith: true } : {};
  return seeing(
    clause.imports.reduce<Scope<T>>((to, name) => withVariable(to, name, lookUp(scope, name)?.value as T), {}),
  );
}

export function importsByWith({ clauses }: C.Query): boolean {
  const first = clauses.find(({ kind }) => kind !== 'Use');
  return first?.kind === 'With' || first?.kind === 'Union';
}

export function scopeAfter<T>(scope: Scope<T>, clause: C.Clause, tracking?: Tracking<T>, depth = 0): Scope<T> {
  if (depth > MAX_NESTING) failNesting();
  const ends =
    clause.kind === 'Next'
      ? [scope]
      : bodiesOf(clause).map((body) =>
          body.clauses.reduce(
            (at, each) => scopeAfter(at, each, tracking, depth + 1),
            scopeInside(scope, clause, body, tracking),
          ),
        );
  const kept = !drops(clause) ? scope : scope.imports ? seeing(scope.imports) : {};
  let after: Scope<T> = {
    ...kept,
    columns: undefined,
    open: kept.open || opens(clause) || ends.some(({ open }) => open),
  };
  for (const name of ends[0]?.columns?.keys() ?? [])
    after = withVariable(after, name, tracking?.merge(ends.map(({ columns }) => columns?.get(name) as T)) as T);
  after = declare(clause, after, (at, name, by) =>
    withVariable(at, name, tracking?.valueOf(by, scope, clause, name) as T),
  );
  const columns = exportsOf(
    clause,
    () => variablesIn(after).keys(),
    (name) => !!lookUp(scope.imports, name),
  );
  if (!columns) return after;
  // A RETURN that lists its columns hands on nothing unknown.
  const open = after.open && (clause.kind !== 'Return' || clause.star);
  const [values, wanted] = [new Map(columns.map((name) => [name, undefined as T])), new Set(columns)];
  for (let at = after.last; at && wanted.size; at = at.earlier)
    if (wanted.delete(at.name)) values.set(at.name, at.value);
  return { ...after, open, columns: values };
}

/** The scope at the end of some clauses. */
export function scopeAtEnd<T>(clauses: readonly C.Clause[], start: Scope<T> = {}, tracking?: Tracking<T>): Scope<T> {
  return clauses.reduce((scope, clause) => scopeAfter(scope, clause, tracking), start);
}
